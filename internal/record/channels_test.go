package record

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/record/recordtest"
)

// writeSized writes 2 s of BrainVision channels, as "NAME,,RESOLUTION,UNIT", that alternate between ±1.
func writeSized(t *testing.T, folder, stem string, channels ...string) string {
	var values []float32
	for i := range 200 * len(channels) {
		values = append(values, float32(i/len(channels)%2*2-1))
	}
	data, err := binary.Append(nil, binary.LittleEndian, values)
	check(t, err)
	writeFile(t, folder, stem+".eeg", data)
	header := fmt.Sprintf("BrainVision Data Exchange Header File\n[Common Infos]\nDataFile=$b.eeg\n"+
		"NumberOfChannels=%d\nSamplingInterval=10000\n[Binary Infos]\nBinaryFormat=IEEE_FLOAT_32\n"+
		"[Channel Infos]\n", len(channels))
	for c, channel := range channels {
		header += fmt.Sprintf("Ch%d=%s\n", c+1, channel)
	}
	return writeFile(t, folder, stem+".vhdr", []byte(header))
}

func describe(t *testing.T, o Options, path string) Description {
	t.Helper()
	r, err := o.Open(path)
	check(t, err)
	d, err := r.Describe()
	check(t, err)
	return d
}

func TestAUnitIsPutRightOrNamed(t *testing.T) {
	for _, c := range []struct {
		channels, listed string
		want             float64
		warning          string
	}{
		{"Oz,,20,\x83\xcaV", "", 20, ""}, {"Oz,,20,", "V", 20, ""}, {"Oz,,20,µV", "V", 20, ""},
		{"Oz,,2e-5,", "", 20, "with no unit"}, {"Oz,,2e-5,µV", "", 20, "multiplied by 1e+06"},
		{"Oz,,0.02,uV", "", 20, "multiplied by 1000"}, {"Oz,,20,V", "", 20, "multiplied by 1e-06"},
		{"Oz,,20,mV", "", 20000, "too large for EEG"}, {"Oz,,20,mV", "uV", 20, "fits the signal better"},
		{"Oz,,20,xyz", "", 20, `"xyz" of Oz is not a known voltage`}, {"Oz,,0.02,xyz", "mV", 20, ""},
		{"square,,5,V", "", 5e6, "too large"}, {"Oz,,20,uV O1,,0.01,uV O2,,0.02,uV", "", 20, ""},
		{"ECG,,1e-3, Oz,,2e-5,", "", 1000, "with no unit"},
	} {
		folder := t.TempDir()
		if c.listed != "" {
			writeFile(t, folder, "x_channels.tsv", []byte("name\tunits\nOz\t"+c.listed))
		}
		d := describe(t, Options{}, writeSized(t, folder, "x", strings.Fields(c.channels)...))
		warned := strings.Join(d.Warnings, "")
		if math.Abs(d.Channels[0].SD/c.want-1) > 1e-6 || !strings.Contains(warned, c.warning) ||
			c.warning == "" && warned != "" {
			t.Errorf("%+v: got %+v, %q", c, d.Channels[0], warned)
		}
	}
}

func TestATableOfChannelsIsInheritedAndObeyed(t *testing.T) {
	subject := filepath.Join(t.TempDir(), "sub-1")
	folder := filepath.Join(subject, "eeg")
	check(t, os.MkdirAll(folder, 0o700))
	path := writeSized(t, folder, "sub-1_task-a_run-1_eeg", "Oz", "EEG O1-Ref", "X1", "X2", "ECG", "DC1")
	writeFile(t, folder, "sub-1_task-b_channels.tsv", []byte("name\tstatus\nOz\tbad"))
	writeFile(t, subject, "sub-1_task-a_channels.tsv", []byte("name\ttype\tstatus\nOz\tEEG\tgood\n"+
		"O1\tEEG\tBad\nX1\tVEOG\tn/a\nX2\tTRIG\nECG\tEEG\nDC1\tSEEG\nO9\tEEG\tbad"))
	summary := func(d Description) (got string) {
		for _, c := range d.Channels {
			got += fmt.Sprintf("%s %s %v;", c.Name, c.Type, c.Bad)
		}
		return got
	}
	d := describe(t, Options{}, path)
	wantEqual(t, "channels", summary(d),
		"Oz  false;EEG O1-Ref  true;X1 EOG false;ECG ECG false;DC1 SEEG false;")
	wantEqual(t, "markers' source", d.Markers[0].Source, "X2")
	wantEqual(t, "warnings", d.Warnings,
		[]string{`sub-1_task-a_channels.tsv marks "O9" as bad, but the signal has no such channel`})
	if got := summary(
		describe(t, Options{Needed: []string{"x2"}}, path),
	); !strings.Contains(got, "X2 TRIG") {
		t.Errorf("a channel that is needed is not in %s", got)
	}
}

func TestTextInAnotherCodePage(t *testing.T) {
	const gbk, want = "\xc9\xc1\xb9\xe2", "闪光"
	for _, format := range recordtest.Formats() {
		if format.Name == "BCI2000" || format.Name == "OpenBCI" {
			continue
		}
		for name, target := range map[string]string{gbk: "a", "Oz": gbk} {
			if target == gbk && (format.Name == "BDF" || format.Name == "BrainVision") {
				continue // as they are written here, they have only codes
			}
			path := format.Write(t, recordtest.Signal{
				Names: []string{name}, RateHz: 100, Seconds: 2, Value: func(int, int) float32 { return 0 },
				Periods: []recordtest.Period{{From: 10, To: 50, Target: target, Code: 1}},
			})
			guessed := fmt.Sprint(describe(t, Options{}, path))
			told := fmt.Sprint(describe(t, Options{CodePage: "cp936"}, path))
			if !strings.Contains(guessed, "ÉÁ¹â") || !strings.Contains(guessed, "--code-page") ||
				!strings.Contains(told, want) || strings.Contains(told, "--code-page") {
				t.Errorf("%s:\n%s\n%s", format.Name, guessed, told)
			}
		}
	}
}
