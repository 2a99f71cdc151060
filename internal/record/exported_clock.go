package record

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"fovea/internal/record/foreign"
)

// Anchor says when one of an export's samples was taken.
type Anchor struct {
	Sample int           `json:"sample"` // from 0
	Time   time.Duration `json:"time"`   // since the first
	// Filled counts the samples after it that were never measured.
	Filled int `json:"filled,omitempty"`
}

// ExportClock converts between the times of an export, whose samples are evenly spaced, and those of
// its source. The first and the last measured sample are anchors, as are those beside a gap.
type ExportClock struct {
	RateHz  float64  `json:"rate"` // of the export
	Anchors []Anchor `json:"anchors"`
}

func (c *ExportClock) inExport(a Anchor) float64 { return float64(a.Sample) / c.RateHz }
func (c *ExportClock) inSource(a Anchor) float64 { return a.Time.Seconds() }

// ToExport converts seconds since the source's first sample.
func (c *ExportClock) ToExport(seconds float64) float64 {
	return c.convert(seconds, c.inSource, c.inExport)
}

// toSource undoes ToExport. A recording that is no export has no clock, and its times stay as they are.
func (c *ExportClock) toSource(seconds float64) float64 {
	if c == nil {
		return seconds
	}
	return c.convert(seconds, c.inExport, c.inSource)
}

func (c *ExportClock) convert(seconds float64, from, to func(Anchor) float64) float64 {
	i, _ := slices.BinarySearchFunc(c.Anchors, seconds, func(a Anchor, seconds float64) int {
		return cmp.Compare(from(a), seconds)
	})
	before, slope := c.Anchors[max(i-1, 0)], 1.0
	if i > 0 && i < len(c.Anchors) {
		slope = (to(c.Anchors[i]) - to(before)) / (from(c.Anchors[i]) - from(before))
	}
	return to(before) + slope*(seconds-from(before))
}

// spans returns the runs of measured samples, if the anchors fit a file with so many in all.
func (c *ExportClock) spans(samples int) ([]foreign.Span, error) {
	errUnfit := errors.New("its anchors do not fit the signal")
	if len(c.Anchors) == 0 || c.Anchors[0].Sample != 0 || c.Anchors[0].Time != 0 {
		return nil, errUnfit
	}
	spans, lost := make([]foreign.Span, len(c.Anchors)), 0
	for i, a := range c.Anchors {
		next, isLast := Anchor{Sample: samples, Time: a.Time + fromSeconds(1/c.RateHz)}, i+1 == len(spans)
		if !isLast {
			next = c.Anchors[i+1]
		}
		steps := next.Sample - a.Sample
		if next.Sample <= a.Sample || next.Time <= a.Time ||
			(a.Filled != 0 || isLast) && a.Filled != steps-1 {
			return nil, errUnfit
		}
		spans[i] = foreign.Span{
			Samples: steps - a.Filled, Start: a.Time.Seconds(), Lost: lost,
			Period: (next.Time - a.Time).Seconds() / float64(steps),
		}
		lost = a.Filled
		if isLast {
			spans[i].Period = 1 / c.RateHz
		}
	}
	return spans, nil
}
