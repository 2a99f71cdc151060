package dataset

import (
	"slices"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/stats"
)

// Flash is a row or a column of a matrix lighting up while a known target was watched.
type Flash struct {
	Sample int     // the first at or after it
	Ago    float64 // how long before that sample, in samples
	// Lit tells which targets took part: first the watched one, then its rivals.
	Lit []bool
}

// addFlashes notes what a matrix showed at this sample. The rivals are the targets that follow the
// watched one in the layout, round its end.
func (r *Run) addFlashes(view *stimulus.View, events *stimulus.Events, watched int) {
	for j := range r.Rivals {
		value := 0.0
		if watched >= 0 {
			value = events.Values[(watched+1+j)%len(events.Values)][0]
		}
		r.Rivals[j] = append(r.Rivals[j], value)
	}
	if watched >= 0 && slices.Contains(view.Lit, true) {
		lit := slices.Concat(view.Lit[watched:], view.Lit[:watched])
		r.Flashes = append(r.Flashes, Flash{len(r.Labels), view.LitAgo, lit})
	}
}

// Between returns the signal a whole number of samples after the flash, from the two around then.
func (f *Flash) Between(before, after float64) float64 { return after + f.Ago*(before-after) }

// RivalCount returns how many rivals all runs have.
func RivalCount(runs []*Run) int {
	return slices.Min(linalg.Map(runs, func(r *Run) int { return len(r.Rivals) }))
}

// SequenceSeconds returns how long it took every row and column to flash once. It is measured, for a
// recording made elsewhere need not have kept to its layout's rate.
func SequenceSeconds(runs []*Run, b preprocess.Band) float64 {
	var intervals []float64
	for _, r := range runs {
		for i := 1; i < len(r.Flashes); i++ {
			last, next := r.Flashes[i-1], r.Flashes[i]
			intervals = append(intervals, float64(next.Sample-last.Sample)-next.Ago+last.Ago)
		}
	}
	return stats.LowerMedian(intervals) * float64(runs[0].Layout.CycleBits()) / b.RateHz
}

// LetterShare is how much of the held-out scale is kept. Attention differs from letter to letter, so a
// few letters say less of the next than their many flashes suggest: one more is taken to have failed.
func LetterShare(runs []*Run) float64 {
	letters := 0.0
	for _, r := range runs {
		for i, k := range r.Watched {
			if k >= 0 && (i == 0 || r.Watched[i-1] != k) {
				letters++
			}
		}
	}
	return letters / (letters + 1)
}
