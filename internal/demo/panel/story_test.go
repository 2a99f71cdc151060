package panel

import (
	"fmt"
	"image"
	"math"
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/display"
	"fovea/internal/pipeline"
	"fovea/internal/quality"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/flashtest"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

const tick = time.Second / 30

func builtIn(t *testing.T, name string) *paradigm.Layout {
	layout, err := paradigm.BuiltIn(name)
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

// hold has a moment last.
func hold(s *story, m moment, length time.Duration) {
	for range length / tick {
		m.now = s.last.now + tick
		s.follow(m)
	}
}

func TestTheLeadersGetBarsAndASuggestionKeepsItsWord(t *testing.T) {
	layout := builtIn(t, "home")
	page, _ := layout.FindPage("write")
	keys := layout.PageAt(page)
	suggestion, _ := keys.Find("suggestion-4")
	q, _ := keys.Find("q")
	suggesting := func(word string) display.View {
		labels := make([]string, len(keys.Targets))
		labels[suggestion] = word
		return display.View{Page: page, Writing: &paradigm.Writing{Labels: labels}}
	}
	s := newStory(layout, acquisition.Info{})
	m := moment{view: suggesting("human"), page: page, watched: suggestion, run: pipeline.Status{
		Recording: "a", Page: page, Evidence: make([]float64, len(keys.Targets)),
	}}
	m.run.Evidence[suggestion], m.run.Evidence[q] = 0.8, 0.4
	hold(s, m, time.Second)
	shares := map[string]float64{}
	for _, b := range s.bars {
		shares[b.label] = math.Round(100*b.share) / 100
	}
	if s.looksAt != "human" || len(shares) != 6 || shares["human"] != 0.8 || shares["Q"] != 0.4 {
		t.Errorf("it looks at %q, and the bars are %v", s.looksAt, shares)
	}

	m.view, m.run.Commands = suggesting("beings"), 1
	m.run.Latest = pipeline.Command{Target: "suggestion-4", Page: page, Stands: true}
	hold(s, m, tick)
	if s.command != "human" || s.looksAt != "human" ||
		!slices.Contains(s.bars, bar{suggestion, "human", 1, true}) {
		t.Errorf("the command is %q, and the bars are %v", s.command, s.bars)
	}
	m.run.Latest.Stands = false
	hold(s, m, leastShown/2)
	if s.command != "human" {
		t.Error("a brief command is gone before it can be read")
	}
	hold(s, m, leastShown)
	if s.command != "" || fmt.Sprint(s.earlier) != "[human]" {
		t.Errorf("the command is %q, after %q", s.command, s.earlier)
	}
	hold(s, moment{watched: nothing}, tick)
	if s.bars != nil || s.earlier != nil || s.looksAt != "" {
		t.Errorf("after the run there is still %+v", s)
	}
}

func TestTheGazeIsOnWhatIsShown(t *testing.T) {
	layout, v := builtIn(t, "home"), paradigm.Viewing{WidthCm: 32, HeightCm: 18, DistanceCm: 60}
	levels, middle := make([]float32, len(layout.Targets)), paradigm.Point{X: 0.5, Y: 0.5}
	for _, c := range []struct {
		at    paradigm.Point
		scene paradigm.Scene
		want  int
	}{
		{layout.Targets[2].Centre, paradigm.Scene{Levels: levels}, 2},
		{layout.Targets[2].Centre, paradigm.Scene{Levels: levels, Alone: "write"}, nothing},
		{middle, paradigm.Scene{Levels: levels, Alone: "write", Centred: true}, 0},
	} {
		if got := targetAt(c.at, layout, &c.scene, v); got != c.want {
			t.Errorf("at %v of %+v is target %d, want %d", c.at, c.scene, got, c.want)
		}
	}
}

func TestATraceIsDrawnToItsScale(t *testing.T) {
	info := acquisition.Info{Channels: []acquisition.Channel{{Name: "Pz"}, {Name: "Oz"}}}
	s := newStory(builtIn(t, "drive"), info)
	s.traces.rateHz, s.last.hasSignal = 100, true
	for i := range 600 {
		value := float32(10 * math.Sin(2*math.Pi*float64(i)/100))
		s.traces.samples = append(s.traces.samples, value, value)
	}
	s.traces.trim()
	p, picture := new(painter), image.NewRGBA(image.Rect(0, 0, designWidth, designHeight))
	p.fit(picture.Rect.Size())
	p.paint(picture, s)
	var drawn image.Rectangle
	for i := range designWidth * int(sceneTop) {
		if x, y := i%designWidth, i/designWidth; picture.RGBAAt(x, y) == signalColour {
			drawn = drawn.Union(image.Rect(x, y, x+1, y+1))
		}
	}
	// The bar of 50 µV is 44 pixels high, so 20 µV from trough to peak are 18.
	if fmt.Sprint(s.traces.shown) != "[1]" || s.traces.spanMicrovolts != 50 || drawn.Dy() < 17 ||
		drawn.Dy() > 19 {
		t.Errorf("channels %v at %g µV fill %v", s.traces.shown, s.traces.spanMicrovolts, drawn)
	}
}

// The signal is the participant's, and the rest is worse than any run: it changes in each picture.
func TestThePanelStaysUnderTheFlashThresholds(t *testing.T) {
	slow.Test(t)
	person, layout := participant.New(participant.Profile{}, 0), builtIn(t, "drive")
	s, recent := newStory(layout, person.Info()), quality.NewRecent(person.Info(), 6*time.Second)
	p, picture := new(painter), image.NewRGBA(image.Rect(0, 0, 960, 540))
	p.fit(picture.Rect.Size())
	var meter flashtest.Meter
	for i := range 45 {
		now, level := traceSeconds*time.Second+time.Duration(i)*tick, float64(i%2)
		if block, isDue := person.Poll(now); isDue {
			recent.Add(block)
		}
		s.traces.read(recent)
		s.traces.trim()
		s.follow(moment{now: now, hasSignal: true, watched: i % 4, run: pipeline.Status{
			Evidence: []float64{level, level, level, level}, Commands: i + 1,
			Latest: pipeline.Command{Target: layout.Targets[i%4].ID, Stands: true},
		}})
		p.paint(picture, s)
		meter.Add(picture, now)
	}
	t.Log(meter.Reading)
	if meter.Exceeds() || meter.FieldShare == 0 {
		t.Errorf("got %v", meter.Reading)
	}
}

func TestAnySizeOfWindowCanBePainted(t *testing.T) {
	s := newStory(builtIn(t, "drive"), acquisition.Info{})
	hold(s, moment{run: pipeline.Status{Evidence: []float64{0, 0.5, 1, 0}}}, tick)
	p := new(painter)
	for _, size := range []image.Point{{1, 1}, {3, 700}, {701, 5}, {333, 201}} {
		picture := image.NewRGBA(image.Rectangle{Max: size})
		p.fit(size)
		p.marker()
		p.paint(picture, s)
		if picture.RGBAAt(size.X-1, size.Y-1).A != 255 {
			t.Errorf("at %v the corner is not painted", size)
		}
	}
}
