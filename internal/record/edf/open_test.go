package edf

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record/foreign"
	"fovea/internal/record/recordtest"
	"fovea/internal/testutil/slow"
)

// column is a signal's header: label, unit, physical range, digital range and samples in a record.
type column [7]string

func plain(label, unit string, samples int) column {
	return column{label, unit, "-100", "100", "-100", "100", fmt.Sprint(samples)}
}

func notes() column { return column{"EDF Annotations", "", "", "", "", "", "32"} }

func pad(text string, size int, with string) string {
	return text + strings.Repeat(with, size-len(text))
}

func list(text string) string { return pad(text, 64, "\x00") }

// edf returns a file with records of half a second.
func edf(variant string, records int, data string, columns ...column) string {
	file := fmt.Sprintf("%-8s%-80s%-80s31.12.9923.59.58%-8d%-44s%-8d%-8s%-4d", "0", "X X X Jo_Bloggs",
		"Startdate 31-DEC-1999 X X Test_amp", 256*(len(columns)+1), variant, records, "0.5", len(columns))
	for _, field := range [][2]int{
		{0, 16}, {-1, 80}, {1, 8}, {2, 8}, {3, 8}, {4, 8}, {5, 8}, {-1, 80}, {6, 8}, {-1, 32},
	} {
		for _, c := range columns {
			file += pad(append([]string{""}, c[:]...)[field[0]+1], field[1], " ")
		}
	}
	return file + data
}

func words(values ...int) string {
	var data []byte
	for _, v := range values {
		data = append(data, byte(v), byte(v>>8))
	}
	return string(data)
}

func patch(file string, at int, with string) string { return file[:at] + with + file[at+len(with):] }

func write(t *testing.T, contents string) string {
	path := filepath.Join(t.TempDir(), "x.edf")
	if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func read(t *testing.T, contents string) (*foreign.File, []float64) {
	t.Helper()
	file, err := Open(write(t, contents))
	if err != nil {
		t.Fatal(err)
	}
	return file, recordtest.Values(t, file.Values)
}

func want(t *testing.T, got any, text string) {
	t.Helper()
	if fmt.Sprint(got) != text {
		t.Errorf("got  %v\nwant %s", got, text)
	}
}

func TestValuesAreScaledAndInterleaved(t *testing.T) {
	file, values := read(t, edf("", 2, words(0, 10, -32768, 32767, 5, 2, 0, -1),
		column{"Oz", "\xb5V", "10", "-10,0", "0", "10", "2"},
		column{"O1\x00\x00", "mV", "0", "65535", "-32768", "32767", "2"}))
	want(t, values, "[10 0 -10 65535 0 32768 6 32767]")
	want(t, []any{file.Channels, file.RateHz, file.Spans, file.Warnings},
		"[[{Oz µV  false} {O1 mV  false}] 4 [{4 0 0.25 0}] []]")
	want(t, file.Started.Format(time.DateTime), "1999-12-31 23:59:58")
}

func TestBDFHasThreeBytes(t *testing.T) {
	data := "\x00\x00\x80\xff\xff\x7f\xfe\xff\xff" + pad("+0\x14\x14\x00+0.25\x14go\x14", 96, "\x00")
	bdf := edf("BDF+C", 1, data, plain("Oz", "uV", 3), notes())
	file, values := read(t, patch(patch(bdf, 0, "\xffBIOSEMI"), 256+16, "B"))
	want(t, fmt.Sprintf("%.0f", values), "[-8388608 8388607 -2]")
	want(t, file.Markers, "[{0.25 0 annotation go}]")
}

func TestAChannelWithNoRangeIsReadAsCounts(t *testing.T) {
	file, values := read(t, edf("", 1, words(7, 8),
		column{"A", "uV", "0", "0", "0", "1", "1"}, column{"B", "uV", "0", "1", "5", "5", "1"}))
	want(t, []any{values, file.Channels, len(file.Warnings)},
		"[[7 8] [{A counts  false} {B counts  false}] 2]")
}

func TestAnnotationsCountFromTheFirstSample(t *testing.T) {
	file, _ := read(t, edf("EDF+C", 3,
		words(1)+list("+0.25\x14\x14\x00+1\x150.5\x14仰卧\x14+5\x14\x00-1\x14caf\xe9\x14")+list("")+
			words(2)+list("+0.75\x14\x14+0.5\x14no zero\x14")+list("+1.25\x14second\x14")+
			words(3)+list("+1.25\x14\x14\x00+1e99\x14far\x14\x00+1\x14cut")+list(""),
		plain("Oz", "uV", 1), notes(), notes()))
	want(t, file.Markers, "[{0.75 0.5 annotation 仰卧} {0.75 0.5 annotation +5} "+
		"{-1.25 0 annotation caf\xe9} {0.25 0 annotation no zero} {1 0 annotation second}]")
	want(t, []any{file.Started.Format("05.00"), file.Device, file.Spans},
		"[58.25 Test amp [{3 0 0.5 0}]]")
	want(t, file.Warnings, "[annotations that cannot be read are left out (2, the first in record 3)]")
}

func TestRecordStartsMakeGaps(t *testing.T) {
	for _, c := range []struct{ variant, starts, spans, warning string }{
		{"EDF+D", "+10 +10.5 +13 +13.51", "[{4 0 0.25 0} {4 3 0.25 8}]", "gaps (1), in which about 8"},
		{"EDF+D", "+0 +0.25 ? +1.5", "[{8 0 0.25 0}]", "one before (2, the first in record 2)"},
		{"EDF+D", "? +7.5 +8 +9", "[{6 0 0.25 0} {2 2 0.25 2}]", "one before (1, the first in record 1)"},
		{"EDF+C", "+0 +0.5 +1 +9", "[{8 0 0.25 0}]", "one before (1, the first in record 4)"},
	} {
		var data string
		for start := range strings.FieldsSeq(c.starts) {
			data += words(1, 2) + list(start+"\x14\x14")
		}
		file, _ := read(t, edf(c.variant, 4, data, plain("Oz", "uV", 2), notes()))
		want(t, file.Spans, c.spans)
		if !strings.Contains(fmt.Sprint(file.Warnings), c.warning) {
			t.Errorf("%s: got %q, want %q", c.starts, file.Warnings, c.warning)
		}
	}
}

func TestTheMainRateIsThatOfTheBrain(t *testing.T) {
	for rate, columns := range map[string][]column{
		"2": {plain("ECG", "mV", 4), plain("EMG", "uV", 4), plain("EEG Oz", "uV", 1)},
		"4": {plain("Pulse", "bpm", 3), plain("SpO2", "%", 3), plain("Oz", "uV", 2)},
		"6": {plain("A", "uV", 3), plain("B", "uV", 4), plain("C", "uV", 3)},
		"8": {plain("A", "uV", 3), plain("B", "uV", 4)},
	} {
		file, _ := read(t, edf("", 1, words(make([]int, 10)...), columns...))
		want(t, file.RateHz, rate)
	}
}

func TestEveryWholeRecordOfACutFileOpens(t *testing.T) {
	for _, claimed := range []int{3, -1, 0} {
		whole := edf("", claimed, words(1, 2, 3, 4, 5, 6), plain("Oz", "uV", 2))
		for size := 512 + 4; size <= len(whole); size++ {
			file, values := read(t, whole[:size])
			want(t, values, fmt.Sprint([]int{1, 2, 3, 4, 5, 6}[:(size-512)/4*2]))
			if isSound := claimed == 3 && size == len(whole); isSound != (len(file.Warnings) == 0) {
				t.Errorf("%d bytes, %d records claimed: warnings %q", size, claimed, file.Warnings)
			}
		}
	}
}

func TestRecordsOfAnySizeAreReadInParts(t *testing.T) {
	const total = 150_000
	for _, samples := range []int{3, total} {
		var data []int
		var expected []float64
		for first := 0; first < total; first += samples {
			for _, sign := range []int{1, -1} {
				for i := range samples {
					data = append(data, sign*((first+i)%9973))
				}
			}
		}
		for n := range total {
			expected = append(expected, float64(n%9973), -float64(n%9973))
		}
		file, values := read(t, edf("", total/samples, words(data...),
			plain("A", "uV", samples), plain("B", "uV", samples)))
		if !slices.Equal(values, expected) {
			t.Errorf("records of %d samples give other values", samples)
		}
		for part, err := range file.Values {
			if err != nil || len(part) > valuesPerRead {
				t.Fatalf("%d values are held at once: %v", len(part), err)
			}
		}
	}
}

func TestBadFilesAreRefusedWithTheCause(t *testing.T) {
	good := edf("", 1, words(1), plain("Oz", "uV", 1))
	for cause, contents := range map[string]string{
		"neither EDF nor BDF":                         patch(good, 0, "SR_RESEARCH"),
		"ends within its header":                      good[:300],
		"0 bytes into its first record of 2":          good[:512],
		"first record of 199999998":                   patch(good, 472, "99999999"),
		"9999 channels are outside the limit":         patch(good, 252, "9999"),
		"claims 768 bytes":                            patch(good, 184, "768"),
		`the count of records is "many"`:              patch(good, 236, "many"),
		"a length of 0 s":                             patch(good, 244, "0  "),
		"Hz is outside the limit":                     patch(good, 244, "1e-9"),
		`signal 1 ("Oz"): it has -1 samples`:          patch(good, 472, "-1"),
		`the physical minimum is "NaN", not a number`: patch(good, 360, "NaN "),
		"only annotations":                            edf("EDF+C", 1, list(""), notes()),
	} {
		if _, err := Open(write(t, contents)); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestSpansCoverTheValuesWhateverTheDamage(t *testing.T) {
	slow.Test(t)
	good := edf("EDF+D", 2, words(1, 2, 3)+list("+0\x14\x14")+words(4, 5, 6)+list("+2\x14\x14a\x14"),
		plain("Oz", "uV", 2), plain("Pulse", "bpm", 1), notes())
	random, path := rand.New(rand.NewPCG(1, 2)), write(t, "")
	for range 2000 {
		damaged := []byte(good)
		for range 4 {
			damaged[random.IntN(len(damaged))] = "0129-+.e \x00\x14\x15\xff"[random.IntN(13)]
		}
		if err := os.WriteFile(path, damaged, 0o600); err != nil {
			t.Fatal(err)
		}
		file, err := Open(path)
		if err != nil {
			continue
		}
		left := 0
		for _, span := range file.Spans {
			left += span.Samples * len(file.Channels)
		}
		for values, err := range file.Values {
			if err != nil {
				t.Fatalf("%q: %v", damaged, err)
			}
			left -= len(values)
		}
		if left != 0 {
			t.Fatalf("%q: %d values are not accounted for", damaged, left)
		}
	}
}
