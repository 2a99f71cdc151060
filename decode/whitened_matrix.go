package decode

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/internal/stats"
)

// figureSequences make the window of a matrix's cross-validated accuracy. Brunner et al. 2011 spelt
// fastest with three.
const figureSequences = 3

// searchOptimism is taken off a matrix's significance, for its few flashes let the choice of channels,
// settings and gains make much of chance. With no response, the significance averaged 3.1 from 8
// channels and 5.7 from 100. This brings both to about 1.5.
func searchOptimism(channels int) float64 { return 0.9 * math.Log(float64(max(4, channels))) }

// flash is a row or a column of a matrix lighting up while a known target was watched.
type flash struct {
	sample int     // the first at or after it
	ago    float64 // how long before that sample, in samples
	// lit tells which targets took part: first the watched one, then its rivals.
	lit []bool
}

// addFlashes notes what a matrix showed at this sample. The rivals are the targets that follow the
// watched one in the layout, round its end.
func (t *take) addFlashes(shown *view, events *events, watched int) {
	for j := range t.rivals {
		value := 0.0
		if watched >= 0 {
			value = events.values[(watched+1+j)%len(events.values)][0]
		}
		t.rivals[j] = append(t.rivals[j], value)
	}
	if watched >= 0 && slices.Contains(shown.lit, true) {
		lit := slices.Concat(shown.lit[watched:], shown.lit[:watched])
		t.flashes = append(t.flashes, flash{len(t.tasks), shown.litAgo, lit})
	}
}

// rivalCount returns how many rivals all takes have.
func rivalCount(takes []*take) int {
	count := len(takes[0].rivals)
	for _, t := range takes {
		count = min(count, len(t.rivals))
	}
	return count
}

// sequenceSeconds returns how long it took every row and column to flash once. It is measured, for a
// recording made elsewhere need not have kept to its layout's rate.
func sequenceSeconds(takes []*take, b band) float64 {
	var intervals []float64
	for _, t := range takes {
		for i := 1; i < len(t.flashes); i++ {
			last, next := t.flashes[i-1], t.flashes[i]
			intervals = append(intervals, float64(next.sample-last.sample)-next.ago+last.ago)
		}
	}
	return stats.LowerMedian(intervals) * float64(takes[0].layout.CycleBits()) / b.rateHz
}

// figureChunks returns the window of the cross-validated accuracy. A very short calibration gets a
// shorter one, so that there are several.
func (d design) figureChunks(takes []*take) int {
	if !d.isMatrix() {
		return 2 * briefChunks
	}
	window := min(figureSequences*sequenceSeconds(takes, d.band), watchedSeconds(takes, d.band)/4)
	return max(1, int(math.Round(window*d.rateHz/float64(d.chunkSamples))))
}

// letterShare is how much of the held-out scale is kept. Attention differs from letter to letter, so a
// few letters say less of the next than their many flashes suggest: one more is taken to have failed.
func letterShare(takes []*take) float64 {
	letters := 0.0
	for _, t := range takes {
		for i, k := range t.watched {
			if k >= 0 && (i == 0 || t.watched[i-1] != k) {
				letters++
			}
		}
	}
	return letters / (letters + 1)
}

// flashWave returns, for a matrix's model, by how many µV a channel's response to a flash of the
// watched target differs from that to any other, at every step from the flash. A damaged one has none.
func (m *whitenedModel) flashWave(file *modelFile, channel int) ([]float64, time.Duration) {
	from, step := m.moments(len(file.Channels)), seconds(1/m.design().rateHz)
	rises := from.events(from.length)
	kernel, err := solve(ridged(submatrix(from.sum, rises, rises), 1e-2),
		submatrix(from.sum, rises, []int{channel}))
	if err != nil {
		return nil, step
	}
	values := append([]float64{0}, mat.Col(nil, 0, kernel)...) // the first lag is one step late
	floats.Scale(file.Sizes[channel], values)
	return values, step
}
