package unicorn

import (
	"context"
	"errors"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/slow"
)

var signal = []float32{-700_000, -1.5, 0, 0.1, 20, 3654.87, 200_000, 700_000}

func open(t *testing.T, board *emulator.Board) acquisition.Source {
	t.Helper()
	source, err := Open(t.Context(), board.Port(), emulator.WallClock())
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { source.Close() })
	return source
}

func wantSignal(t *testing.T, source acquisition.Source) {
	t.Helper()
	block, err := source.Read(t.Context())
	if err != nil || !slices.EqualFunc(block.Sample(0), signal, within(0.1)) {
		t.Errorf("read %v, %v", block.Samples, err)
	}
}

func TestOpenGivesNamedMicrovolts(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		board   emulator.UnicornOptions
		warning string
	}{
		"stopped":        {},
		"left streaming": {board: emulator.UnicornOptions{Streaming: true, BatteryPercent: 27}},
		"nearly flat":    {emulator.UnicornOptions{BatteryPercent: 13}, "battery is at 13 %"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			board := emulator.NewUnicorn(t, c.board)
			for range 100 {
				board.Send(nil)
			}
			emulator.Repeat(t, period, func() { board.Send(signal) })
			source := open(t, board)
			info := source.Info()
			if strings.Join(info.Names(), " ") != "Fz C3 Cz C4 Pz PO7 Oz PO8" || info.RateHz != 250 ||
				info.Channels[7].Unit != "µV" {
				t.Errorf("got %+v", info)
			}
			if got := strings.Join(info.Warnings, ""); (got == "") != (c.warning == "") ||
				!strings.Contains(got, c.warning) {
				t.Errorf("warned %q, want %q", got, c.warning)
			}
			wantSignal(t, source)
			if err := source.Close(); err != nil || board.Streaming() {
				t.Errorf("after Close: %v, and streaming is %v", err, board.Streaming())
			}
		})
	}
}

func TestOpenExplainsAMissingHeadset(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	board := emulator.NewUnicorn(t, emulator.UnicornOptions{})
	board.Mute(true)
	_, err := Open(t.Context(), board.Port(), emulator.WallClock())
	errtest.Says(t, err, "no reply from "+board.Port(), "paired")
}

func TestOpenExplainsAWrongDevice(t *testing.T) {
	t.Parallel()
	// It talks from the start, or once it has heard both commands.
	for _, heard := range []int{0, 6} {
		t.Run("", func(t *testing.T) {
			t.Parallel()
			board := emulator.NewCyton(t, emulator.CytonOptions{})
			emulator.Repeat(t, period, func() {
				if len(board.Received()) >= heard {
					board.Inject([]byte("ERROR\r\n"))
				}
			})
			_, err := Open(t.Context(), board.Port(), emulator.WallClock())
			errtest.Says(t, err, board.Port(), "a Unicorn", "fovea list")
		})
	}
}

func TestReadEndsInSilence(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	board := emulator.NewUnicorn(t, emulator.UnicornOptions{})
	source := open(t, board)
	ctx, cancel := context.WithTimeout(t.Context(), time.Millisecond)
	defer cancel()
	if _, err := source.Read(ctx); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("past the context's deadline: %v", err)
	}
	_, err := source.Read(t.Context())
	errtest.Says(t, err, "no samples from "+board.Port(), "in range")
}

func TestAHeadsetCanBeLostAndOpenedAgain(t *testing.T) {
	t.Parallel()
	board := emulator.NewUnicorn(t, emulator.UnicornOptions{})
	source := open(t, board)
	board.Unplug()
	_, err := source.Read(t.Context())
	errtest.Says(t, err, board.Port(), "is gone")
	if err := source.Close(); err != nil {
		t.Error(err)
	}
	board.Plug()
	emulator.Repeat(t, period, func() { board.Send(signal) })
	wantSignal(t, open(t, board))
}
