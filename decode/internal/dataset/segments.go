package dataset

import "fovea/decode/internal/linalg"

// Segment is a span of one run.
type Segment struct {
	*Run
	linalg.Span
}

// Segments returns the spans of one label in all runs, from a sample of each on.
func Segments(runs []*Run, label Label, first int) (all []Segment, samples int) {
	for _, r := range runs {
		for _, s := range r.Spans(label, first) {
			all, samples = append(all, Segment{r, s}), samples+s.Length()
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
			head = append(head, Segment{s.Run, linalg.Over(s.From, middle)})
		}
		if middle < s.To {
			tail = append(tail, Segment{s.Run, linalg.Over(middle, s.To)})
		}
	}
	return head, tail
}
