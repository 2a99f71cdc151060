package bci2000

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"fovea/internal/record/foreign"
)

const (
	maxHeaderBytes = 4 << 20
	maxStateBytes  = 1 << 16
	firstLineBytes = 256
)

// ErrOtherFormat is the error for one of the many other kinds of file that are called .dat.
var ErrOtherFormat = errors.New("not a BCI2000 file, which starts with HeaderLen: is it the right one?")

// header is the text before the samples. Each sample is its channels' values, then the states.
type header struct {
	bytes, channels, stateBytes int
	format                      format
	states                      map[string]state
	parameters                  parameters
}

func (h *header) sampleBytes() int { return h.channels*h.format.bytes + h.stateBytes }

// state is an unsigned number in the state vector, least significant bit first. The zero state stands
// for one that the file does not have, and is always 0.
type state struct{ firstBit, bits int }

func (s state) in(vector []byte) (value int) {
	for i := range s.bits {
		at := s.firstBit + i
		value |= int(vector[at/8]>>(at%8)&1) << i
	}
	return value
}

func readHeader(file io.ReaderAt, size int64) (*header, error) {
	start := make([]byte, min(size, firstLineBytes))
	if _, err := file.ReadAt(start, 0); err != nil {
		return nil, err
	}
	line, _, _ := strings.Cut(string(start), "\n")
	h, err := parseFirstLine(line)
	if err != nil {
		return nil, err
	}
	if int64(h.bytes) > size {
		return nil, fmt.Errorf("the file ends %d bytes into its header of %d: copy it again", size, h.bytes)
	}
	text := make([]byte, h.bytes)
	if _, err := file.ReadAt(text, 0); err != nil {
		return nil, err
	}
	if !strings.HasSuffix(string(text), "\n") {
		return nil, fmt.Errorf("the header does not end at byte %d, as HeaderLen says: if it was "+
			"edited, correct that number", h.bytes)
	}
	return h, h.parseSections(string(text))
}

func parseFirstLine(line string) (*header, error) {
	fields, words := map[string]string{}, strings.Fields(strings.ReplaceAll(line, "=", " "))
	for i := 0; i+1 < len(words); i += 2 {
		fields[strings.ToLower(words[i])] = words[i+1]
	}
	if fields["headerlen"] == "" {
		return nil, ErrOtherFormat
	}
	if version := fields["bci2000v"]; version != "" && version != "1.0" && version != "1.1" {
		return nil, fmt.Errorf("line 1: the format has version %.20q, and Fovea reads 1.0 and 1.1: "+
			"export it as EDF", version)
	}
	var err error
	whole := func(name string, least, most int) int {
		text := fields[strings.ToLower(name)]
		n, notWhole := strconv.Atoi(text)
		if notWhole != nil || n < least || n > most {
			err = cmp.Or(err, fmt.Errorf("line 1: %s is %.20q, outside the limit of %d to %d",
				name, text, least, most))
		}
		return n
	}
	h := &header{
		bytes:      whole("HeaderLen", len(line)+1, maxHeaderBytes),
		channels:   whole("SourceCh", 1, foreign.MaxChannels),
		stateBytes: whole("StatevectorLen", 0, maxStateBytes), states: map[string]state{},
		parameters: parameters{},
	}
	if err != nil {
		return nil, err
	}
	h.format, err = findFormat(cmp.Or(fields["dataformat"], "int16"))
	return h, err
}

func (h *header) parseSections(text string) error {
	inStates, number := false, 0
	for line := range strings.Lines(text) {
		number++
		switch {
		case strings.HasPrefix(line, "["):
			inStates = strings.Contains(line, "State")
		case !inStates:
			h.parameters.add(line)
		case strings.TrimSpace(line) != "":
			if err := h.addState(line); err != nil {
				return fmt.Errorf("line %d: %w", number, err)
			}
		}
	}
	return nil
}

func (h *header) addState(line string) error {
	var name, initial string
	var bits, byteOffset, bitOffset uint16
	if _, err := fmt.Sscan(line, &name, &bits, &initial, &byteOffset, &bitOffset); err != nil {
		return fmt.Errorf("the state %.40q needs a length, a value, a byte and a bit", name)
	}
	s := state{8*int(byteOffset) + int(bitOffset), int(bits)}
	if s.firstBit+s.bits > 8*h.stateBytes {
		return fmt.Errorf("the state %.40q lies outside the %d bytes that StatevectorLen gives",
			name, h.stateBytes)
	}
	s.bits = min(s.bits, 31) // enough for those that are read, and never negative
	h.states[name] = s
	return nil
}
