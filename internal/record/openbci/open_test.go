package openbci

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"fovea/internal/record/foreign"
	"fovea/internal/record/recordtest"
)

const (
	version4 = `%OpenBCI Raw EEG Data
%Number of channels = 2
%Sample Rate = 250.0 Hz
%First Column = SampleIndex
%Last Column = Timestamp
254, 1.50, -2.25, 0.040, 0.420, 0.238, 12:00:53.329, 1557936053329
255, 3.50, -4.25, 0.000, 0.000, 0.000, 12:00:53.336, 1557936053336
1, 5.50, -6.25, 0.000, 0.000, 0.000, 12:00:53.336, 1557936053336
2, 7.50, -8.25, 0.000, 0.000, 0.000, 12:00:53.343, 1557936053343
`
	names = "Sample Index, EXG Channel 0, EXG Channel 1, Accel Channel 0, Timestamp, Marker Channel, " +
		"Timestamp (Formatted)\n"
	title    = "%OpenBCI Raw EXG Data\n%Number of channels = 2\n%Sample Rate = 250 Hz\n"
	version6 = title + "%Board = OpenBCI_GUI$BoardCytonSerial\n" + names +
		`254.0, 1.5, -2.25, 0.04, 1.557936053329E9, 0.0, 2019-05-15 12:00:53.329
255.0, 3.5, -4.25, 0.04, 1.557936053336E9, 0.0, 2019-05-15 12:00:53.336
1.0, 5.5, -6.25, 0.04, 1.557936053336E9, 1.100000023841858, 2019-05-15 12:00:53.336
2.0, 7.5, -8.25, 0.04, 1.557936053343E9, 0.0, 2019-05-15 12:00:53.343
`
)

func open(t *testing.T, text string) (*foreign.File, []float64, error) {
	path := filepath.Join(t.TempDir(), "x.txt")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := Open(path)
	if err != nil {
		return nil, nil, err
	}
	return file, recordtest.Values(t, file.Values), nil
}

func TestVersionsAndSpellings(t *testing.T) {
	edit := func(text string, pairs ...string) string {
		return strings.NewReplacer(pairs...).Replace(text)
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(version6)
	for name, text := range map[string]string{
		"4":                     version4,
		"4 with decimal commas": edit(version4, ".", ","),
		"5":                     edit(version6, "Raw EXG", "Raw EEG", "Marker Channel", "Other"),
		"6":                     version6,
		"6 in milliseconds":     edit(version6, "1.557936053", "1557936053", "E9", ""),
		"6 with zero names":     edit(version6, names, "0,0,0,0,0,0,0\n"),
		"6 from Windows":        "\ufeff" + edit(version6, "\n", "\r\n"),
		"6 with CR":             edit(version6, "\n", "\r"),
		"6 in UTF-16":           utf16,
		"6 from a spreadsheet":  edit(version6, ", ", ";", ".", ",", "\n", ";;\n;;;\n"),
		"6 quoted":              `"` + edit(version6, ", ", `","`, ".", ",", "\n", "\"\n\""),
		"6 cut in a row":        version6 + "3.0, 9.5, -1",
		"6 after a power cut":   version6 + "\x00\x00\x00",
	} {
		file, values, err := open(t, text)
		if err != nil {
			t.Errorf("%s: %v", name, err)
			continue
		}
		got := fmt.Sprint(file.Started, file.RateHz, file.Channels, values, file.Spans, file.Markers)
		want := "2019-05-15 16:00:53.329 +0000 UTC 250 " +
			"[{EXG Channel 0 µV  false} {EXG Channel 1 µV  false}] " +
			"[1.5 -2.25 3.5 -4.25 5.5 -6.25 7.5 -8.25] [{2 0 0.004 0} {2 0.012 0.004 1}] "
		want += map[bool]string{true: "[]", false: "[{0.012 0 marker 1.1}]"}[name[0] == '4']
		if got != want {
			t.Errorf("%s:\n got %s\nwant %s", name, got, want)
		}
	}
}

func TestGapsComeFromEachBoardsCounter(t *testing.T) {
	for board, number := range map[string]func(i int) int{
		"Cyton":             func(i int) int { return i % 256 },
		"Daisy":             func(i int) int { return (2*i + 1) % 256 },
		"Daisy over Wi-Fi":  func(i int) int { return 2 * i % 256 },
		"Ganglion, GUI 4":   func(i int) int { return i % 201 },
		"Ganglion 2":        func(i int) int { return (i%201 + 1) / 2 },
		"Ganglion 2, still": func(i int) int { return (i%201+1)/2 + 100*min(1, i%201) },
		"Ganglion 3":        func(i int) int { return (i + 1) / 2 % 100 },
		"Ganglion 3, still": func(i int) int { return 100 + (i+1)/2%100 },
		"converted":         func(i int) int { return i + 1 },
	} {
		var text strings.Builder
		for i := range 3000 {
			// Four samples are lost, and later some seconds. The host takes them in bursts, and once stalls.
			if i >= 101 && i < 105 || i >= 1200 && i < 2011 {
				continue
			}
			arrival := (i/30 + 1) * 30
			if i >= 2200 && i < 2700 {
				arrival = 2700
			}
			fmt.Fprintf(&text, "%d, 1, 2, 0, %d, 0, x\n", number(i), 1557936053000+4*arrival)
		}
		file, _, err := open(t, title+names+text.String())
		if err != nil {
			t.Fatal(err)
		}
		var got []int
		for _, span := range file.Spans {
			got = append(got, span.Lost, span.Samples)
		}
		if want := []int{0, 101, 4, 1095, 811, 989}; !slices.Equal(got, want) {
			t.Errorf("%s: lost and kept %v, want %v", board, got, want)
		}
	}
}

func TestDoubtsAreWarnedOf(t *testing.T) {
	rows := func(numbers ...int) (text string) {
		for _, number := range numbers {
			text += fmt.Sprintf("%d, 1, 2, 3, 4, 0, 0, 0\n", number)
		}
		return "%Sample Rate = 200 Hz\n" + text
	}
	for want, text := range map[string]string{
		"it is taken to be 4":        rows(0, 1),
		"index repeats":              rows(0, 1, 2, 2, 3, 4, 5),
		"does not count packets":     rows(9, 9, 9, 9, 9, 9, 9),
		`line 4: "?" is not`:         rows(0, 1) + "2, ?, 2, 3, 4, 0, 0, 0",
		"claims 8 channels, but 2":   strings.Replace(version6, "= 2", "= 8", 1),
		"line 10: it has 3 cells, n": version6 + "3.0, 9.5, -1",
	} {
		if file, _, err := open(t, text); err != nil || !strings.Contains(fmt.Sprint(file.Warnings), want) {
			t.Errorf("got %+v, %v; want a warning with %q", file, err, want)
		}
	}
}

func TestOtherTextIsRefused(t *testing.T) {
	for want, text := range map[string]string{
		"OpenBCI-RAW-":             "0.000000\t61379.360000\t49492.890000\n",
		"before its first sample":  title + names,
		"0 Hz is outside":          strings.Replace(version6, "250", "0", 1),
		"under 7 column names":     strings.NewReplacer(", ", ",", ".", ",").Replace(version6),
		"too few for the header's": strings.Replace(version4, "= 2", "= 16", 1),
		"4 of the 4 rows":          strings.ReplaceAll(version6, ".25", " µV"),
		"line 10 is longer":        version6 + strings.Repeat("1", maxLineBytes+1),
	} {
		if _, _, err := open(t, text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
