package edf

import (
	"fmt"
	"io"
	"math"
	"time"

	"fovea/internal/record/foreign"
)

const (
	maxAnnotationBytes = 64 << 20 // in one run, and in all texts together
	// stampSeconds is how coarsely a writer may round the starts of records.
	stampSeconds = 0.001
)

// timeline gathers the spans and markers of a file, record by record.
type timeline struct {
	out     *foreign.File
	hasGaps bool
	samples int // in a record

	origin    float64 // the first sample's time on the annotations' clock
	hasOrigin bool
	textBytes int

	unread, surplus, misplaced tally
}

// tally counts a fault, and keeps the record that it was first seen in.
type tally struct{ count, record int }

func (t *tally) add(record int) {
	t.count++
	if t.count == 1 {
		t.record = record + 1
	}
}

func (h *header) readTimeline(file io.ReaderAt, records, samples int, out *foreign.File) error {
	out.Spans = []foreign.Span{{Period: h.recordSeconds / float64(samples)}}
	if len(h.annotations) == 0 {
		out.Spans[0].Samples = records * samples
		if h.hasGaps {
			out.Warnf("the file is marked as having gaps, but no annotations say where: it is read without")
		}
		return nil
	}
	in, t := reader{header: h, file: file}, timeline{out: out, hasGaps: h.hasGaps, samples: samples}
	for record := range records {
		start := math.NaN()
		for i, s := range h.annotations {
			if s.samples*h.width > maxAnnotationBytes {
				return fmt.Errorf("a record's annotations take %d bytes, over the limit of %d MiB: "+
					"export the recording again", s.samples*h.width, maxAnnotationBytes>>20)
			}
			run, err := in.run(record, s, 0, s.samples)
			if err != nil {
				return err
			}
			stamp := t.addMarkers(record, run)
			if i == 0 {
				start = stamp
			}
		}
		t.addRecord(record, start)
	}
	t.finish()
	return nil
}

// addMarkers returns the start that the run gives its record, or NaN.
func (t *timeline) addMarkers(record int, run []byte) (start float64) {
	start, isFirst := math.NaN(), true
	for a, ok := range annotations(run) {
		switch {
		case !ok:
			t.unread.add(record)
		case a.text == "":
			if isFirst {
				start = a.onset
			}
		case len(t.out.Markers) >= foreign.MaxMarkers || t.textBytes+len(a.text) > maxAnnotationBytes:
			t.surplus.add(record)
		default:
			t.textBytes += len(a.text)
			marker := foreign.Marker{Time: a.onset, Duration: a.duration, Kind: "annotation", Text: a.text}
			t.out.Markers = append(t.out.Markers, marker)
		}
		isFirst = false
	}
	return start
}

// addRecord joins a record to the one before, unless it starts later in a file that may have gaps.
func (t *timeline) addRecord(record int, start float64) {
	span := &t.out.Spans[len(t.out.Spans)-1]
	due := span.Start + float64(span.Samples)*span.Period
	if !t.hasOrigin && !math.IsNaN(start) {
		t.origin, t.hasOrigin = start-due, true
	}
	late, slack := start-t.origin-due, max(span.Period/2, stampSeconds)
	if t.hasGaps && late > slack {
		t.out.Spans = append(t.out.Spans, foreign.Span{
			Samples: t.samples, Start: due + late, Period: span.Period,
			Lost: int(math.Round(late / span.Period)),
		})
		return
	}
	if math.Abs(late) > slack || t.hasGaps && math.IsNaN(start) {
		t.misplaced.add(record)
	}
	span.Samples += t.samples
}

func (t *timeline) finish() {
	out := t.out
	for i := range out.Markers {
		out.Markers[i].Time -= t.origin
	}
	if !out.Started.IsZero() {
		out.Started = out.Started.Add(time.Duration(math.Round(t.origin * float64(time.Second))))
	}
	lost := 0
	for _, span := range out.Spans {
		lost += span.Lost
	}
	if lost > 0 {
		out.Warnf("the signal has gaps (%d), in which about %d samples are missing", len(out.Spans)-1, lost)
	}
	warn := func(fault tally, what string) {
		if fault.count > 0 {
			out.Warnf("%s (%d, the first in record %d)", what, fault.count, fault.record)
		}
	}
	warn(t.unread, "annotations that cannot be read are left out")
	warn(t.surplus, fmt.Sprintf("annotations beyond the limit of %d or %d MiB are left out",
		foreign.MaxMarkers, maxAnnotationBytes>>20))
	warn(t.misplaced, "records whose start is missing or does not fit are joined to the one before")
}
