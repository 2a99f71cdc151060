package dataset

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/quality"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// All are set by hand, but for FigureSequences.
const (
	// FoldCount is into how many parts a calibration is cut for cross-validation.
	FoldCount = 5
	// MinWatchedSeconds is the shortest calibration.
	MinWatchedSeconds = 4
	// MaxSurrogates bounds the shifts of a code that were never shown, and serve as its rivals.
	MaxSurrogates = 31
	// FigureSequences make the window of a matrix's accuracy. Brunner et al. 2011 spelt fastest with 3.
	FigureSequences = 3
	// restMargin of signal before and after the flicker is trained on, as rest. Leaving the remainder
	// out lets a calibration lie anywhere in a recording of days, which would not fit in memory.
	restMargin = 2 * time.Minute
	// SpliceTime keeps the model's lags, and the responses, from reaching across what was left out.
	SpliceTime = 5 * time.Second
	// maxFaultyShare of its samples may be bad in a channel that is used.
	maxFaultyShare = 0.1
)

// Label is what the participant was doing at one sample.
type Label uint8

// The labels.
const (
	Unlabelled Label = iota // or the sample is unfit for training
	Resting
	Watching
)

// Run is one calibration run, conditioned and labelled sample by sample.
type Run struct {
	Layout     *paradigm.Layout
	Signal     [][]float64        // for each channel
	faulty     [][]int32          // for each channel, its bad samples
	faults     []preprocess.Fault // and the last of its faults
	Averaged   int                // samples under an average reference
	Watched    []int16            // the watched target's position, or -1
	Flickering []bool
	Labels     []Label
	Edges      [stimulus.EventKinds][]float64 // the events of the watched target
	Bits       []float64                      // the place in its code, its shift taken off
	// Only a P300 matrix has flashes, and the events of each target that was not watched.
	Flashes []Flash
	Rivals  [][]float64
	// Only SSVEP has every target's edges at each sample. They are nil while nothing flickers.
	Shown [][][stimulus.EdgeKinds]float64
}

// Load reads the named channels of a recording, near its labelled flicker.
func Load(rec stimulus.Recording, b preprocess.Band, names []string, d *stimulus.Delay,
	latency time.Duration) (*Run, error) {
	columns, err := preprocess.FindChannels(names, rec.Info)
	if err != nil {
		return nil, fmt.Errorf("the recordings do not have the same channels: %w", err)
	}
	source, err := stimulus.NewSource(b, rec.Info, columns, rec.Layout, d)
	if err != nil {
		return nil, err
	}
	source.SetLatency(latency)
	r, events := NewRun(rec.Layout, len(names)), stimulus.NewEvents(b, rec.Layout)
	if events.IsMatrix {
		source.Linger(stimulus.FlashResponse)
		r.Rivals = make([][]float64, len(rec.Layout.Targets)-1)
	}
	var wanted intervals
	usableFrom := time.Duration(math.MinInt64)
	for s, err := range source.Replay(rec) {
		if err != nil {
			return nil, err
		}
		if wanted == nil {
			wanted = nearFlicker(rec.Frames, s.At)
			for c := range r.Signal {
				r.Signal[c] = make([]float64, 0, wanted.likelySamples(s.At, b))
			}
		}
		for len(wanted) > 0 && s.At > wanted[0].to {
			wanted = wanted[1:]
		}
		switch {
		case len(wanted) == 0:
			return r, nil
		case s.At < wanted[0].from:
			usableFrom = s.At + SpliceTime
		default:
			r.AddSignal(s)
			r.addLabel(s, s.IsPresent && s.At >= usableFrom, source.View(), events)
		}
	}
	return r, nil
}

// NewRun returns one with no samples yet.
func NewRun(layout *paradigm.Layout, channels int) *Run {
	return &Run{
		Layout: layout, Signal: make([][]float64, channels), faulty: make([][]int32, channels),
		faults: make([]preprocess.Fault, channels),
	}
}

// AddSignal appends a sample, whose label must follow.
func (r *Run) AddSignal(s *preprocess.Sample) {
	if s.IsAverage {
		r.Averaged++
	}
	for c, value := range s.Values {
		r.Signal[c] = append(r.Signal[c], value)
		if s.Faults[c] != preprocess.Healthy {
			r.faulty[c], r.faults[c] = append(r.faulty[c], int32(len(r.Labels))), s.Faults[c]
		}
	}
}

func (r *Run) addLabel(s *preprocess.Sample, isUsable bool, v *stimulus.View, events *stimulus.Events) {
	watched := -1
	label, bit, edges := Unlabelled, 0.0, [stimulus.EventKinds]float64{}
	switch k, isTarget := r.Layout.Find(v.Frame.Watched); {
	case v.Flickering && isTarget:
		watched = k
		events.Step(v)
		bit, _ = v.Bit(s.At, r.Layout.BitRate)
		bit -= float64(r.Layout.Targets[k].Shift)
		edges = events.Values[k]
		if s.At-v.Onset >= stimulus.OnsetResponse || events.IsMatrix {
			label = Watching
		}
	case v.Flickering && v.Frame.Watched == paradigm.Idle,
		!v.Flickering && s.At-v.End >= 2*stimulus.OnsetResponse:
		label = Resting
	}
	if !isUsable {
		label = Unlabelled
	}
	if events.IsMatrix {
		r.addFlashes(v, events, watched)
	}
	if r.Layout.Paradigm == paradigm.SSVEP {
		r.Shown = append(r.Shown, nil)
		if v.Flickering {
			r.Shown[len(r.Shown)-1] = slices.Clone(v.Edges)
		}
	}
	r.Watched, r.Flickering = append(r.Watched, int16(watched)), append(r.Flickering, v.Flickering)
	r.Labels, r.Bits = append(r.Labels, label), append(r.Bits, bit)
	for kind, edge := range edges {
		r.Edges[kind] = append(r.Edges[kind], edge)
	}
}

// Spans returns the unbroken segments of one label, from this sample on.
func (r *Run) Spans(label Label, first int) (spans []linalg.Span) {
	for i := first; i < len(r.Labels); i++ {
		switch last := len(spans) - 1; {
		case r.Labels[i] != label:
		case last >= 0 && spans[last].To == i:
			spans[last].To++
		default:
			spans = append(spans, linalg.Over(i, i+1))
		}
	}
	return spans
}

// Discard takes the labels off some samples.
func (r *Run) Discard(from, to int) { clear(r.Labels[max(0, from):min(len(r.Labels), to)]) }

// Keep drops all other channels, and the samples near a fault of a kept one.
func (r *Run) Keep(channels []int, b preprocess.Band) {
	r.Signal, r.faulty = linalg.Pick(r.Signal, channels), linalg.Pick(r.faulty, channels)
	r.faults = linalg.Pick(r.faults, channels)
	before, after := b.Samples(2*preprocess.FlatAfter), b.Samples(preprocess.CheckEvery)
	for _, i := range slices.Concat(r.faulty...) {
		r.Discard(int(i)-before, int(i)+after)
	}
}

// AssessChannels adds what is wrong with each channel to faults, and returns their usual sizes.
func AssessChannels(runs []*Run, b preprocess.Band, faults []preprocess.Fault) (sizes []float64) {
	sizes = make([]float64, len(faults))
	for c := range faults {
		var pieces []float64
		for _, r := range runs {
			pieces = quality.AppendSizes(pieces, r.Signal[c], b.Samples(preprocess.CheckEvery))
			if float64(len(r.faulty[c])) > maxFaultyShare*float64(len(r.Labels)) {
				faults[c] = cmp.Or(faults[c], r.faults[c])
			}
		}
		sizes[c] = stats.LowerMedian(pieces)
	}
	detector := quality.Detector{FlatShare: 1e-3}
	detector.Detect(sizes, faults)
	for c, f := range faults {
		if f == quality.Flat {
			faults[c] = preprocess.Flat
		}
	}
	return sizes
}

type interval struct{ from, to time.Duration }

// intervals is the times near flicker in which it is known what was watched, in order.
type intervals []interval

// nearFlicker gives a run with no such flicker its first minutes, by which its channels are judged.
func nearFlicker(frames []paradigm.Frame, start time.Duration) (v intervals) {
	for _, f := range frames {
		switch last := len(v) - 1; {
		case f.Trial == 0 || f.Watched == "":
		case last >= 0 && f.Time-restMargin <= v[last].to:
			v[last].to = f.Time + restMargin
		default:
			v = append(v, interval{f.Time - restMargin, f.Time + restMargin})
		}
	}
	if len(v) == 0 {
		return intervals{{start, start + restMargin}}
	}
	return v
}

// likelySamples estimates how many samples there are, for a signal that grows as it is read takes twice
// the memory. Most recordings end with their flicker, and so have no margins.
func (v intervals) likelySamples(start time.Duration, b preprocess.Band) int {
	const tail = 2 * time.Second
	length := tail - restMargin
	for _, i := range v {
		length += max(0, i.to-max(i.from, start))
	}
	return b.Samples(max(0, length))
}

// CheckDistinct refuses a run that is given twice, or with its own replay: the copy would be in the
// fit while the original is held out, and noise would pass for a response.
func CheckDistinct(runs []*Run) error {
	for i, r := range runs {
		for j, other := range runs[:i] {
			n := min(len(r.Labels), len(other.Labels), 1000)
			isSame := func(a, b []float64) bool { return slices.Equal(a[:n], b[:n]) }
			if n > 0 && slices.EqualFunc(r.Signal, other.Signal, isSame) {
				return fmt.Errorf("recordings %d and %d hold the same signal: leave one out", j+1, i+1)
			}
		}
	}
	return nil
}

// WatchedSeconds returns how much usable signal has a known target.
func WatchedSeconds(runs []*Run, b preprocess.Band) float64 {
	_, samples := Segments(runs, Watching, 0)
	return float64(samples) / b.RateHz
}

// CheckEnough returns an error for a calibration that is too short.
func CheckEnough(runs []*Run, b preprocess.Band) error {
	if watched := WatchedSeconds(runs, b); watched < MinWatchedSeconds {
		return fmt.Errorf("there are %.1f s of usable signal with a known target, and training needs "+
			"%d s: use a calibration or evaluation run", watched, MinWatchedSeconds)
	}
	return nil
}
