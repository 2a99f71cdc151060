package brainvision

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fovea/internal/record/foreign"
)

const maxHeaderBytes = 4 << 20

// Open reads the recording whose header is at path.
func Open(path string) (*foreign.File, error) {
	sections, err := readINI(path, "Header File", maxHeaderBytes)
	if err != nil {
		return nil, err
	}
	h, err := parseHeader(sections)
	if err != nil {
		return nil, err
	}
	out := &foreign.File{RateHz: 1 / h.period, Channels: h.channels}
	link, err := sections.require(commonInfos, "DataFile")
	if err != nil {
		return nil, err
	}
	dataPath, err := follow(path, link, ".eeg", out)
	if err != nil {
		return nil, err
	}
	samples, err := h.countSamples(dataPath, out)
	if err != nil {
		return nil, err
	}
	out.Spans = []foreign.Span{{Samples: samples, Period: h.period}}
	out.Values = h.values(dataPath, samples)
	if link := sections.get(commonInfos, "MarkerFile"); link.value != "" {
		markerPath, err := follow(path, link, ".vmrk", out)
		if err == nil {
			err = readMarkers(markerPath, h.period, out)
		}
		if err != nil {
			out.Warnf("the markers are left out: %v", err)
		}
	}
	return out, nil
}

// follow finds a file that the header links to, and looks only in the header's own folder.
func follow(headerPath string, link entry, extension string, out *foreign.File) (string, error) {
	stem := foreign.Stem(headerPath)
	name := strings.ReplaceAll(link.value[strings.LastIndexAny(link.value, `/\`)+1:], "$b", stem)
	if path, ok := foreign.Beside(headerPath, name); ok {
		return path, nil
	}
	// Renaming the three files leaves the old names in the header.
	if path, ok := foreign.Beside(headerPath, stem+extension); ok {
		out.Warnf("the header names %.80q, which is missing: %s is read instead", name, filepath.Base(path))
		return path, nil
	}
	return "", link.errorf("%.80q is missing: put it in the header's folder", name)
}

func (h *header) countSamples(dataPath string, out *foreign.File) (int, error) {
	stat, err := os.Stat(dataPath)
	if err != nil {
		return 0, err
	}
	name, sampleBytes := filepath.Base(dataPath), int64(h.width*len(h.channels))
	samples, spare := int(stat.Size()/sampleBytes), stat.Size()%sampleBytes
	switch {
	case h.isVectorised && (h.points > samples || h.points == 0 && spare != 0):
		return 0, fmt.Errorf("%s is cut short, and is stored channel by channel, so its last "+
			"channels are missing: copy it again", name)
	case h.isVectorised && h.points != 0:
		return h.points, nil
	case h.points != 0 && h.points != samples:
		out.Warnf("the header claims %d samples, but %s holds %d", h.points, name, samples)
	case spare != 0:
		out.Warnf("%s is cut short: its last %d bytes are not a whole sample", name, spare)
	}
	return samples, nil
}
