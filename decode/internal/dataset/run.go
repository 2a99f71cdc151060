package dataset

import (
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

// Label is what the participant was doing at one sample.
type Label uint8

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
	Edges      [stimulus.EdgeKinds][]float64 // the events of the watched target
	Bits       []float64                     // the place in its code, its shift taken off
	// Only a P300 matrix has flashes, and the events of each target that was not watched.
	Flashes []Flash
	Rivals  [][]float64
}

// Load reads the named channels of a recording, near its labelled flicker.
func Load(r stimulus.Recording, b preprocess.Band, channels []string, delay *stimulus.Delay) (*Run, error) {
	columns, err := preprocess.FindChannels(channels, r.Info)
	if err != nil {
		return nil, fmt.Errorf("the recordings do not have the same channels: %w", err)
	}
	source, err := stimulus.NewSource(b, r.Info, columns, r.Layout, delay)
	if err != nil {
		return nil, err
	}
	t, events := NewRun(r.Layout, len(channels)), stimulus.NewEvents(b, r.Layout)
	if events.IsMatrix {
		source.Linger(stimulus.FlashResponse)
		t.Rivals = make([][]float64, len(r.Layout.Targets)-1)
	}
	var wanted intervals
	usableFrom := time.Duration(math.MinInt64)
	for s, err := range source.Replay(r) {
		if err != nil {
			return nil, err
		}
		if wanted == nil {
			wanted = nearFlicker(r.Frames, s.At)
			for c := range t.Signal {
				t.Signal[c] = make([]float64, 0, wanted.likelySamples(s.At, b))
			}
		}
		wanted = wanted.from(s.At)
		switch {
		case len(wanted) == 0:
			return t, nil
		case s.At < wanted[0].from:
			usableFrom = s.At + SpliceTime
		default:
			t.AddSignal(s)
			t.addLabel(s, s.IsPresent && s.At >= usableFrom, source.View(), events)
		}
	}
	return t, nil
}

// NewRun returns one with no samples yet.
func NewRun(layout *paradigm.Layout, channels int) *Run {
	return &Run{
		Layout: layout, Signal: make([][]float64, channels), faulty: make([][]int32, channels),
		faults: make([]preprocess.Fault, channels),
	}
}

func (t *Run) AddSignal(s *preprocess.Sample) {
	if s.IsAverage {
		t.Averaged++
	}
	for c, value := range s.Values {
		t.Signal[c] = append(t.Signal[c], value)
		if s.Faults[c] != preprocess.Healthy {
			t.faulty[c], t.faults[c] = append(t.faulty[c], int32(len(t.Labels))), s.Faults[c]
		}
	}
}

func (t *Run) addLabel(s *preprocess.Sample, isUsable bool, view *stimulus.View, events *stimulus.Events) {
	watched := -1
	label, bit, edges := Unlabelled, 0.0, [stimulus.EdgeKinds]float64{}
	switch k, isTarget := t.Layout.Find(view.Frame.Watched); {
	case view.Flickering && isTarget:
		watched = k
		events.Step(view)
		bit, _ = view.Bit(s.At, t.Layout.BitRate)
		bit -= float64(t.Layout.Targets[k].Shift)
		edges = events.Values[k]
		if s.At-view.Onset >= stimulus.OnsetResponse || events.IsMatrix {
			label = Watching
		}
	case view.Flickering && view.Frame.Watched == paradigm.Idle,
		!view.Flickering && s.At-view.End >= 2*stimulus.OnsetResponse:
		label = Resting
	}
	if !isUsable {
		label = Unlabelled
	}
	if events.IsMatrix {
		t.addFlashes(view, events, watched)
	}
	t.Watched, t.Flickering = append(t.Watched, int16(watched)), append(t.Flickering, view.Flickering)
	t.Labels, t.Bits = append(t.Labels, label), append(t.Bits, bit)
	for kind, edge := range edges {
		t.Edges[kind] = append(t.Edges[kind], edge)
	}
}

// Spans returns the unbroken segments of one label, from this sample on.
func (t *Run) Spans(label Label, first int) []linalg.Span {
	var spans []linalg.Span
	for i := first; i < len(t.Labels); i++ {
		switch last := len(spans) - 1; {
		case t.Labels[i] != label:
		case last >= 0 && spans[last].To == i:
			spans[last].To++
		default:
			spans = append(spans, linalg.Span{From: i, To: i + 1})
		}
	}
	return spans
}

func (t *Run) Discard(s linalg.Span) {
	clear(t.Labels[max(0, s.From):min(len(t.Labels), s.To)])
}

// Keep drops all other channels, and the samples near a fault of a kept one.
func (t *Run) Keep(channels []int, b preprocess.Band) {
	t.Signal, t.faulty = linalg.Pick(t.Signal, channels), linalg.Pick(t.faulty, channels)
	t.faults = linalg.Pick(t.faults, channels)
	for _, faulty := range t.faulty {
		for _, i := range faulty {
			t.Discard(linalg.Span{From: int(i) - b.Samples(2*preprocess.FlatAfter), To: int(i) + b.Samples(preprocess.CheckEvery)})
		}
	}
}

// AssessChannels adds what is wrong with each channel to faults, and returns their usual sizes.
func AssessChannels(runs []*Run, b preprocess.Band, faults []preprocess.Fault) (sizes []float64) {
	sizes = make([]float64, len(faults))
	for c := range faults {
		var pieces []float64
		for _, t := range runs {
			pieces = quality.AppendSizes(pieces, t.Signal[c], b.Samples(preprocess.CheckEvery))
			if faults[c] == preprocess.Healthy && float64(len(t.faulty[c])) > stimulus.MaxFaultyShare*float64(len(t.Labels)) {
				faults[c] = t.faults[c]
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

// from drops what is over by a time.
func (v intervals) from(at time.Duration) intervals {
	for len(v) > 0 && at > v[0].to {
		v = v[1:]
	}
	return v
}

// likelySamples guesses how many samples there are, for a signal that grows as it is read takes twice
// the memory. Most recordings end with their flicker, and so have no margins.
func (v intervals) likelySamples(start time.Duration, b preprocess.Band) int {
	const tail = 2 * time.Second
	length := tail - restMargin
	for _, i := range v {
		length += max(0, i.to-max(i.from, start))
	}
	return b.Samples(max(0, length))
}

// Flash is a row or a column of a matrix lighting up while a known target was watched.
type Flash struct {
	Sample int     // the first at or after it
	Ago    float64 // how long before that sample, in samples
	// Lit tells which targets took part: first the watched one, then its rivals.
	Lit []bool
}

// addFlashes notes what a matrix showed at this sample. The rivals are the targets that follow the
// watched one in the layout, round its end.
func (t *Run) addFlashes(view *stimulus.View, events *stimulus.Events, watched int) {
	for j := range t.Rivals {
		value := 0.0
		if watched >= 0 {
			value = events.Values[(watched+1+j)%len(events.Values)][0]
		}
		t.Rivals[j] = append(t.Rivals[j], value)
	}
	if watched >= 0 && slices.Contains(view.Lit, true) {
		lit := slices.Concat(view.Lit[watched:], view.Lit[:watched])
		t.Flashes = append(t.Flashes, Flash{len(t.Labels), view.LitAgo, lit})
	}
}

// Between returns the signal a whole number of samples after the flash, from the two around then.
func (f *Flash) Between(before, after float64) float64 { return after + f.Ago*(before-after) }

// CheckDistinct refuses a run that is given twice, or with its own replay: the copy would be in the
// fit while the original is held out, and noise would pass for a response.
func CheckDistinct(runs []*Run) error {
	for i, t := range runs {
		for j, other := range runs[:i] {
			n := min(len(t.Labels), len(other.Labels), 1000)
			isSame := func(a, b []float64) bool { return slices.Equal(a[:n], b[:n]) }
			if n > 0 && slices.EqualFunc(t.Signal, other.Signal, isSame) {
				return fmt.Errorf("recordings %d and %d hold the same signal: leave one out", j+1, i+1)
			}
		}
	}
	return nil
}
