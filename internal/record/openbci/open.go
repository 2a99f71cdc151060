package openbci

import (
	"fmt"
	"iter"
	"math"
	"strconv"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
)

// valuesPerRead bounds the memory that reading takes.
const valuesPerRead = 1 << 15

// Open reads a recording. Its EXG columns become the signal, and its marker column the markers.
func Open(path string) (*foreign.File, error) {
	out := &foreign.File{}
	h, err := readHeader(path, out)
	if err != nil {
		return nil, err
	}
	out.Device = strings.TrimSpace("OpenBCI " + h.board)
	if h.isBrainFlow {
		out.Device = h.board
	}
	for _, name := range h.names {
		out.Channels = append(out.Channels, foreign.Channel{Name: name, Unit: acquisition.Microvolts})
	}
	samples, err := h.readTimeline(path, out)
	if err != nil {
		return nil, err
	}
	out.RateHz, out.Values = h.rateHz, h.values(path, samples)
	return out, nil
}

// row is one sample, or else has a fault. Its slices are valid until the next.
type row struct {
	line   int
	cells  []string
	values []float64
	fault  error
}

func (h *header) rows(path string) iter.Seq2[*row, error] {
	return func(yield func(*row, error) bool) {
		r := &row{values: make([]float64, len(h.signal))}
		for l, err := range lines(path) {
			if err != nil {
				yield(nil, err)
				return
			}
			// Files that were joined have their headers between the samples.
			if l.number < h.firstLine || l.text[0] == '%' || strings.HasPrefix(l.text, "Sample Index") {
				continue
			}
			r.line, r.cells = l.number, appendCells(r.cells[:0], l.text, h.separator)
			r.fault = h.parse(r)
			if !yield(r, nil) {
				return
			}
		}
	}
}

func (h *header) parse(r *row) (err error) {
	if len(r.cells) < h.width || len(r.cells) > h.widest {
		return fmt.Errorf("it has %d cells, not %d", len(r.cells), h.width)
	}
	for c, column := range h.signal {
		if r.values[c], err = textfile.Number(r.cells[column]); err != nil {
			return err
		}
	}
	return nil
}

// timeline gathers the spans and markers of a file, row by row.
type timeline struct {
	*header
	out     *foreign.File
	packets counter

	samples, lost int
	lastStamp     float64
	odd, surplus  int // rows whose number does not fit, and markers beyond the limit
}

func (h *header) readTimeline(path string, out *foreign.File) (samples int, _ error) {
	var numbers []int
	for _, cells := range h.head {
		if len(cells) >= h.width {
			numbers = append(numbers, packetNumber(cells[h.counter]))
		}
	}
	t := timeline{header: h, out: out}
	var counts bool
	t.packets, counts = newCounter(numbers)
	if !counts && len(numbers) > 2 {
		out.Warnf("the sample index does not count packets, so lost samples go unseen")
	}
	if err := h.checkRate(path, t.packets, out); err != nil {
		return 0, err
	}
	var firstFault error
	faults := 0
	for r, err := range h.rows(path) {
		switch {
		case err != nil:
			return 0, err
		case r.fault == nil:
			t.add(r)
		default:
			faults++
			if faults == 1 {
				firstFault = fmt.Errorf("line %d: %w", r.line, r.fault)
			}
		}
	}
	if faults > t.samples/10+1 || t.samples == 0 {
		return 0, fmt.Errorf("%d of the %d rows cannot be read (%w): use the file as the GUI wrote it",
			faults, faults+t.samples, firstFault)
	}
	if faults > 0 {
		out.Warnf("rows that cannot be read are left out (%d, the first on %v)", faults, firstFault)
	}
	t.warn()
	return t.samples, nil
}

func (t *timeline) add(r *row) {
	stamp, since := 0.0, math.NaN()
	if t.stamp != absent {
		stamp = unixSeconds(r.cells[t.stamp])
	}
	if stamp != 0 && t.lastStamp != 0 {
		since = stamp - t.lastStamp
	}
	lost, isOdd := t.packets.lost(packetNumber(r.cells[t.counter]), since, t.rateHz)
	if t.samples == 0 {
		lost, isOdd = 0, false
		if stamp != 0 {
			t.out.Started = time.UnixMilli(int64(math.Round(stamp * 1000))).UTC()
		}
	}
	if isOdd {
		t.odd++
	}
	t.lost += lost
	at := float64(t.samples+t.lost) / t.rateHz
	if t.samples == 0 || lost > 0 {
		t.out.Spans = append(t.out.Spans, foreign.Span{Start: at, Period: 1 / t.rateHz, Lost: lost})
	}
	t.out.Spans[len(t.out.Spans)-1].Samples++
	t.samples, t.lastStamp = t.samples+1, stamp
	if t.marker != absent {
		t.addMarker(at, r.cells[t.marker])
	}
}

func (t *timeline) addMarker(at float64, cell string) {
	code, err := textfile.Number(cell)
	switch {
	case cell == "", err == nil && code == 0:
		return
	case len(t.out.Markers) == foreign.MaxMarkers:
		t.surplus++
		return
	case err == nil: // the GUI sends a float32, and writes it as 1.100000023841858
		cell = strconv.FormatFloat(float64(float32(code)), 'f', -1, 32)
	}
	t.out.Markers = append(t.out.Markers,
		foreign.Marker{Time: at, Kind: "marker", Text: strings.Clone(cell)})
}

func (t *timeline) warn() {
	if t.lost > 0 {
		t.out.Warnf("the signal has gaps (%d), in which about %d samples are missing",
			len(t.out.Spans)-1, t.lost)
	}
	if t.odd > 0 {
		t.out.Warnf("samples whose index repeats or does not fit are joined to the one before (%d)", t.odd)
	}
	if t.surplus > 0 {
		t.out.Warnf("markers beyond the limit of %d are left out (%d)", foreign.MaxMarkers, t.surplus)
	}
}

// values stops after so many samples, since the GUI may still be writing.
func (h *header) values(path string, samples int) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		var values []float64
		left := samples
		for r, err := range h.rows(path) {
			if err != nil {
				yield(nil, err)
				return
			}
			if r.fault != nil {
				continue
			}
			values, left = append(values, r.values...), left-1
			if left == 0 || len(values) >= valuesPerRead {
				if !yield(values, nil) || left == 0 {
					return
				}
				values = values[:0]
			}
		}
	}
}
