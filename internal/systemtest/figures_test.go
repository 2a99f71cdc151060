package systemtest

import (
	"fmt"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/record"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

const cycle = 1050 * time.Millisecond

// study is a calibration and an evaluation of one participant, each with its own noise.
type study struct{ calibration, evaluation *record.Recording }

func newStudy(t testing.TB, p participant.Profile, layout *paradigm.Layout, timing paradigm.Timing,
) study {
	run := func(name string, seed uint64) *record.Recording {
		config, _ := virtualConfig(t, p)
		config.Layout, config.Source.Virtual.Seed = layout, seed
		return simulate(t, config, timing, name)
	}
	return study{run(paradigm.Calibrate, 2*p.Seed), run(paradigm.Evaluate, 2*p.Seed+1)}
}

func (s study) score(t testing.TB, model *decode.Model, window time.Duration) evaluation.Windows {
	rule := evaluation.Rule()
	rule.Window = window
	decisions := must(analysis.Decisions(t.Context(), s.evaluation, model, rule))
	return evaluation.ScoreWindows(evaluation.Cued(s.evaluation.Frames), decisions)
}

func latency(w evaluation.Windows) float64 {
	if w.LatencySeconds == nil {
		return drive().PaperTiming().Flicker.Seconds()
	}
	return *w.LatencySeconds
}

func TestDefaultIsTwiceAsFastAsTemplateOnThePapersProtocol(t *testing.T) {
	slow.Test(t)
	fair := participant.Profile{Electrodes: participant.ECoG, Strength: participant.Fair}
	s := newStudy(t, fair, drive(), drive().PaperTiming())
	model := train(t, s.calibration, decode.Whitened)
	ours := s.score(t, model, 3*cycle)
	papers := s.score(t, train(t, s.calibration, decode.Template), 3*cycle)
	t.Logf("simulated: default %.1f %% and %.2f s, template %.1f %% and %.2f s",
		100*ours.Accuracy, latency(ours), 100*papers.Accuracy, latency(papers))
	if ours.Accuracy < 0.99 || latency(ours) > latency(papers)/2 {
		t.Error("the default must be right 99 % of the time, and reach 80 % in half the template's time")
	}
	if papers.Accuracy < 0.95 {
		t.Error("the template must come near the paper's 99 %")
	}

	trials := evaluation.Cued(s.evaluation.Frames)
	for i := range trials {
		trials[i].Watched = s.evaluation.Layout.Targets[i%4].ID
	}
	decisions := must(analysis.Decisions(t.Context(), s.evaluation, model, evaluation.Rule()))
	if chance := evaluation.ScoreWindows(trials, decisions).Accuracy; chance > 0.55 {
		t.Errorf("against labels that have nothing to do with the cues, %.2f are right", chance)
	}
}

// averaged reports the mean over seeds of each figure that measure gives.
func averaged(b *testing.B, measure func(seed uint64) map[string]float64) {
	const seeds = 8
	for b.Loop() {
		means := map[string]float64{}
		for seed := range seeds {
			for name, value := range measure(uint64(seed)) {
				means[name] += value / float64(seeds)
			}
		}
		for name, mean := range means {
			b.ReportMetric(mean, name)
		}
	}
}

func eachElectrodes(b *testing.B, run func(*testing.B, participant.Electrodes)) {
	b.Run("EEG", func(b *testing.B) { run(b, participant.EEG) })
	b.Run("ECoG", func(b *testing.B) { run(b, participant.ECoG) })
}

func BenchmarkFiguresFair(b *testing.B) {
	eachElectrodes(b, func(b *testing.B, electrodes participant.Electrodes) {
		averaged(b, func(seed uint64) map[string]float64 {
			p := participant.Profile{Electrodes: electrodes, Strength: participant.Fair, Seed: seed}
			s, figures := newStudy(b, p, drive(), drive().PaperTiming()), map[string]float64{}
			for _, method := range []decode.Method{decode.Template, decode.Whitened} {
				model := train(b, s.calibration, method)
				for window := cycle; window <= 3*cycle; window += cycle {
					score, name := s.score(b, model, window), fmt.Sprint(method, "-", window)
					figures[name+"-%"], figures[name+"-s"] = 100*score.Accuracy, latency(score)
				}
			}
			return figures
		})
	})
}

func BenchmarkFiguresGood(b *testing.B) {
	timing := paradigm.Timing{
		Settle: time.Second, Cycles: 32, Trials: 32, Rest: time.Second, Flicker: 4200 * time.Millisecond,
	}
	eachElectrodes(b, func(b *testing.B, electrodes participant.Electrodes) {
		averaged(b, func(seed uint64) map[string]float64 {
			p := participant.Profile{Electrodes: electrodes, Strength: participant.Good, Seed: seed}
			s := newStudy(b, p, goldGrid(8, 4), timing)
			model := train(b, s.calibration, decode.Whitened)
			return map[string]float64{"%": 100 * s.score(b, model, cycle).Accuracy}
		})
	})
}

func BenchmarkFiguresStrong(b *testing.B) {
	eachElectrodes(b, func(b *testing.B, electrodes participant.Electrodes) {
		averaged(b, func(seed uint64) map[string]float64 {
			p := participant.Profile{Electrodes: electrodes, Strength: participant.Strong, Seed: seed}
			s := newStudy(b, p, drive(), drive().QuickTiming())
			model := train(b, s.calibration, decode.Whitened)
			return map[string]float64{"%": 100 * s.score(b, model, 250*time.Millisecond).Accuracy}
		})
	})
}

func BenchmarkFiguresStates(b *testing.B) {
	for name, state := range map[string]participant.State{
		"eyes closed": participant.EyesClosed, "chewing": participant.Chewing,
		"seizure": participant.Seizure,
	} {
		b.Run(name, func(b *testing.B) {
			averaged(b, func(seed uint64) map[string]float64 {
				config, w := virtualConfig(b, goodParticipant(seed))
				gazeAt(&config, paradigm.Point{X: 0.5, Y: 0.5})
				s := start(b, config)
				model := must(s.Calibrate(drive().QuickTiming(), decode.Options{}))
				s.virtual().SetState(state)
				if err := s.Free(paradigm.Timing{}, 15*time.Minute, model); err != nil {
					b.Fatal(err)
				}
				return map[string]float64{"false/h": 4 * float64(len(w.decisions)) / 2}
			})
		})
	}
}
