package systemtest

import (
	"testing"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
	"fovea/render"
)

func TestTheLoopClosesThroughRealPixels(t *testing.T) {
	slow.Test(t)
	closeTheLoop(t, render.Options{Width: 640, Height: 360, ScreenWidthCm: 80})
}

func TestTheLoopClosesThroughTheDesktopsPixels(t *testing.T) {
	slow.Test(t)
	xvfbtest.NewScreen(t, xvfbtest.Bare, 480, 270)
	closeTheLoop(t, render.Options{Desktop: true, ScreenWidthCm: 40})
}

func closeTheLoop(t *testing.T, options render.Options) {
	xvfbtest.Do(t, func() {
		window, err := render.Open(drive(), options)
		if err != nil {
			t.Fatal(err)
		}
		defer window.Close()
		config, w := virtualConfig(t, goodParticipant(0))
		config.Window = window
		attachMonitor(&config, 60)
		s := start(t, config)
		model := must(s.Calibrate(brief(), decode.Options{}))
		decoded := func() map[string]string {
			must(s.Evaluate(brief(), model))
			r, chosen := w.lastRecording(), map[string]string{}
			decisions := must(analysis.Decisions(t.Context(), r, model, decode.Rule{Mode: decode.Select}))
			for i, trial := range evaluation.Cued(r.Frames) {
				chosen[trial.Watched] = decisions[i].Target
			}
			return chosen
		}
		expect := func(atRight, atLeft string) {
			want := map[string]string{
				"forward": "forward", "right": atRight, "backward": "backward", "left": atLeft,
			}
			got := decoded()
			for cue, target := range want {
				if got[cue] != target {
					t.Errorf("looking at the place of %s gave %q, want %s", cue, got[cue], target)
				}
			}
		}
		expect("right", "left")

		// Only the window knows of this swap, so only its pixels can carry it to the decoder.
		if err := window.SetLayout(swapped(drive(), 1, 3)); err != nil {
			t.Fatal(err)
		}
		expect("left", "right")
	})
}

func swapped(layout *paradigm.Layout, a, b int) *paradigm.Layout {
	t := layout.Targets
	t[a].Centre, t[b].Centre = t[b].Centre, t[a].Centre
	return layout
}
