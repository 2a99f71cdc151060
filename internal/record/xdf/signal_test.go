package xdf

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/montage"
	"fovea/internal/record/foreign"
	"fovea/internal/record/recordtest"
)

// sender is a stream with no labels, all of whose values are its id.
type sender struct {
	name, kind        string
	rateHz            float64
	channels, samples int
	stamp             func(i int) float64
}

func steady(from, rateHz float64) func(int) float64 {
	return func(i int) float64 { return from + float64(i)/rateHz }
}

func writeSenders(t *testing.T, senders ...sender) string {
	data := fileStart
	for k, s := range senders {
		id := uint32(k + 1)
		data += chunk(2, id, fmt.Sprintf("<info><name>%s</name><type>%s</type>"+
			"<channel_count>%d</channel_count><nominal_srate>%g</nominal_srate>"+
			"<channel_format>int8</channel_format></info>",
			s.name, s.kind, s.channels, s.rateHz))
		parts := []any{id, "\x04", uint32(s.samples)}
		for i := range s.samples {
			parts = append(parts, "\x08", s.stamp(i), strings.Repeat(string(rune(id)), s.channels))
		}
		data += chunk(3, parts...)
	}
	path := filepath.Join(t.TempDir(), "x.xdf")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func mustOpen(t *testing.T, path, name string) *foreign.File {
	t.Helper()
	file, err := OpenStream(path, name)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestAnySignalCanBeChosen(t *testing.T) {
	path := writeSenders(t, sender{"A", "EEG", 10, 1, 30, steady(0, 10)},
		sender{"B", "EEG", 10, 1, 50, steady(0, 10)}, sender{"B", "EEG", 10, 1, 40, steady(0, 10)},
		sender{"Eyes", "Gaze", 0, 2, 90, steady(0, 10)})
	if names, err := Streams(path); fmt.Sprint(names) != "[B#2 B#3 A]" {
		t.Errorf("got %q, %v", names, err)
	}
	for name, want := range map[string]float64{"": 2, "a": 1, "B#3": 3} {
		file := mustOpen(t, path, name)
		if got := recordtest.Values(t, file.Values)[0]; got != want ||
			strings.Contains(fmt.Sprint(file.Warnings), "--stream") != (name == "") {
			t.Errorf("%q gives stream %g, with %q", name, got, file.Warnings)
		}
	}
	if _, err := OpenStream(path, "B"); err == nil || !strings.Contains(err.Error(), `"B#2" "B#3" "A"`) {
		t.Errorf("got %v", err)
	}
}

func TestARestartedStreamIsOneSignalWithGaps(t *testing.T) {
	part := func(from float64) sender { return sender{"Amp", "EEG", 10, 1, 20, steady(from, 10)} }
	file := mustOpen(t, writeSenders(t, part(110), part(100), part(102.5)), "")
	values, times := recordtest.Values(t, file.Values), timesOf(file)
	got := fmt.Sprintf("%d %v %.2f %.2f %d", len(values), []float64{values[0], values[20], values[40]},
		times[20], times[40], file.Spans[1].Lost)
	if got != "60 [2 3 1] 2.50 10.00 5" {
		t.Errorf("got %s", got)
	}
}

func TestTheStampsGiveTheRate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	jittery := func(i int) float64 { return float64(i)/256 + 0.005*random.Float64() }
	// A Cyton's dongle hands over 4 KiB at a time, which a connector may date back at the nominal rate.
	arrival := func(i int) float64 { return float64(i/124*124+123) / 250.5 }
	datedBack := func(i int) float64 { return arrival(i) - float64(123-i%124)/250 }
	gapped := func(stamp func(int) float64) func(int) float64 {
		return func(i int) float64 { return stamp(i + i/1240*2480) }
	}
	for name, c := range map[string]struct {
		nominal, want, truth float64
		samples, lost        int
		stamp                func(int) float64
	}{
		"none stated":       {0, 256, 256, 2400, 0, jittery},
		"doubled":           {512, 256, 256, 2400, 0, steady(0, 256)},
		"a tenth":           {25, 256, 256, 2400, 0, jittery},
		"wrong, with a gap": {1000, 256, 256, 2400, 2480, gapped(jittery)},
		"right, with a gap": {256, 256, 256, 2400, 2480, gapped(jittery)},
		"most samples lost": {
			256, 256, 256, 2400, 599 * 16, func(i int) float64 { return float64(i+i/4*16) / 256 },
		},
		"bursts":             {250, 250, 250.5, 124 * 120, 0, arrival},
		"bursts, briefly":    {250, 250, 250.5, 124 * 40, 0, arrival},
		"bursts, dated back": {250, 250, 250.5, 124 * 120, 0, datedBack},
		"bursts, wrong rate": {125, 250.5, 250.5, 124 * 120, 0, arrival},
	} {
		file := mustOpen(t, writeSenders(t, sender{"Amp", "EEG", c.nominal, 1, c.samples, c.stamp}), "")
		lost := 0
		for _, span := range file.Spans {
			lost += span.Lost
		}
		if math.Abs(file.RateHz-c.want) > 0.1 || math.Abs(1/file.Spans[0].Period-c.truth) > 0.2 ||
			math.Abs(float64(lost-c.lost)) > 0.001*float64(c.lost) ||
			strings.Contains(fmt.Sprint(file.Warnings), "stamps give") != (c.nominal != c.want) {
			t.Errorf("%s: %g Hz, truly %g, %d lost, %q", name, file.RateHz, 1/file.Spans[0].Period, lost,
				file.Warnings)
		}
	}
	_, err := Open(writeSenders(t, sender{"Amp", "EEG", 0, 2, 99, func(int) float64 { return 5 }}))
	if err == nil || !strings.Contains(err.Error(), "states no rate") {
		t.Errorf("got %v", err)
	}
}

func TestAUnicornsStreamIsKnown(t *testing.T) {
	file := mustOpen(t, writeSenders(t, sender{"Sound", "", 8000, 2, 999, steady(0, 8000)},
		sender{"mine", "Data", 250, 17, 9, steady(0, 250)}), "")
	if got := fmt.Sprint(montage.BrainChannels(file.Channels)); got != "[0 1 2 3 4 5 6 7]" {
		t.Errorf("the brain's channels are %s", got)
	}
}
