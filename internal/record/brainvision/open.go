package brainvision

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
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
	dataPath, err := follow(path, link, out, ".eeg", ".dat", ".seg")
	if err != nil {
		return nil, err
	}
	count, values := h.countSamples, h.values
	if h.ascii != nil {
		count, values = h.countTextSamples, h.textValues
	}
	samples, err := count(dataPath, out)
	if err != nil {
		return nil, err
	}
	out.Spans = []foreign.Span{{Samples: samples, Period: h.period}}
	out.Values = values(dataPath, samples)
	if link := sections.get(commonInfos, "MarkerFile"); link.value != "" {
		markerPath, err := follow(path, link, out, ".vmrk")
		if err == nil {
			err = readMarkers(markerPath, h.period, out)
		}
		if err != nil {
			out.Warnf("the markers are left out: %v", err)
		}
	}
	return out, nil
}

// follow finds a file that the header links to, and looks only in the header's own folder. Renaming the
// three files leaves the old names in the header, and another run may since have taken those. So a file
// with the header's own name comes first.
func follow(headerPath string, link entry, out *foreign.File, usual ...string) (string, error) {
	stem := foreign.Stem(headerPath)
	name, _ := textfile.DecodeField(link.value[strings.LastIndexAny(link.value, `/\`)+1:], nil)
	name = strings.ReplaceAll(name, "$b", stem)
	linked, isThere := foreign.Beside(headerPath, name)
	if isThere && strings.EqualFold(foreign.Stem(name), stem) {
		return linked, nil
	}
	names := []string{stem + filepath.Ext(name)}
	for _, extension := range usual {
		names = append(names, stem+extension)
	}
	own, hasOwn := foreign.Beside(headerPath, names...)
	_, hasHeader := foreign.Beside(headerPath, foreign.Stem(name)+".vhdr")
	switch {
	case hasOwn && !isThere:
		out.Warnf("the header names %.80q, which is missing: %s is read instead", name, filepath.Base(own))
		return own, nil
	case hasOwn && (hasHeader || strings.EqualFold(filepath.Ext(own), filepath.Ext(name))):
		out.Warnf("the header names %.80q, as if it had been renamed: %s is read instead. If that is "+
			"wrong, move it away", name, filepath.Base(own))
		return own, nil
	case !isThere:
		return "", link.errorf("%.80q is missing: put it in the header's folder", name)
	case hasHeader || hasOwn:
		out.Warnf("the header names %.80q, which is read, but may be another recording's: check its %s",
			name, link.key)
	}
	return linked, nil
}

func (h *header) countSamples(dataPath string, out *foreign.File) (int, error) {
	stat, err := os.Stat(dataPath)
	if err != nil {
		return 0, err
	}
	name, sampleBytes := filepath.Base(dataPath), int64(h.width*len(h.channels))
	size := stat.Size() - int64(h.offset) - int64(h.trailer)
	if size < 0 {
		return 0, fmt.Errorf("%s is shorter than the header's DataOffset and TrailerSize: copy it again",
			name)
	}
	samples, spare := int(size/sampleBytes), size%sampleBytes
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
