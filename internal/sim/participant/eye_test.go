package participant

import (
	"math"
	"slices"
	"testing"
	"time"

	"fovea/paradigm"
)

func TestTheGazeArrivesAfterAReactionTime(t *testing.T) {
	p := New(Profile{}, time.Hour)
	now := time.Hour
	var reactions []time.Duration
	for k := range 200 {
		goal, decided := paradigm.Point{X: float64(k % 2), Y: 0.2}, now
		for ; p.Retina(now, viewing)[0] != goal && now-decided < 2*time.Second; now += time.Millisecond {
			p.Attend(now, goal) // as a render loop does, in every frame
		}
		reactions = append(reactions, now-decided)
	}
	slices.Sort(reactions)
	least, median, most := reactions[0].Seconds(), reactions[100].Seconds(), reactions[199].Seconds()
	if least < 0.15 || math.Abs(median-0.27) > 0.02 || most < 0.35 || most > 0.8 {
		t.Errorf("reactions take from %g to %g s, with a median of %g s", least, most, median)
	}
}

func TestTheGazeTrailsAMovingGoal(t *testing.T) {
	p := New(Profile{}, 0)
	for n := range 301 {
		p.Attend(time.Duration(n)*frame, paradigm.Point{X: float64(n) / 300})
	}
	if gaze := p.Retina(300*frame, viewing)[0]; gaze.X < 0.8 || gaze.X > 0.98 {
		t.Errorf("the gaze is at %v, want a little behind 1", gaze)
	}
}

func TestFollowIsImmediateAndOverridesAttend(t *testing.T) {
	p, mouse := New(Profile{}, 0), paradigm.Point{X: 0.9, Y: 0.1}
	p.Attend(0, paradigm.Point{})
	p.Follow(frame, mouse)
	for _, now := range []time.Duration{frame, time.Minute} {
		if gaze := p.Retina(now, viewing)[0]; gaze != mouse {
			t.Errorf("at %v the gaze is at %v", now, gaze)
		}
	}
}

func TestTheRetinaIsRoundAndAFewDegreesWide(t *testing.T) {
	points := New(Profile{}, 0).Retina(0, viewing)
	var wide, high float64
	for _, point := range points {
		x, y := degrees(point)
		wide, high = max(wide, x), max(high, y)
	}
	if len(points) > 40 || math.Abs(wide-3.8) > 0.01 || math.Abs(high-3.8) > 0.01 {
		t.Errorf("%d points reach %.2f° across and %.2f° down", len(points), wide, high)
	}
	if point := New(Profile{}, 0).Retina(0, paradigm.Viewing{})[1]; point != points[0] {
		t.Errorf("a window of no size gives the point %v", point)
	}
}

func TestAFrameAllocatesNothing(t *testing.T) {
	p, luminance, n := New(Profile{}, 0), make([]float64, 40), 0
	allocations := testing.AllocsPerRun(1, func() {
		for range queued + 100 { // nobody polls, so the queue overflows
			n++
			now := time.Duration(n) * frame
			p.Attend(now, paradigm.Point{X: float64(n % 3)})
			luminance[0] = float64(n % 2)
			p.See(now, luminance[:len(p.Retina(now, viewing))])
		}
	})
	if allocations != 0 {
		t.Errorf("%g allocations", allocations)
	}
	oldest, _ := p.steps.pop(math.Inf(1))
	if oldest.time != (time.Duration(n-queued+1) * frame).Seconds() {
		t.Errorf("the queue has not kept the newest steps: its oldest is at %g s", oldest.time)
	}
}

func TestImpossibleLightIsIgnoredOrClipped(t *testing.T) {
	wild := func(n int, _, _ float64) float64 { return []float64{-3, math.NaN(), math.Inf(1), 7}[n%4] }
	tame := func(n int, _, _ float64) float64 { return []float64{0, 0, 1, 1}[n%4] }
	got, want := record(Profile{}, Alert, wild, 2), record(Profile{}, Alert, tame, 2)
	if !slices.Equal(got.Samples, want.Samples) {
		t.Error("the samples differ from those for the nearest possible light")
	}
}
