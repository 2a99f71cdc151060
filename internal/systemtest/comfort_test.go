package systemtest

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
	"fovea/render"
)

func gentle() *paradigm.Layout { return must(paradigm.BuiltIn("drive-gentle")) }

// driveWith returns the layout drive with more attributes, and with bursts if asked.
func driveWith(attributes string, bursts bool) *paradigm.Layout {
	layout := drive()
	if bursts {
		for k, code := range must(paradigm.BurstCodes(len(layout.Targets))) {
			layout.Targets[k].Code, layout.Targets[k].Shift = code, 0
		}
	}
	text := strings.ReplaceAll(string(layout.XML()), `opacity="1"`, attributes)
	return must(paradigm.ParseLayout([]byte(text)))
}

// comfortTrial is a calibration and an evaluation on one layout.
type comfortTrial struct {
	model *decode.Model
	cued  *record.Recording
}

func tryLayout(t testing.TB, config session.Config, w *recorder, timing paradigm.Timing) comfortTrial {
	t.Helper()
	s := start(t, config)
	model, err := s.Calibrate(timing, decode.Options{})
	if err != nil {
		t.Fatal(err)
	}
	must(s.Evaluate(timing, model))
	return comfortTrial{model, w.lastRecording()}
}

// commands scores the live rule. Held is the share of the trials' last 2 s with the cued command.
func (c comfortTrial) commands(t testing.TB) (score evaluation.Commands, held float64) {
	made := must(analysis.Decisions(t.Context(), c.cued, c.model, decode.Rule{Mode: decode.Continuous}))
	trials := evaluation.Cued(c.cued.Frames)
	for _, trial := range trials {
		for i, d := range made[:max(0, len(made)-1)] {
			span := min(made[i+1].Time, trial.End) - max(d.Time, trial.End-2*time.Second)
			if d.Target == trial.Watched && span > 0 {
				held += span.Seconds() / float64(2*len(trials))
			}
		}
	}
	return evaluation.ScoreCommands(trials, made), held
}

func TestTheGentleLayoutDrivesAtAnyRefreshRate(t *testing.T) {
	slow.Test(t)
	for _, hz := range []float64{60, 144} {
		t.Run(fmt.Sprint(hz, " Hz"), func(t *testing.T) {
			config, w := virtualConfig(t, goodParticipant(0))
			config.Layout = gentle()
			attachMonitor(&config, hz)
			timing := config.Layout.QuickTiming()
			timing.Trials, timing.Flicker = 16, drive().PaperTiming().Flicker
			c := tryLayout(t, config, w, timing)
			score, held := c.commands(t)
			if score.Reached < score.Trials-1 || score.Wrong > 0 || held < 0.75 {
				t.Errorf("%+v, held %.2f of the time", score, held)
			}

			for i, frame := range c.cued.Frames {
				c.cued.Frames[i].Levels = append(frame.Levels[1:4:4], frame.Levels[0])
			}
			if score, _ := c.commands(t); score.Reached > 1 {
				t.Errorf("with each target's bursts given to another: %+v", score)
			}
		})
	}
}

func TestTheWindowAndItsStandInGiveTheSameGentleLight(t *testing.T) {
	xvfbtest.Do(t, func() {
		layout := gentle()
		for k := range layout.Targets {
			layout.Targets[k].Label, layout.Targets[k].Icon = "", ""
		}
		window, err := render.Open(layout, render.Options{Width: 640, Height: 360, ScreenWidthCm: 80})
		if err != nil {
			t.Error(err)
			return
		}
		defer window.Close()
		video := image.NewRGBA(image.Rect(0, 0, 64, 36))
		draw.Draw(video, video.Rect, image.NewUniform(color.Gray{48}), image.Point{}, draw.Src)
		// The greys 204 and 51, with a fifth of the video's 48, are 173 and 50.
		want := []float64{0.418, 0.032}
		for _, w := range []display.Window{window, &display.Headless{Layout: layout}} {
			got := make([]float64, 2)
			w.SetPicture(video)
			w.Draw(&paradigm.Scene{Levels: []float32{1, 0, 0, 0}})
			w.Light([]paradigm.Point{layout.Targets[0].Centre, layout.Targets[1].Centre}, got)
			if !floats.EqualApprox(got, want, 0.006) {
				t.Errorf("%T gives %.3f, want %.3f", w, got, want)
			}
		}
	})
}

// BenchmarkFiguresComfort measures what each choice costs the good participant with EEG: the
// accuracy of the best target over 1.05 s, and the live rule's commands.
func BenchmarkFiguresComfort(b *testing.B) {
	for _, choice := range []struct {
		name   string
		layout *paradigm.Layout
		hz     float64
	}{
		{"drive", drive(), 60},
		{"contrast 0.6", driveWith(`contrast="0.6"`, false), 60},
		{"contrast 0.1", driveWith(`contrast="0.1"`, false), 60},
		{"opacity 0.5", driveWith(`opacity="0.5"`, false), 60},
		{"opacity 0.25", driveWith(`opacity="0.25"`, false), 60},
		{"bursts", driveWith("", true), 60},
		{"drive-gentle", gentle(), 60},
		{"drive-gentle at 144 Hz", gentle(), 144},
	} {
		b.Run(choice.name, func(b *testing.B) {
			averaged(b, func(seed uint64) map[string]float64 {
				config, w := virtualConfig(b, goodParticipant(seed))
				config.Layout = choice.layout
				attachMonitor(&config, choice.hz)
				timing := choice.layout.QuickTiming()
				timing.Flicker = drive().PaperTiming().Flicker
				c := tryLayout(b, config, w, timing)
				score, held := c.commands(b)
				delay := timing.Flicker.Seconds()
				if score.MedianSeconds != nil {
					delay = *score.MedianSeconds
				}
				return map[string]float64{
					"right-%":   100 * study{evaluation: c.cued}.score(b, c.model, cycle).Accuracy,
					"reached-%": 100 * float64(score.Reached) / float64(score.Trials),
					"delay-s":   delay, "held-%": 100 * held, "wrong": float64(score.Wrong),
				}
			})
		})
	}
}
