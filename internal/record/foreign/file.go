package foreign

import (
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

const (
	// MaxChannels is the most that a signal may have.
	MaxChannels = 4096
	// MaxMarkers is the most that are kept of one stream or channel: 12 a second for a day.
	MaxMarkers = 1 << 20
)

const (
	minRateHz = 0.1
	maxRateHz = 1e6
)

// File is a recording as its format tells it. Times are in seconds from the first sample. The names of
// channels and the texts of markers may be in any code page.
type File struct {
	Started time.Time // zero when the file does not say
	Device  string
	RateHz  float64 // nominal
	// MeasuredHz is the rate that the stamps give, if that is noticeably another, and else 0.
	MeasuredHz float64
	Channels   []Channel
	Spans      []Span // cover every sample, in order
	Markers    []Marker
	Warnings   []string
	// Values reads the signal from disk, some whole samples at a time, in the channels' own units.
	// A slice is valid until the next one.
	Values iter.Seq2[[]float64, error]
	// Asides are the channels at other rates than RateHz.
	Asides []Aside
	// Layout and Trials say what was shown, in a format that records it.
	Layout *paradigm.Layout
	Trials []Trial
}

// Trial is a period of flicker, from its first change on. Trials are in order and do not overlap.
type Trial struct {
	Changes []Change
	End     float64
	Watched string // as in [paradigm.Frame]
}

// Change is the moment at which some levels appeared.
type Change struct {
	Time   float64
	Levels []float32
}

// Aside is a channel with a rate of its own. It can be described, but is no part of the signal.
type Aside struct {
	Channel
	Place   int // among all of the file's channels and asides, from 0
	RateHz  float64
	Samples int
	Values  iter.Seq2[[]float64, error]
}

// Channel describes one column of values. Any field may be empty.
type Channel = acquisition.Channel

// Span is a run of evenly spaced samples.
type Span struct {
	Samples       int
	Start, Period float64
	Lost          int // samples missing just before it
}

// Marker is a note in the recording.
type Marker struct {
	Time, Duration float64 // the duration is 0 if it has none
	Kind, Text     string  // the kind is its stream, channel or type
}

// Warnf adds a warning.
func (f *File) Warnf(format string, args ...any) {
	f.Warnings = append(f.Warnings, fmt.Sprintf(format, args...))
}

// CheckShape refuses a signal that no amplifier gives. Call it before allocating for one.
func CheckShape(channels int, rateHz float64) error {
	if channels < 1 || channels > MaxChannels {
		return fmt.Errorf("%d channels are outside the limit of 1 to %d", channels, MaxChannels)
	}
	if rateHz >= minRateHz && rateHz <= maxRateHz {
		return nil
	}
	return fmt.Errorf("a rate of %g Hz is outside the limit of %g to %.0f Hz",
		rateHz, minRateHz, maxRateHz)
}

// Beside returns the first of the named files that is in the same folder as path. Letter case
// counts only when it must, since files often come from systems that ignore it.
func Beside(path string, names ...string) (found string, ok bool) {
	folder := filepath.Dir(path)
	entries, _ := os.ReadDir(folder) // a folder that cannot be listed still serves exact names
	for _, name := range names {
		exact := filepath.Join(folder, name)
		if info, err := os.Stat(exact); err == nil && info.Mode().IsRegular() {
			return exact, true
		}
		for _, entry := range entries {
			if entry.Type().IsRegular() && strings.EqualFold(entry.Name(), name) {
				return filepath.Join(folder, entry.Name()), true
			}
		}
	}
	return "", false
}

// Stem returns a file's name without its folder and extension.
func Stem(path string) string {
	return strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
}
