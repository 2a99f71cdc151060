package panel

import (
	"cmp"
	"math"
	"slices"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/quality"
	"fovea/internal/stats"
)

const (
	traceSeconds = 4
	// The channels and the scale are chosen once, from this much signal.
	choiceSeconds = 1
	mostTraces    = 3
)

// occipital names the electrodes over the visual cortex.
var occipital = []string{"O1", "Oz", "O2"}

// traces keeps the last seconds of the signal, from 1 to 40 Hz.
type traces struct {
	info    acquisition.Info
	tracer  quality.Tracer
	samples []float32 // each with every channel
	rateHz  float64

	shown []int // channels; nil until they are chosen
	// spanMicrovolts is a round number, which most of a trace stays within from trough to peak.
	spanMicrovolts float64
}

func (t *traces) read(recent *quality.Recent) {
	t.samples, t.rateHz = t.tracer.Append(t.samples, recent)
}

func (t *traces) length() int { return len(t.samples) / len(t.info.Channels) }

func (t *traces) at(sample, channel int) float64 {
	return float64(t.samples[sample*len(t.info.Channels)+channel])
}

// trim drops what has scrolled out of sight.
func (t *traces) trim() {
	old := max(0, t.length()-int(traceSeconds*t.rateHz))
	t.samples = slices.Delete(t.samples, 0, old*len(t.info.Channels))
	if t.shown == nil && t.length() > 0 && float64(t.length()) >= choiceSeconds*t.rateHz {
		t.choose()
	}
}

// choose takes the occipital channels or else, as on an implant, those of the most usual size.
func (t *traces) choose() {
	sizes, values := make([]float64, len(t.info.Channels)), make([]float64, t.length())
	var brain []int
	var brainSizes []float64
	for c, channel := range t.info.Channels {
		for i := range values {
			values[i] = math.Abs(t.at(i, c))
		}
		sizes[c] = stats.Median(values)
		if montage.KindOf(channel).IsBrain() {
			brain, brainSizes = append(brain, c), append(brainSizes, sizes[c])
		}
		if slices.Contains(occipital, channel.Name) {
			t.shown = append(t.shown, c)
		}
	}
	usual := stats.Median(brainSizes)
	if t.shown == nil {
		slices.SortStableFunc(brain, func(a, b int) int {
			return cmp.Compare(math.Abs(sizes[a]-usual), math.Abs(sizes[b]-usual))
		})
		t.shown = brain
	}
	t.shown = t.shown[:min(len(t.shown), mostTraces)]
	slices.Sort(t.shown)
	const spanOfMedian = 6 // two deviations each way
	t.spanMicrovolts = roundUp(max(1, spanOfMedian*usual))
}

// roundUp returns the next of 1, 2, 5, 10 and so on.
func roundUp(value float64) float64 {
	decade := math.Pow(10, math.Floor(math.Log10(value)))
	for _, step := range [...]float64{1, 2, 5} {
		if value <= step*decade {
			return step * decade
		}
	}
	return 10 * decade
}
