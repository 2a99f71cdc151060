package cyton

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/slow"
)

func open(t *testing.T, board *emulator.Board, o Options) acquisition.Source {
	t.Helper()
	o.Port = board.Port()
	source, err := Open(t.Context(), o, emulator.WallClock())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { source.Close() })
	return source
}

// wantSignal sends a few samples and checks the first that is read.
func wantSignal(t *testing.T, board *emulator.Board, source acquisition.Source, pins ...float32) {
	t.Helper()
	var sent []float32
	for c := range len(source.Info().Channels) - 3 {
		sent = append(sent, float32(c-4)*1234.5)
	}
	for range 3 {
		board.Send(sent, 900, 0, 17)
	}
	block, err := source.Read(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	near := func(a, b float32) bool { return math.Abs(float64(a-b)) < 0.07 }
	if want := append(sent, pins...); !slices.EqualFunc(block.Sample(0), want, near) {
		t.Errorf("read %v, want %v", block.Sample(0), want)
	}
}

func TestOpenGivesMicrovoltsAndPins(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		board    emulator.CytonOptions
		options  Options
		channels int
		rateHz   float64
	}{
		"a Cyton":            {channels: 8, rateHz: 250},
		"a Daisy":            {emulator.CytonOptions{Daisy: true}, Options{Gain: 4}, 16, 125},
		"a Daisy left out":   {emulator.CytonOptions{Daisy: true}, Options{Channels: 8}, 8, 250},
		"digital pins":       {options: Options{Aux: Digital, Gain: 8}, channels: 8, rateHz: 250},
		"left at 1000 Hz":    {emulator.CytonOptions{Fast: true}, Options{Gain: 6}, 8, 250},
		"time stamps are on": {board: emulator.CytonOptions{TimeStamps: true}, channels: 8, rateHz: 250},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			board := emulator.NewCyton(t, c.board)
			source := open(t, board, c.options)
			info := source.Info()
			want := []acquisition.Channel{
				{Name: fmt.Sprint("Ch", c.channels), Unit: "µV"}, {Name: "D11", Unit: "counts"},
				{Name: "D12", Unit: "counts"}, {Name: "D13", Unit: "counts"},
			}
			if info.RateHz != c.rateHz || !slices.Equal(info.Channels[c.channels-1:], want) {
				t.Fatalf("got %+v", info)
			}
			if c.options.Aux == Digital {
				wantSignal(t, board, source, 1, 0, 1)
			} else {
				wantSignal(t, board, source, 900, 0, 17)
			}
			if err := source.Close(); err != nil || board.Streaming() {
				t.Errorf("after Close: %v, and streaming is %v", err, board.Streaming())
			}
		})
	}
}

func TestOpenTakesOverABoardLeftStreamingWithItsCurrentOn(t *testing.T) {
	t.Parallel()
	board := emulator.NewCyton(t, emulator.CytonOptions{Streaming: true, TestCurrent: true})
	for range 500 {
		board.Send([]float32{-1})
	}
	board.Inject([]byte("$$$"))
	source := open(t, board, Options{})
	if board.Driving() || !strings.Contains(string(board.Received()), "z100Z") {
		t.Errorf("the test current was not switched off by %q", board.Received())
	}
	wantSignal(t, board, source, 900, 0, 17)
}

func TestOpenExplainsItsRefusal(t *testing.T) {
	t.Parallel()
	// another returns a device that ignores a Cyton's commands, and speaks once it has heard some.
	another := func(heard int, says string) func(*testing.T) *emulator.Board {
		return func(t *testing.T) *emulator.Board {
			board := emulator.NewUnicorn(t, emulator.UnicornOptions{})
			emulator.Repeat(t, time.Millisecond, func() {
				if len(board.Received()) >= heard {
					board.Inject([]byte(says))
				}
			})
			return board
		}
	}
	cyton := func(o emulator.CytonOptions) func(*testing.T) *emulator.Board {
		return func(t *testing.T) *emulator.Board { return emulator.NewCyton(t, o) }
	}
	for want, board := range map[string]func(*testing.T) *emulator.Board{
		"no reply":           another(0, ""),
		"a Cyton":            another(0, "$GPGGA,,,\r\n"),
		`it answered "ERROR`: another(2, "ERROR\r\n"),
		`it answered "hello`: another(2, "hello$$$"),
		"switched to PC":     another(2, "Failure: Communications timeout$$$"),
		"firmware v2.0.1":    cyton(emulator.CytonOptions{Firmware: "v2.0.1"}),
		"no Daisy":           cyton(emulator.CytonOptions{}),
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			b := board(t)
			_, err := Open(t.Context(), Options{Port: b.Port(), Channels: 16}, emulator.WallClock())
			errtest.Says(t, err, b.Port(), want)
			if want != "no Daisy" && !strings.HasPrefix("sv", string(b.Received())) {
				t.Errorf("the device was sent %q", b.Received())
			}
		})
	}
}

func TestWrongOptionsSendNothing(t *testing.T) {
	board := emulator.NewCyton(t, emulator.CytonOptions{})
	for want, o := range map[string]Options{
		"12 channels": {Channels: 12}, "gain of 3": {Gain: 3}, `"marker"`: {Aux: "marker"},
	} {
		o.Port = board.Port()
		_, err := Open(t.Context(), o, emulator.WallClock())
		errtest.Says(t, err, want)
	}
	if sent := board.Received(); len(sent) > 0 {
		t.Errorf("sent %q", sent)
	}
}

func TestABoardCanBeUnpluggedAndOpenedAgain(t *testing.T) {
	t.Parallel()
	board := emulator.NewCyton(t, emulator.CytonOptions{})
	source := open(t, board, Options{})
	board.Unplug()
	_, err := source.Read(t.Context())
	errtest.Says(t, err, board.Port(), "is gone")
	if err := source.Close(); err != nil {
		t.Error(err)
	}
	board.Plug()
	wantSignal(t, board, open(t, board, Options{}), 900, 0, 17)
}

func TestReadEndsWhenNoPacketComes(t *testing.T) {
	t.Parallel()
	for want, sent := range map[string]string{"silent": "", "only noise": "\xA0\x00\xC1"} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			board := emulator.NewCyton(t, emulator.CytonOptions{})
			source := open(t, board, Options{})
			emulator.Repeat(t, time.Millisecond, func() { board.Inject([]byte(sent)) })

			ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
			defer cancel()
			if _, err := source.Read(ctx); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("past the context's deadline: %v", err)
			}
			_, err := source.Read(t.Context())
			errtest.Says(t, err, board.Port(), want)
		})
	}
}

func TestTwoLostTurnsAreAGapAndNotASilence(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	board := emulator.NewCyton(t, emulator.CytonOptions{})
	source := open(t, board, Options{})
	start, n := time.Now(), 0
	emulator.Repeat(t, time.Millisecond, func() {
		for ; time.Duration(n)*period < time.Since(start); n++ {
			if outage(100, 512)(n) {
				board.Drop(1)
			} else {
				board.Send([]float32{float32(n)})
			}
		}
	})
	var before time.Duration
	for {
		block, err := source.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for i, stamp := range block.Times {
			if block.Sample(i)[0] > 600 {
				// The exact length is tested on a fake clock. Here it only has to be the right turn.
				if turns := math.Round((stamp - before).Seconds() / 1.024); turns != 2 {
					t.Errorf("the gap is %v", stamp-before)
				}
				return
			}
			before = stamp
		}
	}
}
