package brainvision

import (
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record/foreign"
	"fovea/internal/record/recordtest"
)

const (
	headerText = `Brain Vision Data Exchange Header File Version 1.0
; NumberOfChannels=9
[Common Infos]
DataFile=x.eeg
MarkerFile=x.vmrk
DataFormat=BINARY
DataOrientation=MULTIPLEXED
NumberOfChannels=2
SamplingInterval=3906.25
[Binary Infos]
BinaryFormat=INT_16
[Channel Infos]
Ch1=O1\1a,,0.5,µV
Ch2=O2
[Comment]
Ch3=free text
`
	markerText = `Brain Vision Data Exchange Marker File, Version 1.0
[Marker Infos]
Mk1=New Segment,,1,1,0,20240229131415250000
Mk2=Comment,left\1 then right,129,1,0
`
)

var plain = []int16{2, -1, 4, -2, 6, -3}

// open writes a recording, with pairs of edits to its text, and reads it whole.
func open(t *testing.T, stored any, edits ...string) (*foreign.File, []float64, error) {
	data, err := binary.Append(nil, binary.LittleEndian, stored)
	if err != nil {
		t.Fatal(err)
	}
	folder, edit := t.TempDir(), strings.NewReplacer(edits...).Replace
	for name, text := range map[string]string{
		"x.vhdr": edit(headerText), "x.vmrk": edit(markerText), "x.eeg": string(data),
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	file, err := Open(filepath.Join(folder, "x.vhdr"))
	if err != nil {
		return nil, nil, err
	}
	return file, recordtest.Values(t, file.Values), nil
}

func TestLayoutsAndSpellings(t *testing.T) {
	for _, c := range []struct {
		name    string
		stored  any
		edits   []string
		warning string
	}{
		{"plain", plain, nil, ""},
		{"float", []float32{2, -1, 4, -2, 6, -3}, []string{"INT_16", "IEEE_FLOAT_32"}, ""},
		{"int32", []int32{2, -1, 4, -2, 6, -3}, []string{"INT_16", "INT_32"}, ""},
		{"big-endian", []byte{0, 2, 255, 255, 0, 4, 255, 254, 0, 6, 255, 253},
			[]string{"INT_16", "INT_16\nUseBigEndianOrder=YES"}, ""},
		{"vectorised", []int16{2, 4, 6, -1, -2, -3}, []string{"MULTIPLEXED", "VECTORIZED"}, ""},
		{"Latin-1 and CRLF", plain, []string{"µ", "\xb5", "\n", "\r\n"}, ""},
		{"letter case", plain, []string{"Common Infos", "common infos", "DataFile=x", "datafile = X"}, ""},
		{"decimal commas", plain, []string{"0.5", "0,5", "3906.25", "3906,25"}, ""},
		{"a path", plain, []string{"x.eeg", `"C:\data\$b.eeg"`}, ""},
		{"renamed", plain, []string{"x.eeg", "old.eeg"}, "x.eeg is read instead"},
		{"cut inside a sample", append(plain[:6:6], 8), nil, "last 2 bytes"},
		{"cut between samples", plain, []string{"BINARY", "BINARY\nDataPoints=9"}, "claims 9 samples"},
		{"a bad marker", plain, []string{"Mk2", "Mk9=a,b,c\nMk2"}, "x.vmrk: line 4: Mk9"},
	} {
		file, values, err := open(t, c.stored, c.edits...)
		if err != nil {
			t.Errorf("%s: %v", c.name, err)
			continue
		}
		got := fmt.Sprint(file.RateHz, file.Channels, values, file.Markers)
		const want = "256 [{O1,a µV  false} {O2   false}] [1 -1 2 -2 3 -3] " +
			"[{0 0 New Segment } {0.5 0 Comment left, then right}]"
		if got != want || !file.Started.Equal(time.Date(2024, 2, 29, 13, 14, 15, 25e7, time.UTC)) {
			t.Errorf("%s: got %s, started %v", c.name, got, file.Started)
		}
		warnings := strings.Join(file.Warnings, "\n")
		if !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: got warnings %q, want %q", c.name, warnings, c.warning)
		}
	}
}

func TestSignalLongerThanOneRead(t *testing.T) {
	const samples = valuesPerRead + 3
	multiplexed, vectorised := make([]int32, 2*samples), make([]int32, 2*samples)
	var want []float64
	for i := range int32(samples) {
		multiplexed[2*i], multiplexed[2*i+1], vectorised[i], vectorised[samples+i] = 2*i, -i, 2*i, -i
		want = append(want, float64(i), float64(-i))
	}
	files := map[string]any{"MULTIPLEXED": multiplexed, "VECTORIZED": vectorised}
	for orientation, stored := range files {
		_, got, err := open(t, stored, "MULTIPLEXED", orientation, "INT_16", "INT_32")
		if err != nil || !slices.Equal(got, want) {
			t.Errorf("%s: got %d values, %v", orientation, len(got), err)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{"Channels=2", "Channels=1000000000", "line 8: NumberOfChannels: 1000000000 channels are " +
			"outside the limit of 1 to 4096"},
		{"Channels=2", "Channels=3", "has no Ch3"},
		{"Channels=2", "Channels=1", "line 14: Ch2: NumberOfChannels is only 1"},
		{"3906.25", "0", "line 9: SamplingInterval: a rate of +Inf Hz"},
		{"SamplingInterval=3906.25", "", "[Common Infos] has no SamplingInterval"},
		{"BINARY", "ZIP", "export the recording as BINARY"},
		{"BINARY", "ASCII", "is not a number"},
		{"BinaryFormat", "SegmentHeaderSize=8\nBinaryFormat", "bytes between the samples"},
		{"BinaryFormat", "DataOffset=999\nBinaryFormat", "shorter than the header's DataOffset"},
		{"INT_16", "INT_24", "line 11: BinaryFormat"},
		{"0.5", "half", `line 13: Ch1: the resolution "half" is not a number`},
		{"Header File", "Marker File", "is it the right file?"},
		{"MULTIPLEXED", "VECTORIZED\nDataPoints=4", "last channels are missing"},
		{"[Comment]", strings.Repeat(" ", maxHeaderBytes), "limit of 4 MiB"},
	} {
		if _, _, err := open(t, plain, c.from, c.to); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestTextAndMarginsGiveTheSameSamples(t *testing.T) {
	text := func(keys string, more ...string) []string {
		return append(more, "=BINARY", "=ASCII", "[Binary Infos]\nBinaryFormat=INT_16",
			"[ASCII Infos]\n"+keys)
	}
	for name, c := range map[string]struct {
		stored any
		edits  []string
	}{
		"rows":            {[]byte("2 -1\n4 -2\n6 -3"), text("")},
		"commas between":  {[]byte("2.0,-1\n4,-2\n6,-3e0\n\n"), text("DecimalSymbol=.")},
		"cut in a sample": {[]byte("2 -1\n4 -2\n6 -3\n8"), text("")},
		"titles and times": {[]byte("t O1 O2\r\n0,0\t2,0\t-1,0\r\n0,1\t4,0\t-2\r\n0,2\t6\t-3\r\n"),
			text("DecimalSymbol=,\nSkipLines=1\nSkipColumns=1")},
		"long lines, one a channel": {[]byte(
			"O1,a 2 4" + strings.Repeat(" ", 1<<17) + "6 \nEEG O2 -1 -2 -3\n",
		),
			text("DecimalSymbol=,\nSkipColumns=1", "MULTIPLEXED", "VECTORIZED", "Ch2=O2", "Ch2=EEG O2")},
		"margins": {[]int16{9, 9, 9, 2, -1, 4, -2, 6, -3, 9, 9},
			[]string{"INT_16", "INT_16\nDataOffset=6\nTrailerSize=4"}},
		"an offset before channels": {[]int16{9, 2, 4, 6, -1, -2, -3},
			[]string{"INT_16", "INT_16\nDataOffset=2", "MULTIPLEXED", "VECTORIZED"}},
	} {
		file, values, err := open(t, c.stored, c.edits...)
		if err != nil || fmt.Sprint(values) != "[1 -1 2 -2 3 -3]" || file.Spans[0].Samples != 3 {
			t.Errorf("%s: got %v, %v", name, values, err)
		}
	}
	for stored, orientation := range map[string]string{
		"0 2 -1\n1 4 -2": "MULTIPLEXED", "2\n4 -2": "MULTIPLEXED",
		"2 4 6\n-1 -2": "VECTORIZED", "2 4 6": "VECTORIZED",
	} {
		_, _, err := open(t, []byte(stored), text("", "MULTIPLEXED", orientation)...)
		if err == nil || !strings.Contains(err.Error(), "each of the 2 channels") {
			t.Errorf("%q: got %v", stored, err)
		}
	}
}

func TestARenamedRecordingKeepsItsOwnFiles(t *testing.T) {
	for _, c := range []struct{ link, files, want, warning string }{
		{"old.eeg", "new.eeg old.eeg old.vhdr", "new.eeg", "new.eeg is read instead"},
		{"old.dat", "new.dat old.dat", "new.dat", "new.dat is read instead"},
		{"old.txt", "new.txt", "new.txt", "is missing"},
		{"old.eeg", "new.seg", "new.seg", "is missing"},
		{"old.eeg", "old.eeg old.vhdr", "old.eeg", "may be another recording's"},
		{"raw.eeg", "raw.eeg", "raw.eeg", ""},
		{"new.dat", "new.dat new.eeg", "new.dat", ""},
	} {
		folder := t.TempDir()
		for name := range strings.FieldsSeq(c.files) {
			if err := os.WriteFile(filepath.Join(folder, name), nil, 0o600); err != nil {
				t.Fatal(err)
			}
		}
		var out foreign.File
		got, err := follow(filepath.Join(folder, "new.vhdr"), entry{value: c.link}, &out, ".eeg", ".seg")
		warned := strings.Join(out.Warnings, "")
		if err != nil || filepath.Base(got) != c.want || !strings.Contains(warned, c.warning) ||
			c.warning == "" && warned != "" {
			t.Errorf("%+v: got %s, %q, %v", c, got, warned, err)
		}
	}
}
