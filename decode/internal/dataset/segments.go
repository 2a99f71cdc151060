package dataset

import (
	"fmt"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/internal/stats"
)

func WatchedSeconds(runs []*Run, b preprocess.Band) float64 {
	samples := 0
	for _, t := range runs {
		for _, s := range t.Spans(Watching, 0) {
			samples += s.Length()
		}
	}
	return float64(samples) / b.RateHz
}

// Segment is a span of one run.
type Segment struct {
	*Run
	linalg.Span
}

func Segments(runs []*Run, label Label, first int) (all []Segment, samples int) {
	for _, t := range runs {
		for _, s := range t.Spans(label, first) {
			all, samples = append(all, Segment{t, s}), samples+s.Length()
		}
	}
	return all, samples
}

// Cut divides segments after so many samples.
func Cut(all []Segment, samples int) (head, tail []Segment) {
	for _, s := range all {
		middle := s.From + max(0, min(samples, s.Length()))
		samples -= s.Length()
		if middle > s.From {
			head = append(head, Segment{s.Run, linalg.Span{From: s.From, To: middle}})
		}
		if middle < s.To {
			tail = append(tail, Segment{s.Run, linalg.Span{From: middle, To: s.To}})
		}
	}
	return head, tail
}

// RivalCount returns how many rivals all runs have.
func RivalCount(runs []*Run) int {
	count := len(runs[0].Rivals)
	for _, t := range runs {
		count = min(count, len(t.Rivals))
	}
	return count
}

// SequenceSeconds returns how long it took every row and column to flash once. It is measured, for a
// recording made elsewhere need not have kept to its layout's rate.
func SequenceSeconds(runs []*Run, b preprocess.Band) float64 {
	var intervals []float64
	for _, t := range runs {
		for i := 1; i < len(t.Flashes); i++ {
			last, next := t.Flashes[i-1], t.Flashes[i]
			intervals = append(intervals, float64(next.Sample-last.Sample)-next.Ago+last.Ago)
		}
	}
	return stats.LowerMedian(intervals) * float64(runs[0].Layout.CycleBits()) / b.RateHz
}

// LetterShare is how much of the held-out scale is kept. Attention differs from letter to letter, so a
// few letters say less of the next than their many flashes suggest: one more is taken to have failed.
func LetterShare(runs []*Run) float64 {
	letters := 0.0
	for _, t := range runs {
		for i, k := range t.Watched {
			if k >= 0 && (i == 0 || t.Watched[i-1] != k) {
				letters++
			}
		}
	}
	return letters / (letters + 1)
}

func CheckEnough(runs []*Run, b preprocess.Band) error {
	if watched := WatchedSeconds(runs, b); watched < MinWatchedSeconds {
		return fmt.Errorf("there are %.1f s of usable signal with a known target, and training needs "+
			"%d s: use a calibration or evaluation run", watched, MinWatchedSeconds)
	}
	return nil
}
