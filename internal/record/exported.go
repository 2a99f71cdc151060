package record

import (
	"cmp"
	"encoding/json"
	"fmt"
	"iter"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

const (
	// SupplementSuffix follows an export's whole name in the name of its [Supplement].
	SupplementSuffix = ".fovea.json"
	// SupplementVersion rises whenever an older Fovea would misread a supplement.
	SupplementVersion = 1
	// BitColumn holds [paradigm.Frame.Bit] in an export's frames table.
	BitColumn = "fovea_bit"

	maxSupplementBytes = 256 << 20
)

// Supplement is what an export's own format cannot hold. Its times are the source's, and count
// from the first sample.
type Supplement struct {
	Version   int                   `json:"version"`
	Run       string                `json:"run"`
	Device    string                `json:"device"`
	Simulated bool                  `json:"simulated"`
	Channels  []acquisition.Channel `json:"channels"`
	RateHz    float64               `json:"rate"`    // of the source
	Samples   int                   `json:"samples"` // in the export, with those that fill gaps
	Clock     ExportClock           `json:"clock"`
	Layout    string                `json:"layout,omitempty"`
	Settings  json.RawMessage       `json:"settings,omitempty"`
	Model     json.RawMessage       `json:"model,omitempty"`
	Events    []Event               `json:"events"`
	Decisions []Decision            `json:"decisions"`
}

// SourceData returns the folder in which a BIDS data set keeps those files of a recording for which
// BIDS has no name: ROOT/sourcedata/sub-01/eeg for ROOT/sub-01/eeg/X.
func SourceData(path string) (folder string, ok bool) {
	path, err := filepath.Abs(path)
	kind := filepath.Dir(path)
	subject := filepath.Dir(kind)
	if err != nil || !strings.HasPrefix(filepath.Base(subject), "sub-") {
		return "", false
	}
	return filepath.Join(filepath.Dir(subject), "sourcedata", filepath.Base(subject),
		filepath.Base(kind)), true
}

// companion finds one of the named files beside the recording, or else in its [SourceData].
func (r *Recording) companion(names ...string) (path string, found bool) {
	path, found = foreign.Beside(r.path, names...)
	if found {
		return path, true
	}
	if folder, ok := SourceData(r.path); ok {
		return foreign.Beside(filepath.Join(folder, names[0]), names...)
	}
	return "", false
}

// adoptWithSupplement is adopt, but one of Fovea's exports gets back what its format could not hold.
func (r *Recording) adoptWithSupplement(file *foreign.File) error {
	path, found := r.companion(filepath.Base(r.path) + SupplementSuffix)
	if !found {
		return r.adopt(file)
	}
	s, layout, err := readSupplement(path, file)
	var spans []foreign.Span
	if err == nil {
		spans, err = s.Clock.spans(s.Samples)
	}
	if err != nil {
		file.Warnf("%s is left out, so any samples that fill a gap pass for signal: %v",
			filepath.Base(path), err)
		return r.adopt(file)
	}
	copy(file.Channels, s.Channels)
	if math.Abs(s.Clock.RateHz/s.RateHz-1) > foreign.MaxRateError {
		file.MeasuredHz = s.Clock.RateHz
	}
	file.Device, file.RateHz, file.Spans, r.clock = s.Device, s.RateHz, spans, &s.Clock
	file.Values = withoutFilling(file.Values, len(file.Channels), s.Clock.Anchors)
	file.Markers = slices.DeleteFunc(file.Markers, func(m foreign.Marker) bool {
		return !IsOwnMarker(m.Text)
	})
	for i := range file.Markers {
		file.Markers[i].Time = r.clock.toSource(file.Markers[i].Time)
	}
	for _, event := range s.Events {
		marker := foreign.Marker{Time: event.Time.Seconds(), Kind: event.Kind, Text: event.Text}
		file.Markers = append(file.Markers, marker)
	}
	err = r.adopt(file)
	r.Run, r.Info.Simulated, r.Layout = s.Run, s.Simulated, layout
	r.Settings, r.Model, r.Decisions = s.Settings, s.Model, s.Decisions
	return err
}

func readSupplement(path string, file *foreign.File) (s Supplement, _ *paradigm.Layout, _ error) {
	data, err := textfile.ReadFile(path, maxSupplementBytes)
	if err != nil {
		return s, nil, err
	}
	err = json.Unmarshal(data, &s)
	if s.Version > SupplementVersion {
		return s, nil, fmt.Errorf("it has format version %d: update Fovea", s.Version)
	}
	if err == nil {
		err = s.check(file)
	}
	if err != nil || s.Layout == "" {
		return s, nil, err
	}
	layout, err := paradigm.ParseLayout([]byte(s.Layout))
	return s, layout, err
}

func (s *Supplement) check(file *foreign.File) error {
	if len(file.Asides) > 0 || len(file.Spans) != 1 || file.Spans[0].Samples != s.Samples ||
		len(file.Channels) != len(s.Channels) {
		return fmt.Errorf("it is for %d samples of %d channels, so the recording has been changed",
			s.Samples, len(s.Channels))
	}
	return cmp.Or(foreign.CheckShape(1, s.RateHz), foreign.CheckShape(1, s.Clock.RateHz))
}

func withoutFilling(source iter.Seq2[[]float64, error], channels int, anchors []Anchor,
) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		next, ahead := 0, anchors
		for values, err := range source {
			kept := values[:0]
			for sample := range slices.Chunk(values, channels) {
				if len(ahead) > 0 && next > ahead[0].Sample+ahead[0].Filled {
					ahead = ahead[1:]
				}
				if len(ahead) > 0 && next <= ahead[0].Sample {
					kept = append(kept, sample...)
				}
				next++
			}
			if !yield(kept, err) {
				return
			}
		}
	}
}
