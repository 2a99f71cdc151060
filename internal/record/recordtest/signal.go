package recordtest

import (
	"bufio"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

// Signal is a recording to be written.
type Signal struct {
	Names           []string
	RateHz, Seconds int
	Value           func(sample, channel int) float32 // in µV, within ±3276
	Periods         []Period
	// LostSecond, unless 0, is left out by the formats that can have gaps.
	LostSecond int
}

// Period is flicker from one sample up to another. Formats without text give the code in place of the
// target, and end it with StopCode.
type Period struct {
	From, To int
	Target   string
	Code     int
}

// StopCode marks the end of a period.
const StopCode = 99

// Format is one program's way of writing.
type Format struct {
	Name, Extension string
	write           func(s Signal, path string) error
}

// Formats returns them all.
func Formats() []Format {
	return []Format{
		{"EDF+D", ".edf", Signal.writeEDF}, {"BDF", ".bdf", Signal.writeBDF},
		{"BrainVision", ".vhdr", Signal.writeBrainVision}, {"XDF", ".xdf", Signal.writeXDF},
		{"BCI2000", ".dat", Signal.writeBCI2000}, {"OpenBCI", ".txt", Signal.writeOpenBCI},
	}
}

// Write writes the signal to a temporary folder, and returns the file to open.
func (f Format) Write(tb testing.TB, s Signal) string {
	tb.Helper()
	path := filepath.Join(tb.TempDir(), "x"+f.Extension)
	if err := f.write(s, path); err != nil {
		tb.Fatal(err)
	}
	return path
}

// create calls fill for each second that is kept, between the head and nothing else.
func (s Signal) create(path, head string, canLose bool, fill func(dst []byte, second int) []byte,
) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	out, data := bufio.NewWriterSize(file, 1<<20), []byte(head)
	for second := range s.Seconds {
		if !canLose || second == 0 || second != s.LostSecond {
			data = fill(data, second)
			_, _ = out.Write(data) // Flush returns the error
			data = data[:0]
		}
	}
	return errors.Join(out.Flush(), file.Close())
}

type mark struct {
	sample, code int
	text         string
}

func (s Signal) marks(from, to int) (marks []mark) {
	for _, p := range s.Periods {
		marks = append(marks, mark{p.From, p.Code, "flicker/start/" + p.Target},
			mark{p.To, StopCode, "flicker/stop"})
	}
	return slices.DeleteFunc(marks, func(m mark) bool { return m.sample < from || m.sample >= to })
}

// pulses returns a code for each sample of a second. A start takes the place of a stop.
func (s Signal) pulses(second int) []int {
	codes := make([]int, s.RateHz)
	for _, m := range s.marks(second*s.RateHz, (second+1)*s.RateHz) {
		codes[m.sample%s.RateHz] = m.code
	}
	return codes
}
