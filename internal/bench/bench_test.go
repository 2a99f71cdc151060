package main

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
)

func TestTheTableLinesUpAndNamesWhatIsMissed(t *testing.T) {
	rows := []row{
		figure("time", "%.1f s", 3.5).atMost(3),
		figure("accuracy", "%.0f %%", 100).atLeast(70).beside(70),
		figure("memory", "%.0f MB", 9),
	}
	const want = `             Fovea       Bar   Peer
Title
  time       3.5 s   ≤ 3.0 s          MISSED
  accuracy   100 %    ≥ 70 %   70 %   holds
  memory      9 MB
`
	if got := (table{{"Title", rows, nil}}); got.String() != want || got.verdict() == nil {
		t.Errorf("with the verdict %v:\n%v", got.verdict(), got)
	}
	if err := (table{{"Title", rows[1:], nil}}).verdict(); err != nil {
		t.Error(err)
	}
	if (table{{"Title", rows[1:], errors.New("no program")}}).verdict() == nil {
		t.Error("a part that failed passes")
	}
}

func TestWithoutTheRecordingsTheirRowsSayWhy(t *testing.T) {
	b := &bench{shared: filepath.Join(t.TempDir(), "absent")}
	for _, measure := range []func() ([]row, error){b.processes, b.accuracy} {
		rows, err := measure()
		if got := (table{{"Title", rows, err}}); got.verdict() != nil ||
			!strings.Contains(got.String(), "skipped: the real recordings and the peer are not in") {
			t.Errorf("with the verdict %v:\n%v", got.verdict(), got)
		}
	}
}

func TestAMetricThatWasNotReportedHoldsNoBar(t *testing.T) {
	m := parseMetrics("cpu: any\nBenchmarkSpeedStreaming/fixed-2 \t 8\t 1693 ns/op\t 0 allocs/block\n" +
		"BenchmarkSpeedCommand \t 1\t 0.25 p99-ms\nPASS\n")
	if m.of("Streaming/fixed", "allocs/block") != 0 || m.of("Command", "p99-ms") != 0.25 {
		t.Errorf("read %v", m)
	}
	absent := figure("", "%g", m.of("Streaming/adapting", "allocs/block"))
	if !absent.atMost(0).isMissed || !absent.atLeast(0).isMissed {
		t.Error("it holds")
	}
}

func TestScoresAreRead(t *testing.T) {
	got := parseScores("set window 0.5      accuracy           27.02   bar >=65   peer 63   SHORT\n" +
		"set uncalibrated-causal changed             0.00   bar <=0      peer -      \n" +
		"1 of 2 hold; set window 0.5 accuracy 27.02\n")
	want := []scored{{"set window 0.5", 27.02, true}, {"set uncalibrated-causal", 0, false}}
	if !slices.Equal(got, want) {
		t.Errorf("read %v", got)
	}
}

func TestOnlyTheTrainingRunIsCutShort(t *testing.T) {
	events, to := &fstest.MapFile{Data: []byte("header\n1\n2\n3\n")}, t.TempDir()
	if err := copyShortened(fstest.MapFS{
		"cases.tsv":                      {Data: []byte("mode\tpeer\nwindow\t10\nselect\t-\nwindow\t30\n")},
		shortSet + "/layout.xml":         {},
		shortSet + "/a/train_events.tsv": events,
		shortSet + "/a/test_events.tsv":  events,
	}, to); err != nil {
		t.Fatal(err)
	}
	for run, want := range map[string]string{"train": "header\n1\n2\n", "test": string(events.Data)} {
		if got, _ := os.ReadFile(filepath.Join(to, shortSet, "a", run+"_events.tsv")); string(got) != want {
			t.Errorf("the %s run has %q", run, got)
		}
	}
	if mean, err := listedWindowMean(to, "peer"); mean != 20 || err != nil {
		t.Errorf("the mean is %g, %v", mean, err)
	}
}
