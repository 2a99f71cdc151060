package systemtest

import (
	"math"
	"slices"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/datadir"
	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/internal/sim/participant"
	"fovea/paradigm"
)

func home() *paradigm.Layout { return must(paradigm.BuiltIn("home")) }

var homeModel struct {
	sync.Once
	*decode.Model
}

// alone is the strong participant with the layout home, and no operator.
type alone struct {
	*system
	*recorder
	t      *testing.T
	screen *monitor
}

func homeConfig(t *testing.T) (session.Config, *recorder) {
	config, w := virtualConfig(t, participant.Profile{Strength: participant.Strong})
	config.Layout, config.AcceptFlicker = home(), true
	return config, w
}

func trainHomeModel(t *testing.T) {
	homeModel.Do(func() {
		config, _ := homeConfig(t)
		timing := paradigm.Timing{Settle: time.Second, Cycles: 25, Centred: true}
		homeModel.Model = must(start(t, config).Calibrate(timing, decode.Options{}))
	})
}

func leaveAlone(t *testing.T, change func(*session.Config)) alone {
	trainHomeModel(t)
	config, w := homeConfig(t)
	if change != nil {
		change(&config)
	}
	screen := attachMonitor(&config, 60)
	return alone{start(t, config), w, t, screen}
}

// run ends with the last errand. Its recording must decode to the same decisions.
func (a alone) run(errands ...sim.Errand) *record.Recording {
	a.t.Helper()
	isDone := false
	a.Virtual.Plan(append(errands, sim.Do(func(*sim.Situation) { isDone = true }))...)
	if err := a.Free(paradigm.Timing{}, 4*time.Minute, homeModel.Model); err != nil {
		a.t.Fatal(err)
	}
	r := a.lastRecording()
	if !isDone {
		a.t.Fatalf("it did not get through its errands, on the pages %q", eventTexts(r, record.PageEvent))
	}
	if again := decodeAgain(a.t, r, nil); !slices.Equal(again, r.Decisions) {
		a.t.Errorf("decided %v live, and %v again", r.Decisions, again)
	}
	return r
}

// check looks at the window between two errands.
func (a alone) check(look func(display.View)) sim.Errand {
	return sim.Do(func(*sim.Situation) { look(a.Display.View()) })
}

func (a alone) wantStatus(want string) sim.Errand {
	return a.check(func(v display.View) {
		if !strings.Contains(v.State.Status, want) {
			a.t.Errorf("the window says %q, want %q", v.State.Status, want)
		}
	})
}

func (a alone) wantPages(r *record.Recording, want ...string) {
	a.t.Helper()
	if got := eventTexts(r, record.PageEvent); !slices.Equal(got, want) {
		a.t.Errorf("the pages were %q, want %q", got, want)
	}
}

// flickering returns the targets that were ever light on a page.
func flickering(r *record.Recording, name string) (ids []string) {
	index, _ := r.Layout.FindPage(name)
	for k, id := range r.Layout.PageAt(index).IDs() {
		isLight := func(f paradigm.Frame) bool {
			return f.Page == index && k < len(f.Levels) && f.Levels[k] > 0
		}
		if slices.ContainsFunc(r.Frames, isLight) {
			ids = append(ids, id)
		}
	}
	return ids
}

func TestAStareThatOpensAPageChoosesNothingOnIt(t *testing.T) {
	a := leaveAlone(t, nil)
	write, _ := a.Layout.Find("write")
	stare := func(isOn bool) sim.Errand {
		return sim.Do(func(*sim.Situation) {
			a.screen.input.Pointer, a.screen.input.PointerMoved = a.Layout.Targets[write].Centre, isOn
		})
	}
	// The letter B takes the place of Write. After a look elsewhere it can be chosen.
	r := a.run(stare(true), sim.Wait(20*time.Second), a.wantStatus("look away"), stare(false),
		sim.Do(func(s *sim.Situation) {
			if s.Choices != 1 {
				t.Errorf("%d choices, and the text %q", s.Choices, s.Speller.Text())
			}
		}),
		sim.Wait(9*time.Second), sim.Choose("b"))
	if a.wantPages(r, "home", "write"); !slices.Equal(eventTexts(r, record.TextEvent), []string{"B"}) {
		t.Errorf("wrote %q", eventTexts(r, record.TextEvent))
	}
}

func TestACallLastsUntilItIsAcknowledged(t *testing.T) {
	a := leaveAlone(t, nil)
	wantCalls := func(want ...string) sim.Errand {
		return sim.Do(func(*sim.Situation) {
			open, _ := a.Bell.Calls()
			if len(open) != len(want) || len(want) > 0 && !strings.Contains(open[0].Text, want[0]) {
				t.Errorf("the calls are %v, want %q", open, want)
			}
		})
	}
	acknowledge := sim.Do(func(*sim.Situation) { a.Bell.Acknowledge() })
	moment := func() sim.Errand { return sim.Wait(100 * time.Millisecond) }
	r := a.run(
		sim.Choose("thirsty"), wantCalls(),
		sim.Choose("breathe"), sim.Open("rest"), wantCalls("I can't breathe"),
		a.wantStatus(freeuse.Calling),
		acknowledge, moment(), wantCalls(), a.wantStatus(freeuse.CallHeard),
		sim.Choose("call"), wantCalls("calling"),
	)
	a.wantPages(r, "home", "phrases", "home", "rest", "waking")
	if len(eventTexts(r, record.CallEvent)) != 2 || len(eventTexts(r, record.AcknowledgedEvent)) != 1 {
		t.Errorf("recorded %v", r.Events)
	}
}

func TestItRestsWhenAskedOrLeftAloneAndOneStepDoesNotWakeIt(t *testing.T) {
	a := leaveAlone(t, func(c *session.Config) { c.Limits.RestAfterSeconds = 15 })
	r := a.run(sim.Wait(16*time.Second), sim.Choose("stir"), sim.Wait(14*time.Second),
		sim.Open("phrases"), sim.Choose("stop"), sim.Wait(time.Second))
	a.wantPages(r, "home", "rest", "waking", "rest", "waking", "home", "phrases", "rest")
}

func TestOutputsAreLiveOnlyOnTheirPageAndIfArmed(t *testing.T) {
	trainHomeModel(t)
	synctest.Test(t, func(t *testing.T) {
		sent := &listener{}
		a := leaveAlone(t, func(c *session.Config) {
			c.Clock, c.Outputs = monotonic.RealTime(), []output.Output{sent}
		})
		r := a.run(sim.Open("drive"), sim.Wait(2*time.Second), a.wantStatus("not switched this on"))
		if got := flickering(r, "drive"); !slices.Equal(got, []string{"home"}) {
			t.Errorf("with the outputs disarmed, %q flicker", got)
		}
		a.run(sim.Do(func(*sim.Situation) { _ = a.Arm() }), sim.Choose("yes"), sim.Choose("left"),
			sim.Wait(time.Second), sim.Choose("c"))
		a.Close()
		if got := sent.targetsBetween(0, time.Hour); !slices.Equal(got, []string{"idle", "left", "idle"}) {
			t.Errorf("sent %q", got)
		}
	})
}

func TestALostSignalStillsTheWindowAndEndsInRestWithTheText(t *testing.T) {
	a := leaveAlone(t, nil)
	var lit int
	r := a.run(
		sim.Write("hi"), sim.Do(func(s *sim.Situation) { a.Virtual.Unplug(s.Now + 10*time.Second) }),
		sim.Wait(3*time.Second), sim.Do(func(*sim.Situation) { lit = a.screen.lit }),
		sim.Wait(6*time.Second), a.check(func(v display.View) {
			open, _ := a.Bell.Calls()
			if !strings.Contains(v.Text, "signal has been lost") || a.screen.lit != lit || len(open) != 1 {
				t.Errorf("%q, %d frames of flicker, and the calls %v", v.Text, a.screen.lit-lit, open)
			}
		}),
		sim.Wait(4*time.Second), sim.Open("write"), a.check(func(v display.View) {
			open, _ := a.Bell.Calls()
			if v.Text != "" || !strings.HasPrefix(v.Writing.Text, "Hi") || len(open) != 0 {
				t.Errorf("%q over the text %q, and the calls %v", v.Text, v.Writing.Text, open)
			}
		}),
	)
	if a.wantPages(r, "home", "write", "rest", "waking", "home", "write"); !a.heard("cannot choose") {
		t.Errorf("the operator heard %q", a.notices)
	}
}

func TestAHiddenScreenEndsInRest(t *testing.T) {
	a := leaveAlone(t, nil)
	from := a.Clock.Now()
	a.screen.wait = func(now time.Duration) bool {
		if now > from+2*time.Second && now < from+12*time.Second { // such a window gets one frame a second
			a.Clock.SleepUntil(now + time.Second)
		}
		return false
	}
	r := a.run(sim.Wait(18*time.Second), sim.Open(paradigm.FirstPage))
	if a.wantPages(r, "home", "rest", "waking", "home"); !a.heard("screen is asleep") {
		t.Errorf("the operator heard %q", a.notices)
	}
}

func TestTextAndSettingsOutlastARestartWithinTheOperatorsLimits(t *testing.T) {
	folder := datadir.Dir(t.TempDir())
	restart := func(limits setup.Limits) alone {
		return leaveAlone(t, func(c *session.Config) { c.DataDir, c.Limits = folder, limits })
	}
	a := restart(setup.Limits{LeastContrast: 0.8, MostFalseCommands: 4, NoRecalibration: true})
	r := a.run(sim.Write("go"), sim.Choose("fainter"), sim.Choose("faster"), sim.Choose("quieter"))
	want := datadir.Settings{FalseCommands: 4, Contrast: 0.8, Volume: 0.8}
	if got := must(folder.Settings("test")); got != want || len(eventTexts(r, record.SettingEvent)) != 3 {
		t.Errorf("kept %+v, and recorded %q", got, eventTexts(r, record.SettingEvent))
	}

	for _, limit := range []float64{0.8, 0.9} {
		a = restart(setup.Limits{LeastContrast: limit, MostFalseCommands: 4})
		r = a.run(sim.Open("settings"), sim.Wait(time.Second), a.check(func(v display.View) {
			if math.Abs(float64(1-v.State.Dimming)-limit) > 1e-6 || !strings.HasPrefix(v.Written, "Go") {
				t.Errorf("dimmed by %g, with the text %q", v.State.Dimming, v.Written)
			}
		}))
		if slices.Contains(flickering(r, "settings"), "fainter") {
			t.Errorf("at the limit, %q flicker", flickering(r, "settings"))
		}
	}
}

func TestAContrastWithWhichNothingIsChosenIsTakenBack(t *testing.T) {
	a := leaveAlone(t, nil)
	r := a.run(sim.Choose("fainter"), sim.Wait(31*time.Second), a.wantStatus("back as it was"))
	if got := eventTexts(r, record.SettingEvent); !slices.Equal(got,
		[]string{"Contrast 0.8", "Contrast 1"}) ||
		must(a.DataDir.Settings("test")).Contrast != 0 {
		t.Errorf("recorded %q", got)
	}
}

func TestTheSpellersPauseAndStopTheFlickerLeaveOneKeyFlickering(t *testing.T) {
	layout := must(paradigm.BuiltIn("speller"))
	stop := slices.IndexFunc(layout.Targets, func(t paradigm.Target) bool {
		return t.Does == paradigm.Rest
	})
	for _, keys := range [][]string{{"pause"}, {"page", layout.Targets[stop].ID}} {
		a := leaveAlone(t, func(c *session.Config) { c.Layout = layout })
		const look = 4 * time.Second
		keys, from := append(keys, "", "", "pause", ""), a.Clock.Now()
		a.screen.input.PointerMoved = true
		a.screen.wait = func(now time.Duration) bool {
			a.screen.input.Pointer = paradigm.Point{X: 0.5}
			if k, found := layout.Find(keys[min(len(keys)-1, int((now-from)/look))]); found {
				a.screen.input.Pointer = layout.Targets[k].Centre
			}
			return false
		}
		length := time.Duration(len(keys)) * look
		if err := a.Free(paradigm.Timing{}, length, homeModel.Model); err != nil {
			t.Fatal(err)
		}
		r := a.lastRecording()
		before := func(end time.Duration) []string {
			part := *r
			part.Frames = slices.DeleteFunc(slices.Clone(r.Frames), func(f paradigm.Frame) bool {
				return f.Time < from+end-look || f.Time > from+end
			})
			return flickering(&part, paradigm.FirstPage)
		}
		paused, resumed := before(length-2*look), before(length)
		if !slices.Equal(paused, []string{"pause"}) || len(resumed) < 20 {
			t.Errorf("after %q, %q flicker, and then %q", keys, paused, resumed)
		}
	}
}

func TestAModelThatNoLongerFitsFetchesSomeoneAndRestsUntilItFitsAgain(t *testing.T) {
	a := leaveAlone(t, func(c *session.Config) {
		c.Source.Virtual.CapMoved = true
		c.Source.Virtual.During.CapMoved = participant.Span{From: 10 * time.Second,
			Until: 100 * time.Second}
	})
	isCalling := func(want bool) sim.Errand {
		return sim.Until(func(*sim.Situation) bool {
			open, _ := a.Bell.Calls()
			return len(open) > 0 == want
		})
	}
	r := a.run(isCalling(true), a.check(func(v display.View) {
		if !strings.Contains(v.Text, "hard to read") {
			t.Errorf("the window says %q", v.Text)
		}
	}), isCalling(false), sim.Open(paradigm.FirstPage))
	if got := eventTexts(r, record.FaultEvent); len(got) != 2 || !strings.Contains(got[0], "model") {
		t.Errorf("the faults were %q", got)
	}
	a.wantPages(r, "home", "rest", "waking", "home")
}
