//go:build linux

package lsl

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/interop"
)

// liblsl is a running testdata/peer.py.
type liblsl struct {
	*exec.Cmd
	output *json.Decoder
}

func startLiblsl(t *testing.T, arguments ...string) liblsl {
	t.Helper()
	cmd := exec.Command(interop.Isolated(t), append([]string{"testdata/peer.py"}, arguments...)...)
	cmd.Env, cmd.Stderr = append(os.Environ(), "LSLAPICFG=testdata/lsl_api.cfg"), t.Output()
	output, err := cmd.StdoutPipe()
	must(t, err)
	must(t, cmd.Start())
	peer := liblsl{cmd, json.NewDecoder(output)}
	t.Cleanup(peer.kill)
	return peer
}

func (l liblsl) kill() {
	_ = l.Process.Kill() // it may have ended already
	_ = l.Wait()
}

func next[T any](t *testing.T, l liblsl) (value T) {
	t.Helper()
	must(t, l.output.Decode(&value))
	return value
}

// liblsl's clock is the system's, so the true offset of this one is known.
const behind = 1234 * time.Second

func shiftedTime() time.Duration { return systemTime() - behind }

// checkPeersSignal reads two seconds of what peer.py sends, whose first sample has a time.
func checkPeersSignal(t *testing.T, source acquisition.Source, start float64) {
	t.Helper()
	want := []acquisition.Channel{
		{Name: "Oz", Unit: "µV"}, {Name: "Oz-2", Unit: "µV"}, {Name: "Trigger", Unit: "counts"},
	}
	info := source.Info()
	if !slices.Equal(info.Channels, want) || info.RateHz != 250 || info.Warnings != nil {
		t.Fatalf("got %+v", info)
	}
	block := readSamples(t, source, 500)
	first := int(block.Samples[0] + 100*block.Samples[2])
	var off float64
	for i, at := range block.Times {
		index := first + i
		if !slices.Equal(block.Sample(i), []float32{float32(index % 100), -3000, float32(index / 100)}) {
			t.Fatalf("sample %d is %v", index, block.Sample(i))
		}
		off = (at + behind).Seconds() - (start + float64(index)/250)
	}
	t.Logf("the last time is off by %.2f ms", off*1e3)
	if math.Abs(off) > 0.003 || block.Lost != 0 {
		t.Errorf("want at most 3 ms, and no loss; %d are lost", block.Lost)
	}
}

func TestInteropEveryNumericFormatIsReadFromLiblsl(t *testing.T) {
	for format := range formats {
		t.Run(format, func(t *testing.T) {
			start := next[float64](t, startLiblsl(t, "send", format))
			checkPeersSignal(t, openStream(t, format, Network{}, shiftedTime), start)
		})
	}
}

func TestInteropARestartedLiblslIsListedAndFoundAgain(t *testing.T) {
	for range 2 {
		peer := startLiblsl(t, "send", "int16")
		start := next[float64](t, peer)
		streams, err := List(t.Context(), Network{Peers: []string{"127.0.0.1"}})
		must(t, err)
		host, _ := os.Hostname()
		if !slices.Equal(streams, []Stream{{"int16", "EEG", "serial-1", host, 3, 250, "int16"}}) {
			t.Errorf("got %+v", streams)
		}
		source := openStream(t, "serial-1", Network{}, shiftedTime)
		checkPeersSignal(t, source, start)
		peer.kill()
		for err == nil {
			_, err = source.Read(t.Context())
		}
		errtest.Says(t, err, "is the connector still running")
	}
}

type received[T any] struct {
	Values []T
	Time   float64
}

// offerShifted returns an outlet whose stamps are right only if its consumer corrects them.
func offerShifted(t *testing.T, info OutletInfo) *Outlet {
	var shift atomic.Int64
	defer shift.Store(int64(behind))
	return offerStream(t, info, Network{},
		func() time.Duration { return systemTime() - time.Duration(shift.Load()) })
}

func TestInteropLiblslReceivesMarkersAtTheirTimesAcrossARestart(t *testing.T) {
	markers := []string{"forward", "", "größer ←", strings.Repeat("long ", 20_000)}
	peer := startLiblsl(t, "receive", "Cues", fmt.Sprint(2*len(markers)))
	for round := range 2 {
		outlet := offerShifted(t, OutletInfo{Name: "Cues", Type: "Markers", SourceID: "cues", Text: true})
		if round == 0 {
			next[any](t, peer)
		}
		eventually(t, "liblsl to connect", func() bool { return outlet.Consumers() == 1 })
		for _, marker := range markers {
			at := shiftedTime() - time.Second
			outlet.PushText(at, marker)
			got := next[received[string]](t, peer)
			off := got.Time - (at + behind).Seconds()
			t.Logf("the time is off by %.2f ms", off*1e3)
			if !slices.Equal(got.Values, []string{marker}) || math.Abs(off) > 0.003 {
				t.Errorf("got %.20q, want %.20q within 3 ms", got.Values, marker)
			}
		}
		must(t, outlet.Close())
	}
}

func TestInteropLiblslReceivesASignal(t *testing.T) {
	peer := startLiblsl(t, "receive", "amp", "100")
	outlet := offerShifted(t, signalInfo("amp", 2))
	if got := fmt.Sprint(next[any](t, peer)); got != "[EEG [E0 E1] [microvolts microvolts]]" {
		t.Errorf("got %s", got)
	}
	sent := ramp(100, 2, shiftedTime())
	outlet.PushBlock(sent)
	for i, at := range sent.Times {
		got := next[received[float32]](t, peer)
		if !slices.Equal(got.Values, sent.Sample(i)) || math.Abs(got.Time-(at+behind).Seconds()) > 0.003 {
			t.Fatalf("sample %d is %v, want %v at %v", i, got, sent.Sample(i), at+behind)
		}
	}
}

// The outlet is on a port that nobody asks, and there is no route for a broadcast.
func TestInteropOnlyDiscoveryFindsAStreamByMulticast(t *testing.T) {
	interop.Isolated(t)
	hidden := Network{Discover: true, ports: &ports{shared: 16571, own: []uint16{17000}}}
	offerStream(t, signalInfo("amp", 1), hidden, shiftedTime)
	for discover, want := range map[bool]int{false: 0, true: 1} {
		streams, err := List(t.Context(), Network{Discover: discover})
		if err != nil || len(streams) != want {
			t.Errorf("with discovery %v: got %v, %v", discover, streams, err)
		}
	}
}
