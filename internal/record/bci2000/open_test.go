package bci2000_test

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record"
)

// StimulusCode crosses from the first byte of the state vector into the second.
const (
	states = `[ State Vector Definition ]
Running 1 1 0 0
PhaseInSequence 2 0 0 1
StimulusType 1 0 0 3
StimulusCode 8 0 0 6
`
	signal = `[ Parameter Definition ]
Source int SamplingRate= 0.1kHz 256 1 % // a = sign in a comment
Source list ChannelNames= 2 C%20z %B5%%
Source floatlist SourceChOffset= 2 0 10 0 % %
Filtering floatlist SourceChGain= { a b } 0.5 2mV
Storage string StorageTime= Thu%20Mar%2005%2011:56:24%202009
`
)

// sample is the state vector of one sample. Sample n has the values n and -n.
type sample struct{ code, kind, phase int }

// encode returns a file. An empty format makes it version 1.0.
func encode(format, sections string, samples []sample) []byte {
	text := "HeaderLen= LENGTH SourceCh= 2 StatevectorLen= 2\n"
	if format != "" {
		text = "BCI2000V= 1.1 " + strings.TrimSpace(text) + " DataFormat= " + format + "\n"
	}
	text = strings.ReplaceAll(text+sections+"\n", "\n", "\r\n")
	data := []byte(strings.Replace(text, "LENGTH", fmt.Sprintf("%6d", len(text)), 1))
	order := binary.LittleEndian
	for n, s := range samples {
		for _, value := range []int{n, -n} {
			switch format {
			case "int32":
				data = order.AppendUint32(data, uint32(value))
			case "float32":
				data = order.AppendUint32(data, math.Float32bits(float32(value)))
			default:
				data = order.AppendUint16(data, uint16(value))
			}
		}
		data = order.AppendUint16(data, uint16(1|s.phase<<1|s.kind<<3|s.code<<6))
	}
	return data
}

func open(t *testing.T, data []byte) (*record.Recording, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.dat")
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return record.Open(path)
}

func mustOpen(t *testing.T, data []byte) *record.Recording {
	t.Helper()
	r, err := open(t, data)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func want(t *testing.T, what string, got any, text string) {
	t.Helper()
	if fmt.Sprint(got) != text {
		t.Errorf("%s: got %v, want %s", what, got, text)
	}
}

func wantWarning(t *testing.T, r *record.Recording, part string) {
	t.Helper()
	if all := strings.Join(r.Warnings, "\n"); !strings.Contains(all, part) || part == "" && all != "" {
		t.Errorf("got the warnings %q, want %q", all, part)
	}
}

func TestEveryFormatGivesMicrovolts(t *testing.T) {
	const samples = 30_000 // more than one read
	for _, format := range []string{"", "int16", "int32", "float32"} {
		r := mustOpen(t, encode(format, states+signal, make([]sample, samples)))
		want(t, "channels", r.Info.Channels[0].Name+"|"+r.Info.Channels[1].Name, "C z|µ%")
		want(t, "timing", fmt.Sprint(r.Info.RateHz, r.Duration), "100 5m0s")
		want(t, "start", r.Started.Format(time.DateTime), "2009-03-05 11:56:24")
		wantWarning(t, r, "")
		var got, expected []float32
		for block, err := range r.Blocks() {
			if err != nil {
				t.Fatal(err)
			}
			got = append(got, block.Samples...)
		}
		for n := range samples {
			expected = append(expected, float32(n)/2, float32((-n-10)*2000))
		}
		if !slices.Equal(got, expected) {
			t.Errorf("format %q: the values differ", format)
		}
	}
}

func TestBadHeadersAreRefused(t *testing.T) {
	good := string(encode("int16", states+signal, make([]sample, 3)))
	for _, c := range [][3]string{
		{"HeaderLen", "Something", "not a BCI2000 file"},
		{"V= 1.1", "V= 3.0", `version "3.0"`},
		{"HeaderLen=    ", "HeaderLen= 999999", "limit of"},
		{"SourceCh= 2", "SourceCh= 1000000000", "limit of 1 to 4096"},
		{"int16", "int24", `DataFormat "int24"`},
		{"8 0 0 6", "8 0 1 6", `line 6: the state "StimulusCode" lies outside`},
		{"8 0 0 6", "8 0 x 6", "line 6"},
		{"0.1kHz", "fast  ", `SamplingRate has "fast"`},
		{"0.1kHz", "0     ", "a rate of 0 Hz"},
		{"a comment", "a longer comment", "if it was edited"},
	} {
		_, err := open(t, []byte(strings.Replace(good, c[0], c[1], 1)))
		if err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("with %q: got the error %v, want one with %q", c[1], err, c[2])
		}
	}
}

func TestWithoutGainsTheSignalIsInCounts(t *testing.T) {
	r := mustOpen(t, encode("", states+strings.Replace(signal, "2mV", "auto", 1), make([]sample, 3)))
	wantWarning(t, r, `SourceChGain has "auto"`)
	want(t, "unit", r.Info.Channels[0].Unit, "counts")
}

func TestACutFileKeepsItsWholeSamples(t *testing.T) {
	samples := spelling(true, true, 1)[45:75]
	data := encode("", states+signal+speller, samples)
	header := len(data) - 6*len(samples)
	for size := range data {
		r, err := open(t, data[:size])
		if (err == nil) != (size >= header+6) {
			t.Fatalf("cut to %d bytes, with a header of %d: got the error %v", size, header, err)
		}
		if err == nil && r.Samples != (size-header)/6 {
			t.Fatalf("cut to %d bytes: got %d samples", size, r.Samples)
		}
	}
}

func TestBrainVisionDataPointsToItsHeader(t *testing.T) {
	folder := t.TempDir()
	for _, name := range []string{"x.dat", "x.vhdr"} {
		if err := os.WriteFile(filepath.Join(folder, name), make([]byte, 8), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := record.Open(filepath.Join(folder, "x.dat")); !strings.Contains(fmt.Sprint(err),
		"x.vhdr") {
		t.Errorf("got the error %v", err)
	}
}
