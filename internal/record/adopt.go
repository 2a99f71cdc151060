package record

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/foreign"
)

const (
	// blockSeconds cuts someone else's signal into blocks like an amplifier's, for a smooth replay.
	blockSeconds = 0.02
	// maxSeconds, a year, bounds the times that files and tables may give.
	maxSeconds = 365 * 24 * 3600
)

// column is a foreign channel that belongs to the signal.
type column struct {
	index int
	scale float64
}

// adopt fills the recording from another program's file.
func (r *Recording) adopt(file *foreign.File) error {
	r.Started, r.Warnings = file.Started, file.Warnings
	r.Info = acquisition.Info{Device: file.Device, RateHz: file.RateHz}
	columns := r.adoptChannels(file.Channels)
	if len(columns) == 0 {
		return errors.New("it has only marker, counter and time channels: is it the right file?")
	}
	for _, span := range file.Spans {
		end := span.Start + float64(span.Samples)*span.Period
		if end > maxSeconds {
			return fmt.Errorf("its times span %.0f days, over the limit of a year", end/(24*3600))
		}
		r.Samples, r.Duration = r.Samples+span.Samples, fromSeconds(end)
	}
	for _, marker := range file.Markers {
		r.Events = append(r.Events, Event{fromSeconds(marker.Time), marker.Kind, marker.Text})
	}
	slices.SortStableFunc(r.Events, func(a, b Event) int { return cmp.Compare(a.Time, b.Time) })
	r.blocks = foreignBlocks(file, columns)
	return nil
}

// adoptChannels gives every channel a name of its own, since models find channels by name.
func (r *Recording) adoptChannels(channels []foreign.Channel) []column {
	var columns []column
	taken := map[string]bool{}
	for c, channel := range channels {
		given := cmp.Or(strings.TrimSpace(channel.Name), fmt.Sprintf("Ch%d", c+1))
		if isBookkeeping(given) || isBookkeeping(channel.Type) {
			r.warnf("channel %.40q is left out: it holds markers, counts or times", given)
			continue
		}
		name := given
		for n := 2; taken[name]; n++ {
			name = fmt.Sprintf("%s-%d", given, n)
		}
		if taken[name] = true; name != given {
			r.warnf("two channels are called %.40q: number %d is renamed %.50q", given, c+1, name)
		}
		unit, scale := toMicrovolts(strings.TrimSpace(channel.Unit))
		r.Info.Channels = append(r.Info.Channels, acquisition.Channel{Name: name, Unit: unit})
		columns = append(columns, column{c, scale})
	}
	return columns
}

func isBookkeeping(nameOrType string) bool {
	switch strings.NewReplacer(" ", "", "_", "").Replace(strings.ToLower(nameOrType)) {
	case "marker", "markers", "trigger", "triggers", "trig", "stim", "sti014", "status",
		"counter", "samplecounter", "index", "sampleindex", "time", "timestamp":
		return true
	}
	return false
}

// toMicrovolts returns the unit that a channel gets, and what to multiply its values by. One with no
// unit is taken to be in microvolts.
func toMicrovolts(unit string) (string, float64) {
	switch strings.TrimSuffix(strings.ToLower(unit), "s") {
	case "µv", "μv", "uv", "muv", "microvolt", "âµv": // the last is UTF-8 once taken for Latin-1
		return acquisition.Microvolts, 1
	case "nv", "nanovolt":
		return acquisition.Microvolts, 1e-3
	case "mv", "millivolt":
		return acquisition.Microvolts, 1e3
	case "v", "volt":
		return acquisition.Microvolts, 1e6
	}
	return cmp.Or(unit, acquisition.Microvolts), 1
}

func foreignBlocks(file *foreign.File, columns []column) iter.Seq2[acquisition.Block, error] {
	spans, source, width := file.Spans, file.Values, len(file.Channels)
	blockSamples := max(1, int(blockSeconds*file.RateHz))
	return func(yield func(acquisition.Block, error) bool) {
		spans, done := spans, 0 // done counts the samples of spans[0]
		for values, err := range source {
			if err != nil {
				yield(acquisition.Block{}, err)
				return
			}
			for len(values) > 0 && len(spans) > 0 {
				count := min(blockSamples, len(values)/width, spans[0].Samples-done)
				block := timedBlock(spans[0], done, count)
				block.Samples = make([]float32, 0, count*len(columns))
				for range count {
					for _, c := range columns {
						block.Samples = append(block.Samples, float32(values[c.index]*c.scale))
					}
					values = values[width:]
				}
				if !yield(block, nil) {
					return
				}
				if done += count; done == spans[0].Samples {
					spans, done = spans[1:], 0
				}
			}
		}
	}
}

// timedBlock returns a block, without values, for count samples of a span from first on.
func timedBlock(span foreign.Span, first, count int) acquisition.Block {
	block := acquisition.Block{Times: make([]time.Duration, count)}
	for i := range block.Times {
		block.Times[i] = fromSeconds(span.Start + float64(first+i)*span.Period)
	}
	block.Arrival = block.Times[count-1]
	if first == 0 {
		block.Lost = span.Lost
	}
	return block
}
