package brainflow

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/interop"
)

// read takes samples until there are enough, or the source ends.
func read(t *testing.T, o Options, enough int) (_ acquisition.Info, all acquisition.Block) {
	t.Helper()
	source, err := Open(t.Context(), o, emulator.WallClock())
	must(t, err)
	defer func() { must(t, source.Close()) }()
	for len(all.Times) < enough {
		block, err := source.Read(t.Context())
		if errors.Is(err, io.EOF) {
			break
		}
		must(t, err)
		all.Times, all.Samples = append(all.Times, block.Times...), append(all.Samples, block.Samples...)
		all.Lost += block.Lost
	}
	return source.Info(), all
}

func TestInteropTheSyntheticBoardGivesItsSines(t *testing.T) {
	interop.Isolated(t)
	info, all := read(t, Options{Board: "synthetic"}, 250)
	if info.RateHz != 250 || !info.Simulated || len(info.Channels) != 16 ||
		info.Channels[6] != (acquisition.Channel{Name: "Oz", Unit: "µV"}) {
		t.Fatalf("got %+v", info)
	}
	// synthetic_board.cpp gives its n-th channel a sine of 5n Hz.
	for c := range 4 {
		strength := func(hz int) float64 {
			var re, im float64
			for i := range 250 {
				sin, cos := math.Sincos(2 * math.Pi * float64(hz*i) / 250)
				re, im = re+cos*float64(all.Sample(i)[c]), im+sin*float64(all.Sample(i)[c])
			}
			return math.Hypot(re, im) / 125
		}
		if own, next := strength(5*c+5), strength(5*c+10); own < 9*float64(c+1) || next > own/5 {
			t.Errorf("%s has %.1f µV at its own frequency, and %.1f at the next", info.Channels[c].Name, own,
				next)
		}
	}
}

// cytonFile has samples as BrainFlow writes a Cyton's: each row holds 1000 times its number plus the
// sample's. They come in bursts of five, and ten are lost.
func cytonFile(t *testing.T, samples int) string {
	var text strings.Builder
	for n := range samples {
		if 200 <= n && n < 210 {
			continue
		}
		cells := []string{fmt.Sprint(n % 256)}
		for row := 1; row < 22; row++ {
			cells = append(cells, fmt.Sprint(1000*row+n))
		}
		fmt.Fprintf(&text, "%s\t%.6f\t0\n", strings.Join(cells, "\t"), 1.7e9+float64(n/5)*0.02)
	}
	return write(t, text.String())
}

func write(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "é.csv")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestInteropPlaybackKeepsEveryValueOnOurOwnClock(t *testing.T) {
	interop.Isolated(t)
	o := Options{Board: "PLAYBACK_FILE_BOARD", MasterBoard: "cyton", File: cytonFile(t, 400), Unit: "mV"}
	info, all := read(t, o, math.MaxInt)
	var voltages []string
	for _, channel := range info.Channels {
		if channel.Unit == acquisition.Microvolts {
			voltages = append(voltages, channel.Name)
		}
	}
	if strings.Join(voltages, " ") != "Fp1 Fp2 C3 C4 P7 P8 O1 O2" || info.Channels[8].Name != "Analog1" ||
		info.Simulated || len(all.Times) != 390 || all.Lost < 10 {
		t.Fatalf("%d samples and %d lost, of %+v", len(all.Times), all.Lost, info)
	}
	var intervals []time.Duration
	for i := range all.Times {
		n := float32(i + 10*min(1, i/200))
		if got := all.Sample(i); got[0] != 1e3*(1000+n) || got[7] != 1e3*(8000+n) || got[8] != 19000+n {
			t.Fatalf("sample %g is %v", n, got)
		}
		if i > 0 {
			intervals = append(intervals, all.Times[i]-all.Times[i-1])
		}
	}
	// By BrainFlow's stamps four of five intervals would be 0.
	gap := intervals[199]
	slices.Sort(intervals)
	if usual := intervals[len(intervals)/2]; (usual-4*time.Millisecond).Abs() > 200*time.Microsecond ||
		gap < 40*time.Millisecond {
		t.Errorf("the usual interval is %v, and the gap %v", usual, gap)
	}
}

func TestInteropEachOfBrainFlowsNamesFindsItsBoard(t *testing.T) {
	listing, err := exec.Command(interop.Isolated(t), "-c",
		"from brainflow.board_shim import BoardIds\nfor b in BoardIds: print(b.name, b.value)").Output()
	must(t, err)
	l, err := find()
	must(t, err)
	all := l.descriptions()
	for line := range strings.Lines(string(listing)) {
		name, id, _ := strings.Cut(strings.TrimSpace(line), " ")
		d, err := choose(all, name)
		if name != "NO_BOARD" && (err != nil || fmt.Sprint(d.id) != id) {
			t.Errorf("%s, which is %s, finds %d: %v", name, id, d.id, err)
		}
	}
	boards, err := Boards()
	must(t, err)
	for _, board := range boards {
		if d, err := choose(all, board.Name); err != nil || d.Title != board.Title ||
			!d.isRelay() && d.check() != nil {
			t.Errorf("%+v cannot be chosen: %v", board, err)
		}
	}
	if len(boards) < 50 || !slices.Contains(boards, Board{"cytondaisy", "CytonDaisy", 16, 125}) {
		t.Errorf("the boards are %v", boards)
	}
}

func TestInteropARefusalNamesItsCause(t *testing.T) {
	interop.Isolated(t)
	playing := func(master, file string) Options {
		return Options{Board: "playback", MasterBoard: master, File: file}
	}
	row := func(first, stamp string) string { return first + "\t1\t" + stamp + "\t0\n" }
	for want, o := range map[string]Options{
		"fovea list --brainflow":          {Board: "cytron"},
		"no EEG channel":                  {Board: "emotibit"},
		"choose uV":                       {Board: "synthetic", Unit: "furlongs"},
		"choose udp":                      {Board: "synthetic", IPProtocol: "pigeon"},
		`"serial port is empty"`:          {Board: "cyton"}, // from the library's log
		"master_board=cyton":              playing("", "a.csv"),
		"needs a file":                    playing("cyton", ""),
		"no sample":                       playing("cyton", write(t, "\n")),
		"line 1: it has 24 columns":       playing("ganglion", cytonFile(t, 1)),
		`line 2: "0,5" is not a number`:   playing("callibrieeg", write(t, row("0", "1")+row("0,5", "1"))),
		"line 2: its time jumps by 600 s": playing("callibrieeg", write(t, row("0", "1")+row("1", "601"))),
	} {
		_, err := Open(t.Context(), o, emulator.WallClock())
		errtest.Says(t, err, want)
	}
}
