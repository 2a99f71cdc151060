package record

import (
	"encoding/binary"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/foreign"
	"fovea/internal/record/table"
	"fovea/paradigm"
)

// writeForeign writes a BrainVision recording at 100 Hz. Every channel alternates between 1 and 3,
// but the last starts with two NaNs.
func writeForeign(t *testing.T, stem string, seconds int, beside map[string]string) string {
	folder := t.TempDir()
	for name, text := range beside {
		writeFile(t, folder, name, []byte(text))
	}
	var values []float32
	for i := range 5 * 100 * seconds {
		values = append(values, float32(1+i/5%2*2))
	}
	values[4], values[9] = float32(math.NaN()), float32(math.NaN())
	data, err := binary.Append(nil, binary.LittleEndian, values)
	check(t, err)
	writeFile(t, folder, stem+".eeg", data)
	return writeFile(t, folder, stem+".vhdr", []byte(`BrainVision Data Exchange Header File Version 1.0
[Common Infos]
DataFile=$b.eeg
NumberOfChannels=5
SamplingInterval=10000
[Binary Infos]
BinaryFormat=IEEE_FLOAT_32
[Channel Infos]
Ch1=Oz,,0.5
Ch2=Trigger
Ch3=Oz,,2,mV
Ch4=,,0.25,V
Ch5=skin,,1,µS
`))
}

func TestDescribeForeignChannels(t *testing.T) {
	r, err := Open(writeForeign(t, "x", 2, nil))
	check(t, err)
	d, err := r.Describe()
	check(t, err)
	for c := range d.Channels {
		d.Channels[c].SD = math.Round(d.Channels[c].SD*1e6) / 1e6
	}
	got, err := json.Marshal(d.Channels)
	check(t, err)
	wantEqual(t, "channels", string(got), `[{"name":"Oz","unit":"µV","rate":100,"samples":200,"sd":0.5},`+
		`{"name":"Oz-2","unit":"µV","rate":100,"samples":200,"sd":2000},`+
		`{"name":"Ch4","unit":"µV","rate":100,"samples":200,"sd":250000},`+
		`{"name":"skin","unit":"µS","rate":100,"samples":200,"sd":1,"invalid":2}]`)
	wantEqual(t, "summary", []any{d.Format, d.Seconds}, []any{"brainvision", 2.0})
	wantEqual(t, "markers", d.Markers,
		[]MarkerCount{{"Trigger", "1", 100, 0}, {"Trigger", "3", 100, 0.01}})
	wantWarning(t, r, `renamed "Oz-2"`)
}

func TestDescribeOwnRecording(t *testing.T) {
	_, r := readRun(t, "testdata/version1.xdf")
	d, err := r.Describe()
	check(t, err)
	d.Channels = nil
	got, err := json.Marshal(d)
	check(t, err)
	wantEqual(t, "description", string(got), `{"format":"fovea","version":"1.0.0","participant":"P01",`+
		`"run":"evaluate","started":"2025-03-04T05:06:07.000000008Z","device":"Test amplifier",`+
		`"simulated":true,"duration":3,"channels":null,"gaps":1,"lost":2,"targets":["left","right"],`+
		`"trials":3,"frames":30,"events":3,"decisions":3,"model":true,"warnings":[]}`)
}

func TestForeignBlocksAreShortAndKeepGaps(t *testing.T) {
	var r Recording
	check(t, r.adopt(&foreign.File{
		RateHz: 100, Channels: make([]foreign.Channel, 1),
		Spans: []foreign.Span{{Samples: 3, Period: 0.01}, {Samples: 2, Start: 0.1, Period: 0.01, Lost: 7}},
		Values: func(yield func([]float64, error) bool) {
			_ = yield([]float64{1, 2, 3, 4}, nil) && yield([]float64{5}, nil)
		},
	}))
	var got []acquisition.Block
	for block, err := range r.Blocks() {
		check(t, err)
		got = append(got, block)
	}
	wantEqual(t, "blocks", fmt.Sprint(got),
		"[{[0s 10ms] [1 2] 0 10ms} {[20ms] [3] 0 20ms} {[100ms] [4] 7 100ms} {[110ms] [5] 0 110ms}]")
	wantEqual(t, "duration", r.Duration, 120*time.Millisecond)
}

func TestChannelsAtOtherRatesAreOnlyDescribed(t *testing.T) {
	// The fields of four signals: label, transducer, unit, ranges, filter, samples and reserve.
	each := func(size int, texts ...any) string {
		return fmt.Sprintf(strings.Repeat(fmt.Sprintf("%%-%dv", size), 4), texts...)
	}
	ranges := each(8, 0, 0, 0, 0) + each(8, 9, 9, 9, 9)
	file := fmt.Sprintf("%-184d%-52d%-8d%-8d%-4d", 0, 1280, 2, 1, 4) +
		each(16, "Status", "ECG", "EEG Oz", "ECG") + each(80, "", "", "", "") +
		each(8, "", "mV", "uV", "uV") + ranges + ranges + each(80, "", "", "", "") +
		each(8, 1, 1, 2, 1) + each(32, "", "", "", "")
	data, err := binary.Append([]byte(file), binary.LittleEndian, []int16{0, 1, 2, 8, 5, 0, 3, 2, 8, 9})
	check(t, err)
	r, err := Open(writeFile(t, t.TempDir(), "x.EDF", data))
	check(t, err)
	d, err := r.Describe()
	check(t, err)
	wantEqual(t, "signal", r.Info.Names(), []string{"EEG Oz"})
	wantEqual(t, "channels", fmt.Sprint(d.Channels),
		"[{ECG µV 1 2 1000 0 ECG false} {EEG Oz µV 2 4 3 0  false} {ECG-2 µV 1 2 2 0 ECG false}]")
	wantWarning(t, r, `"ECG" is at 1 Hz, not 2`)
}

func TestForeignPhotodiodesAreKept(t *testing.T) {
	var r Recording
	check(t, r.adopt(&foreign.File{RateHz: 100, Channels: []foreign.Channel{
		{Name: "Photo_Sensor", Type: "stim"}, {Name: "PD", Unit: "mV", Type: "Trigger"},
		{Name: "AUX1", Type: "Photodiode"}, {Name: "Trigger", Unit: acquisition.Trigger},
		{Name: "Stim", Unit: acquisition.Photodiode}, {Name: "AUX2", Type: "stim"},
	}, Values: valuesOf()}))
	var got []string
	for _, c := range r.Info.Channels {
		got = append(got, c.Name+" "+c.Unit)
	}
	wantEqual(t, "channels", got,
		[]string{"Photo_Sensor counts", "PD µV", "AUX1 counts", "Trigger trigger", "Stim photodiode"})
}

// publicData returns a folder of other people's recordings, which are not part of the project.
func publicData(t *testing.T, name string) string {
	folder := filepath.Join("..", "..", "..", "shared", "data", name)
	if _, err := os.Stat(folder); err != nil {
		t.Skipf("the public recordings are not at %s", folder)
	}
	return folder
}

// numbers reads the named columns of each row of a table, and the row's first cell.
func numbers(t *testing.T, path string, names ...string) (firsts []string, rows [][]float64) {
	file, err := table.Read(path, names[0])
	check(t, err)
	columns, err := file.Columns(names...)
	check(t, err)
	for row, err := range file.Rows() {
		check(t, err)
		values := make([]float64, len(columns))
		for i, column := range columns {
			values[i], err = row.Number(column)
			check(t, err)
		}
		firsts, rows = append(firsts, row.Text(0)), append(rows, values)
	}
	return firsts, rows
}

func TestPublicFiles(t *testing.T) {
	folder, read := publicData(t, "formats"), 0
	names, rows := numbers(t, filepath.Join(folder, "expected.tsv"), "rate", "samples", "sd")
	for i, name := range names {
		if strings.EqualFold(filepath.Ext(name), ".txt") {
			continue
		}
		r, err := Open(filepath.Join(folder, name))
		check(t, err)
		d, err := r.Describe()
		check(t, err)
		got, want := d.Channels[0], rows[i]
		if math.Abs(got.RateHz/want[0]-1) > 1e-5 || float64(got.Samples) != want[1] ||
			math.Abs(got.SD/want[2]-1) > 1e-5 {
			t.Errorf("%s: got %+v, want %v", name, got, want)
		}
		read++
	}
	if read == 0 {
		t.Error("no file was read")
	}
}

func TestPublicTrialsMatchTheirTables(t *testing.T) {
	for _, fold := range []string{"mseq4/run2", "mseq16/run3", "gold32/a", "noisy25/a"} {
		folder := publicData(t, fold)
		layout, err := paradigm.ParseLayout(readFile(t, filepath.Join(folder, "..", "layout.xml")))
		check(t, err)
		for _, name := range []string{"train", "test"} {
			r, err := Open(filepath.Join(folder, name+".vhdr"))
			check(t, err)
			check(t, r.LoadStimulus(layout))
			_, rows := numbers(t, filepath.Join(folder, name+"_events.tsv"), "onset", "duration")
			trials := paradigm.Trials(r.Frames)
			if len(trials) != len(rows) {
				t.Fatalf("%s %s: got %d trials, want %d", fold, name, len(trials), len(rows))
			}
			for i, trial := range trials {
				onset, end := rows[i][0], min(rows[i][0]+rows[i][1], r.Duration.Seconds())
				if math.Abs(trial.Onset.Seconds()-onset) > 1e-6 || math.Abs(trial.End.Seconds()-end) > 1e-6 ||
					math.Abs(float64(len(trial.Frames))-(end-onset)*layout.BitRate) > 1 {
					t.Errorf("%s %s: %d frames from %v to %v, want %g s to %g s",
						fold, name, len(trial.Frames), trial.Onset, trial.End, onset, end)
				}
			}
		}
	}
}
