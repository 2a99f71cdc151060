package decode

import (
	"fmt"
	"iter"
	"math"
	"time"

	"fovea/internal/quality"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// task is what the participant was doing at one sample.
type task uint8

const (
	unknown task = iota // or the sample is unfit for training
	resting
	watching
)

const (
	// onsetResponse is how long the response to the flicker's start, or its end, is taken to last.
	onsetResponse = 250 * time.Millisecond
	// maxFaultyShare of its samples may be bad in a channel that is used.
	maxFaultyShare = 0.1
)

// take is one calibration run, conditioned and labelled sample by sample.
type take struct {
	layout     *paradigm.Layout
	signal     [][]float64 // for each channel
	faulty     [][]int32   // for each channel, its bad samples
	faults     []fault     // and the last of its faults
	averaged   int         // samples under an average reference
	watched    []int16     // the watched target's position, or -1
	flickering []bool
	tasks      []task
	edges      [edgeKinds][]float64 // the events of the watched target
	bits       []float64            // the place in its code, its shift taken off
	// Only a P300 matrix has flashes, and the events of each target that was not watched.
	flashes []flash
	rivals  [][]float64
}

// span is the samples from one position up to another.
type span struct{ from, to int }

func (s span) length() int { return s.to - s.from }

// pieces divides the span so that each piece of so many series fits in a processor's cache. Work that
// passes over the signal many times goes piece by piece, or a long one would cost more than its share.
func (s span) pieces(series int) iter.Seq[span] {
	const cachedValues, fewestSamples = 96 << 10, 256
	size := max(fewestSamples, cachedValues/max(1, series))
	return func(yield func(span) bool) {
		for from := s.from; from < s.to; from += size {
			if !yield(span{from, min(from+size, s.to)}) {
				return
			}
		}
	}
}

// newTake reads the named channels of a recording, near its labelled flicker.
func newTake(r recording, b band, channels []string, delay *calibratedDelay) (*take, error) {
	columns, err := findChannels(channels, r.Info)
	if err != nil {
		return nil, fmt.Errorf("the recordings do not have the same channels: %w", err)
	}
	source, err := newAligner(b, r.Info, columns, r.Layout, delay)
	if err != nil {
		return nil, err
	}
	t, events := emptyTake(r.Layout, len(channels)), newEvents(b, r.Layout)
	if events.isMatrix {
		source.Linger(flashResponse)
		t.rivals = make([][]float64, len(r.Layout.Targets)-1)
	}
	var wanted vicinity
	usableFrom := time.Duration(math.MinInt64)
	for s, err := range source.Replay(r) {
		if err != nil {
			return nil, err
		}
		if wanted == nil {
			wanted = findVicinity(r.Frames, s.at)
			for c := range t.signal {
				t.signal[c] = make([]float64, 0, wanted.likelySamples(s.at, b))
			}
		}
		wanted = wanted.from(s.at)
		switch {
		case len(wanted) == 0:
			return t, nil
		case s.at < wanted[0].from:
			usableFrom = s.at + spliceTime
		default:
			t.addSignal(s)
			t.addLabel(s, s.real && s.at >= usableFrom, source.View(), events)
		}
	}
	return t, nil
}

// emptyTake returns one with no samples yet.
func emptyTake(layout *paradigm.Layout, channels int) *take {
	return &take{
		layout: layout, signal: make([][]float64, channels), faulty: make([][]int32, channels),
		faults: make([]fault, channels),
	}
}

func (t *take) addSignal(s *sample) {
	if s.isAverage {
		t.averaged++
	}
	for c, value := range s.values {
		t.signal[c] = append(t.signal[c], value)
		if s.faults[c] != healthy {
			t.faulty[c], t.faults[c] = append(t.faulty[c], int32(len(t.tasks))), s.faults[c]
		}
	}
}

func (t *take) addLabel(s *sample, isUsable bool, shown *view, events *events) {
	watched := -1
	doing, bit, edges := unknown, 0.0, [edgeKinds]float64{}
	switch k, isTarget := t.layout.Find(shown.frame.Watched); {
	case shown.flickering && isTarget:
		watched = k
		events.step(shown)
		bit, _ = shown.bit(s.at, t.layout.BitRate)
		bit -= float64(t.layout.Targets[k].Shift)
		edges = events.values[k]
		if s.at-shown.onset >= onsetResponse || events.isMatrix {
			doing = watching
		}
	case shown.flickering && shown.frame.Watched == paradigm.Idle,
		!shown.flickering && s.at-shown.end >= 2*onsetResponse:
		doing = resting
	}
	if !isUsable {
		doing = unknown
	}
	if events.isMatrix {
		t.addFlashes(shown, events, watched)
	}
	t.watched, t.flickering = append(t.watched, int16(watched)), append(t.flickering, shown.flickering)
	t.tasks, t.bits = append(t.tasks, doing), append(t.bits, bit)
	for kind, edge := range edges {
		t.edges[kind] = append(t.edges[kind], edge)
	}
}

// spans returns the unbroken stretches of one task, from this sample on.
func (t *take) spans(doing task, first int) []span {
	var spans []span
	for i := first; i < len(t.tasks); i++ {
		switch last := len(spans) - 1; {
		case t.tasks[i] != doing:
		case last >= 0 && spans[last].to == i:
			spans[last].to++
		default:
			spans = append(spans, span{i, i + 1})
		}
	}
	return spans
}

func (t *take) discard(s span) {
	clear(t.tasks[max(0, s.from):min(len(t.tasks), s.to)])
}

// keep drops all other channels, and the samples near a fault of a kept one.
func (t *take) keep(channels []int, b band) {
	t.signal, t.faulty = pick(t.signal, channels), pick(t.faulty, channels)
	t.faults = pick(t.faults, channels)
	for _, faulty := range t.faulty {
		for _, i := range faulty {
			t.discard(span{int(i) - b.samples(2*flatAfter), int(i) + b.samples(checkEvery)})
		}
	}
}

// assessChannels adds what is wrong with each channel to faults, and returns their usual sizes.
func assessChannels(takes []*take, b band, faults []fault) (sizes []float64) {
	sizes = make([]float64, len(faults))
	for c := range faults {
		var pieces []float64
		for _, t := range takes {
			pieces = quality.AppendSizes(pieces, t.signal[c], b.samples(checkEvery))
			if faults[c] == healthy && float64(len(t.faulty[c])) > maxFaultyShare*float64(len(t.tasks)) {
				faults[c] = t.faults[c]
			}
		}
		sizes[c] = stats.LowerMedian(pieces)
	}
	detector := quality.Detector{FlatShare: 1e-3}
	detector.Detect(sizes, faults)
	for c, f := range faults {
		if f == quality.Flat {
			faults[c] = flat
		}
	}
	return sizes
}

func watchedSeconds(takes []*take, b band) float64 {
	samples := 0
	for _, t := range takes {
		for _, s := range t.spans(watching, 0) {
			samples += s.length()
		}
	}
	return float64(samples) / b.rateHz
}
