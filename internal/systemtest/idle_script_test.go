package systemtest

import (
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/datadir"
	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/paradigm"
)

// film is a window with a picture behind its targets, which pans and now and then cuts.
type film struct{ *monitor }

func (f film) Light(points []paradigm.Point, luminance []float64) {
	const shotSeconds = 5.3
	f.monitor.Light(points, luminance)
	now, viewing := f.clock.Now().Seconds(), f.Viewing()
	shot := math.Floor(now / shotSeconds)
	bare := f.Window.(*display.Headless)
	for i, p := range points {
		covers := func(t paradigm.Target) bool {
			bounds := viewing.Bounds(&t)
			if f.last.Centred {
				bounds = viewing.CentredBounds(&t)
			}
			return f.last.Shows(t.ID) && bounds.Contains(p)
		}
		if !slices.ContainsFunc(bare.Layout.PageAt(f.last.Page).Targets, covers) {
			luminance[i] = 0.15 + 0.12*math.Sin(40*p.X*math.Cos(shot)+25*p.Y+2*now+shot*shot)
		}
	}
}

// look is a time for which the gaze rests on a target.
type look struct {
	from, to time.Duration
	target   string
}

// viewer is a session whose participant watches the film and, when told, the targets.
type viewer struct {
	*system
	*recorder
	screen *monitor
}

func newViewer(t testing.TB, config session.Config, w *recorder) viewer {
	screen := attachMonitor(&config, 60)
	config.Window = film{screen}
	return viewer{start(t, config), w, screen}
}

// watch plays a free run. With looks of 0 the gaze stays on the film; else it rests on a random target
// for so long, and on the film for 2 s. It returns the looks and the decisions on the same clock.
func (v viewer) watch(t testing.TB, model *decode.Model, length, looks time.Duration,
) (truth []look, made []decode.Decision) {
	const pause = 2 * time.Second
	random, next := rand.New(rand.NewPCG(v.Source.Virtual.Seed, 7)), v.Clock.Now()+pause
	end := v.Clock.Now() + length
	v.screen.input.PointerMoved = true
	v.screen.wait = func(now time.Duration) bool {
		if looks > 0 && now >= next && now+looks < end {
			target := v.Layout.Targets[random.IntN(len(v.Layout.Targets))]
			truth, next = append(truth, look{now, now + looks, target.ID}), now+looks+pause
			v.screen.input.Pointer = target.Centre
		} else if len(truth) == 0 || now >= truth[len(truth)-1].to {
			v.screen.input.Pointer = paradigm.Point{X: 0.5, Y: 0.5}
		}
		return false
	}
	defer func() { v.screen.wait, v.screen.input.PointerMoved = nil, false }()
	if err := v.Free(paradigm.Timing{}, length, model); err != nil {
		t.Fatal(err)
	}
	for _, d := range must(record.Open(v.last(".xdf"))).Decisions {
		made = append(made, decode.Decision(d))
	}
	return truth, made
}

func (v viewer) last(suffix string) string {
	for _, path := range slices.Backward(v.saved) {
		if strings.HasSuffix(path, suffix) {
			return path
		}
	}
	return ""
}

func (v viewer) lastModel() *decode.Model { return must(datadir.LoadModel(v.last(".json"))) }

// discard frees the disk of hours of recordings.
func (v viewer) discard(t testing.TB) {
	if err := os.RemoveAll(string(v.DataDir)); err != nil {
		t.Error(err)
	}
}
