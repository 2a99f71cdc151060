package systemtest

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/internal/sim/participant"
	"fovea/internal/speller"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func homeWith(kind, language string) *paradigm.Layout {
	chosen := setup.Setup{Speller: kind, Language: language}
	chosen.UseLayout("home", home())
	return must(chosen.ShownLayout())
}

func TestItWritesDigitsAccentsAndKanaOnBothSpellers(t *testing.T) {
	slow.Test(t)
	for _, kind := range []string{speller.Full, speller.Few} {
		for language, text := range map[string]string{
			"en": "I can't take 2 pills, Zoë.", "ja": "みずをちょっとください。",
		} {
			a := leaveAlone(t, func(c *session.Config) { c.Layout = homeWith(kind, language) })
			r := a.run(sim.Write(text), sim.Choose("speak"))
			said := eventTexts(r, record.SaidEvent)
			if !slices.Equal(said, []string{text}) {
				t.Errorf("%s: wrote %q, and said %q", kind, eventTexts(r, record.TextEvent), said)
			}
		}
	}
}

func TestYesAndNoAreSaidOnceForEachLook(t *testing.T) {
	a := leaveAlone(t, nil)
	a.run(sim.Open("answer"), sim.Choose("no"), sim.Choose("yes"))
	said := eventTexts(a.lastRecording(), record.SaidEvent)
	if !slices.Equal(said, []string{"No", "Yes"}) {
		t.Errorf("on home it said %q", said)
	}
	// Alone with the two, it looks at each in turn for 4 s.
	a = leaveAlone(t, func(c *session.Config) { c.Layout = must(paradigm.BuiltIn("yes-no")) })
	if err := a.Free(paradigm.Timing{}, 17*time.Second, homeModel.Model); err != nil {
		t.Fatal(err)
	}
	said = eventTexts(a.lastRecording(), record.SaidEvent)
	if len(said) < 2 || len(slices.Compact(slices.Clone(said))) != len(said) {
		t.Errorf("by itself it said %q", said)
	}
}

func TestAMarkStaysWithTheWordThatWasChosen(t *testing.T) {
	a := leaveAlone(t, nil)
	const id = "suggestion-1"
	index, _ := a.Layout.FindPage("write")
	k, _ := a.Layout.PageAt(index).Find(id)
	var chosen string
	marked, stares := 0, 0
	a.run(sim.Open("write"), a.check(func(v display.View) { chosen = v.Writing.Labels[k] }),
		sim.Choose(id),
		func(_ *sim.Person, s *sim.Situation) bool { // the gaze stays
			scene := a.screen.last
			switch isShown := scene.Mark == id || scene.Feedback == id; {
			case isShown && scene.Writing.Labels[k] != chosen:
				t.Fatalf("%q was chosen, and %q is marked", chosen, scene.Writing.Labels[k])
			case isShown:
				marked++
			case s.Command == id && scene.Writing.Labels[k] != chosen:
				stares++
			}
			return stares > 30
		})
	if marked < 30 {
		t.Errorf("the word was marked for %d frames", marked)
	}
}

// seat is a screen of 53 by 30 cm, at a distance.
type seat struct {
	*display.Headless
	distanceCm float64
}

func (s seat) Viewing() paradigm.Viewing {
	return paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: s.distanceCm}
}

// writeOnBoth returns the characters a minute on each speller, and what the calibration advised.
func writeOnBoth(t testing.TB, profile participant.Profile, distanceCm float64, text string,
) (speeds map[string]float64, advice *analysis.SpellerAdvice) {
	speeds = map[string]float64{}
	var model *decode.Model
	for _, kind := range []string{speller.Full, speller.Few} {
		config, _ := virtualConfig(t, profile)
		config.Layout, config.AcceptFlicker = homeWith(kind, ""), true
		config.Limits.RestAfterSeconds = 3600
		config.Window = seat{&display.Headless{Layout: config.Layout}, distanceCm}
		attachMonitor(&config, 60)
		s := start(t, config)
		if model == nil {
			timing := paradigm.Timing{Settle: time.Second, Cycles: 110, Centred: true}
			model = must(s.Calibrate(timing, decode.Options{}))
			advice = analysis.AdviseOnSpeller(model, s.Layout, config.Window.Viewing())
		}
		var from time.Duration
		s.Virtual.Plan(sim.Open("write"), sim.Do(func(now *sim.Situation) { from = now.Now }),
			sim.Write(text),
			sim.Do(func(now *sim.Situation) {
				speeds[kind] = float64(len(text)) / (now.Now - from).Minutes()
			}))
		if err := s.Free(paradigm.Timing{}, time.Hour, model); err != nil {
			t.Fatal(err)
		}
	}
	return speeds, advice
}

func TestTheAdviceNamesTheQuickerSpeller(t *testing.T) {
	slow.Test(t)
	for distanceCm, want := range map[float64]string{60: speller.Full, 280: speller.Few} {
		speeds, advice := writeOnBoth(t, participant.Profile{Strength: participant.Fair}, distanceCm,
			"my desk")
		if quickest := max(speeds[speller.Full], speeds[speller.Few]); advice.Kind != want ||
			speeds[want] != quickest {
			t.Errorf("at %g cm it advised %+v, and the speeds were %v", distanceCm, advice, speeds)
		}
	}
}

func BenchmarkFiguresSpellers(b *testing.B) {
	const text, seeds = "all human beings are born free and equal in dignity and rights", 3
	for _, c := range []struct {
		strength    participant.Strength
		distancesCm []float64
	}{{participant.Weak, []float64{80, 160, 220}}, {participant.Good, []float64{80, 220}}} {
		for _, distanceCm := range c.distancesCm {
			var full, few, advisedFull, advisedFew float64
			var advised []string
			for seed := range uint64(seeds) {
				profile := participant.Profile{Strength: c.strength, Seed: seed}
				speeds, advice := writeOnBoth(b, profile, distanceCm, text)
				full, few = full+speeds[speller.Full]/seeds, few+speeds[speller.Few]/seeds
				advisedFull, advisedFew = advisedFull+advice.Full/seeds, advisedFew+advice.Few/seeds
				advised = append(advised, advice.Kind)
			}
			fmt.Printf("%v at %g cm: %.1f characters a minute on the full speller, %.1f with few targets; "+
				"expected %.1f and %.1f, so %s\n", c.strength, distanceCm, full, few, advisedFull, advisedFew,
				strings.Join(advised, ", "))
		}
	}
}
