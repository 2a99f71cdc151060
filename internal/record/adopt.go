package record

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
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

// adopt fills the recording from another program's file.
func (r *Recording) adopt(file *foreign.File) error {
	r.Started, r.Warnings = file.Started, file.Warnings
	r.Info = acquisition.Info{Device: file.Device, RateHz: file.RateHz}
	r.MeasuredHz = file.MeasuredHz
	isExport := r.clock != nil // whose units were judged at its source
	channels := file.Channels
	for _, a := range file.Asides {
		channels = append(channels, a.Channel)
	}
	listedUnits := r.applyChannelTable(channels, !isExport)
	for i, channel := range channels[copy(file.Channels, channels):] {
		file.Asides[i].Channel = channel
	}
	columns := r.adoptChannels(file)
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
	if !isExport {
		if err := r.checkUnits(file, columns, listedUnits); err != nil {
			return err
		}
	}
	if err := r.readCodes(file); err != nil {
		return err
	}
	r.adoptMarkers(file.Markers)
	r.blocks = foreignBlocks(file, columns)
	if file.Layout != nil {
		r.adoptStimulus(file)
	}
	return nil
}

func (r *Recording) adoptMarkers(markers []foreign.Marker) {
	all := len(markers)
	r.markers = slices.DeleteFunc(markers, func(m foreign.Marker) bool {
		return !(math.Abs(m.Time)+m.Duration <= maxSeconds)
	})
	if len(r.markers) < all {
		r.warnf("markers more than a year from the first sample are left out (%d): are they on another "+
			"clock?", all-len(r.markers))
	}
	slices.SortStableFunc(r.markers, func(a, b foreign.Marker) int { return cmp.Compare(a.Time, b.Time) })
	for _, m := range r.markers {
		r.Events = append(r.Events, Event{fromSeconds(m.Time), m.Kind, m.Text})
		if m.Duration > pulseSeconds {
			r.Events = append(r.Events, Event{fromSeconds(m.Time + m.Duration), m.Kind + "/end", m.Text})
		}
	}
	r.Events = r.EventsInOrder()
}

// adoptStimulus takes the file's own account of what was shown.
func (r *Recording) adoptStimulus(file *foreign.File) {
	periods := make([]period, len(file.Trials))
	for i, trial := range file.Trials {
		periods[i] = period{onset: trial.Changes[0].Time, end: trial.End, watched: trial.Watched, line: i}
	}
	log := frameLog{layout: file.Layout, seconds: r.Duration.Seconds()}
	err := log.addPeriods(periods, func(p period, _, to float64) (changes []change, _ error) {
		for _, c := range file.Trials[p.line].Changes {
			if fromSeconds(c.Time) < fromSeconds(to) {
				bit := (c.Time - p.onset) * file.Layout.BitRate
				changes = append(changes, change{onset: c.Time, bit: bit, levels: c.Levels})
			}
		}
		return changes, nil
	})
	if err != nil {
		r.warnf("what was shown is left out: %v", err)
		return
	}
	r.Layout, r.Frames, r.targets = file.Layout, log.frames, idsByPage(file.Layout)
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
				done += count
				if done == spans[0].Samples {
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
