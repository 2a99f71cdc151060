package systemtest

import (
	"context"
	"slices"
	"sync"
	"testing"
	"time"

	"fovea/acquisition/lsl"
	"fovea/decode"
	"fovea/internal/amplifier"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/session"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// This test runs in real time, for a pseudo-terminal has no other.
func TestFromACytonsBytesToTheRightCommand(t *testing.T) {
	slow.Test(t)
	board := emulator.NewCyton(t, emulator.CytonOptions{})
	config, w := virtualConfig(t, goodParticipant(0))
	config.Clock = monotonic.RealTime()
	person := newOutsider(config.Clock, "backward")
	ctx, stop := context.WithCancel(t.Context())
	var pump sync.WaitGroup
	defer pump.Wait()
	defer stop()
	pump.Go(func() {
		person.watch(ctx, func() {
			block, _ := person.Poll(config.Clock.Now())
			for i := range block.Times {
				board.Send(block.Sample(i))
			}
		})
	})
	spec := must(amplifier.Parse("cyton:" + board.Port()))
	config.Source = session.Source{Open: spec.Opener(lsl.Network{}, config.Clock.Now)}
	config.Source.Labels.Names = person.Info().Names()
	config.Triggers = []output.Trigger{person}
	s := start(t, config)

	timing := brief()
	timing.Settle, timing.Cycles = 2*time.Second, 10
	model, err := s.Calibrate(timing, decode.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if err := s.Free(timing, 6*time.Second, model); err != nil {
		t.Fatal(err)
	}
	commands := slices.DeleteFunc(w.decisions,
		func(d decode.Decision) bool { return d.Target == paradigm.Idle })
	isWrong := func(d decode.Decision) bool { return d.Target != "backward" }
	if len(commands) == 0 || slices.ContainsFunc(commands, isWrong) {
		t.Errorf("got %v", commands)
	}
	if !w.heard("PO7 (very noisy)") || !w.heard("Mains is 50 Hz") {
		t.Errorf("notices: %q", w.notices)
	}
}
