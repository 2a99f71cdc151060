package edf

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"time"

	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
)

// partBytes is the size of the header's fixed part, and of what each signal adds.
const partBytes = 256

// header says how the records are laid out.
type header struct {
	width         int // of a sample: 2 bytes in EDF, 3 in BDF
	started       time.Time
	equipment     string
	hasGaps       bool
	claimed       int // records, or -1
	recordSeconds float64

	signals, annotations []signal
	bytes, recordBytes   int64
}

// signal is one of the runs in every record.
type signal struct {
	label, unit string
	samples     int   // in a record
	offset      int64 // within a record
	// A value is gain × (stored without the ignored bits) + zero.
	gain, zero float64
	ignored    int32
}

// readHeader allocates 1 MiB at most, whatever the header claims.
func readHeader(file io.Reader, out *foreign.File) (*header, error) {
	fixed := make([]byte, partBytes)
	if _, err := io.ReadFull(file, fixed); err != nil {
		return nil, headerError(err)
	}
	h := &header{}
	count, err := h.parseFixed(fixed)
	if err != nil {
		return nil, err
	}
	rest := make([]byte, count*partBytes)
	if _, err := io.ReadFull(file, rest); err != nil {
		return nil, headerError(err)
	}
	for i := range count {
		// Each field comes for all signals in turn.
		field := func(at, size int) string { return text(rest[at*count+i*size:][:size]) }
		if err := h.addSignal(field, out); err != nil {
			return nil, fmt.Errorf("signal %d (%q): %w: export the recording again", i+1, field(0, 16), err)
		}
	}
	if len(h.signals) == 0 {
		return nil, errors.New("it holds only annotations: open the file with the signal")
	}
	for _, s := range h.signals {
		if !(h.recordSeconds > 0) || math.IsInf(h.rateHz(s), 0) {
			return nil, fmt.Errorf("the header gives records a length of %g s: export the recording again",
				h.recordSeconds)
		}
	}
	return h, nil
}

func headerError(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return errors.New("the file ends within its header: copy it again")
	}
	return err
}

func (h *header) parseFixed(fixed []byte) (signals int, err error) {
	switch {
	case text(fixed[:8]) == "0":
		h.width = 2
	case string(fixed[:8]) == "\xffBIOSEMI":
		h.width = 3
	default: // an eye tracker's files are called .edf too
		return 0, fmt.Errorf("it starts with %q, so it is neither EDF nor BDF: is it the right file?",
			fixed[:8])
	}
	variant := string(fixed[193:197])
	h.hasGaps, h.started = variant == "DF+D", parseStart(string(fixed[168:184]))
	if words := strings.Fields(text(fixed[88:168])); len(words) > 4 && words[0] == "Startdate" &&
		strings.HasPrefix(variant, "DF+") && words[4] != "X" {
		h.equipment = strings.ReplaceAll(decoded(words[4]), "_", " ")
	}

	var p parser
	size := p.whole("the header's size", text(fixed[184:192]))
	h.claimed = p.whole("the count of records", text(fixed[236:244]))
	h.recordSeconds = p.number("the length of a record", text(fixed[244:252]))
	signals = p.whole("the count of signals", text(fixed[252:256]))
	if p.err != nil {
		return 0, fmt.Errorf("%w: export the recording again", p.err)
	}
	if err := foreign.CheckShape(signals, 1); err != nil {
		return 0, err
	}
	h.bytes = int64(signals+1) * partBytes
	if h.bytes != int64(size) {
		return 0, fmt.Errorf("the header claims %d bytes, but its %d signals need %d: "+
			"export the recording again", size, signals, h.bytes)
	}
	return signals, nil
}

func (h *header) addSignal(field func(at, size int) string, out *foreign.File) error {
	var p parser
	s := signal{label: field(0, 16), unit: decoded(field(96, 8)), offset: h.recordBytes}
	s.samples = p.whole("the count of samples", field(216, 8))
	if p.err != nil {
		return p.err
	}
	if s.samples < 1 {
		return fmt.Errorf("it has %d samples in a record", s.samples)
	}
	h.recordBytes += int64(s.samples) * int64(h.width)
	if label := strings.ToLower(s.label); label == "edf annotations" || label == "bdf annotations" {
		h.annotations = append(h.annotations, s)
		return nil
	}
	// BioSemi keeps the triggers in the low 16 bits, and the amplifier's state above them.
	if h.width == 3 && strings.EqualFold(s.label, "status") {
		s.gain, s.ignored = 1, ^0xffff
		h.signals = append(h.signals, s)
		return nil
	}
	low := p.number("the physical minimum", field(104, 8))
	high := p.number("the physical maximum", field(112, 8))
	least := p.number("the digital minimum", field(120, 8))
	most := p.number("the digital maximum", field(128, 8))
	s.gain = (high - low) / (most - least)
	s.zero = low - s.gain*least
	// The negation also catches NaN.
	if s.gain == 0 || !(math.Abs(s.gain)+math.Abs(s.zero) < 1e20) {
		out.Warnf("channel %q has no usable range in the header: it is read as counts", s.label)
		s.gain, s.zero, s.unit = 1, 0, "counts"
	}
	h.signals = append(h.signals, s)
	return p.err
}

func (h *header) rateHz(s signal) float64 { return float64(s.samples) / h.recordSeconds }

// parser reads numbers, and keeps the first error.
type parser struct{ err error }

func (p *parser) number(what, field string) float64 {
	value, err := textfile.Number(field)
	if err != nil && p.err == nil {
		p.err = fmt.Errorf("%s is %q, not a number", what, field)
	}
	return value
}

func (p *parser) whole(what, field string) int {
	value, err := strconv.Atoi(field)
	if err != nil && p.err == nil {
		p.err = fmt.Errorf("%s is %q, not a whole number", what, field)
	}
	return value
}

// text also takes padding with zeros, which the standard forbids and writers do.
func text(field []byte) string { return strings.Trim(string(field), " \x00") }

// decoded reads a field as Windows-1252 if it is not UTF-8, as a legacy µ is not.
func decoded(field string) string {
	field, _ = textfile.DecodeField(field, nil)
	return field
}

// parseStart reads dd.mm.yyhh.mm.ss, which has no time zone, as UTC. It returns the zero time for
// anything else.
func parseStart(field string) time.Time {
	century := "20"
	if field[6:8] >= "85" {
		century = "19"
	}
	started, _ := time.Parse("02.01.200615.04.05", field[:6]+century+field[6:])
	return started
}
