package arena

import (
	"bytes"
	"image"
	"image/color"
	"sync"
	"testing"
	"time"

	"fovea/internal/video"
	"fovea/paradigm"
)

func picture(a *Arena, now time.Duration) *image.RGBA {
	var feed video.Feed
	a.Paint(&feed, now)
	picture, _ := feed.Newest()
	return picture
}

func TestPictureShowsRobotHeadingAndTrail(t *testing.T) {
	a := New(PaperSpeedCmPerS)
	now := follow(a, 0, forward(10), left)
	a.Advance(now, paradigm.Forward)
	shown := picture(a, now+8*time.Second) // by when the robot is at 40, 43, facing up
	if shown.Rect != image.Rect(0, 0, 960, 540) || !shown.Opaque() {
		t.Fatalf("the picture is %v, or is not opaque", shown.Rect)
	}
	for part, c := range map[string]struct {
		x, y float64
		want color.NRGBA
	}{
		"the earlier trail":  {35, 63, trailColour},
		"the latest trail":   {40, 55, trailColour},
		"the arrow's barb":   {41.5, 42.5, arrowColour},
		"beside its shaft":   {41.5, 44.2, deckColour},
		"the left tyre":      {36, 43, tyreColour},
		"the lane not taken": {80, 30, laneColour},
	} {
		if got := shown.RGBAAt(int(c.x*6), int(c.y*6)); got != color.RGBA(c.want) {
			t.Errorf("%s has the colour %v, want %v", part, got, c.want)
		}
	}
}

func TestPictureDoesNotDependOnEarlierOnes(t *testing.T) {
	steps := []step{forward(20), {paradigm.TurnLeft, 2}, forward(500), right, {paradigm.Backward, 9}}
	often, once := New(PaperSpeedCmPerS), New(PaperSpeedCmPerS)
	var feed video.Feed
	often.Paint(&feed, follow(often, 0, right, forward(15)))
	often.Reset()
	var now time.Duration
	for _, s := range steps {
		now = follow(often, now, s)
		often.Paint(&feed, now)
	}
	got, _ := feed.Newest()
	if want := picture(once, follow(once, 0, steps...)); !bytes.Equal(got.Pix, want.Pix) {
		t.Error("painting along the way, and a drive before a reset, changed the picture")
	}
	if at, _ := feed.Updated(); at != now {
		t.Errorf("the picture is stamped %v, want %v", at, now)
	}
}

func TestLinesAreAntiAliased(t *testing.T) {
	sheet := image.NewRGBA(image.Rect(0, 0, pictureWidth, pictureHeight))
	brush{sheet, color.NRGBA{255, 255, 255, 255}, crisp}.line(segment{point{9, 50}, point{49, 20}}, 2)
	var areaCm2 float64
	levels := map[byte]bool{}
	for i := 0; i < len(sheet.Pix); i += 4 {
		areaCm2 += float64(sheet.Pix[i]) / 255 / (pixelsPerCm * pixelsPerCm)
		levels[sheet.Pix[i]] = true
	}
	// 50 cm by 2 cm, and two half discs.
	if areaCm2 < 103.0 || areaCm2 > 103.3 || len(levels) < 6 {
		t.Errorf("the line covers %g cm² in %d levels, want 100 + π in many", areaCm2, len(levels))
	}
}

func TestTrackIsClearOfTheTargets(t *testing.T) {
	layout, err := paradigm.BuiltIn("drive")
	if err != nil {
		t.Fatal(err)
	}
	floor := paintFloor()
	smallWindow := paradigm.Viewing{WidthCm: 24, HeightCm: 13.5, DistanceCm: 80}
	for _, target := range layout.Targets {
		bounds := smallWindow.Bounds(&target)
		for y := int(bounds.Min.Y * pictureHeight); y < int(bounds.Max.Y*pictureHeight); y++ {
			for x := int(bounds.Min.X * pictureWidth); x < int(bounds.Max.X*pictureWidth); x++ {
				if floor.RGBAAt(x, y).B >= laneColour.B {
					t.Fatalf("target %s covers the track or a label at %d, %d", target.ID, x, y)
				}
			}
		}
	}
}

func TestPaintingDoesNotDisturbTheDrive(t *testing.T) {
	alone, watched := New(DemoSpeedCmPerS), New(DemoSpeedCmPerS)
	var painter sync.WaitGroup
	painter.Go(func() {
		var feed video.Feed
		for n := range 100 {
			watched.Paint(&feed, time.Duration(n)*time.Second)
		}
	})
	defer painter.Wait()
	got := drive(watched, NewPilot(watched), newLateDecoder(1, 0.8), 0)
	if want := drive(alone, NewPilot(alone), newLateDecoder(1, 0.8), 0); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
}

func BenchmarkPaint(b *testing.B) {
	a := New(PaperSpeedCmPerS)
	now := follow(a, 0, step{paradigm.TurnLeft, 1.5})
	a.Advance(now, paradigm.Forward) // a long diagonal is the dearest trail
	var feed video.Feed
	a.Paint(&feed, now)
	for b.Loop() {
		a.Paint(&feed, now+time.Minute)
	}
}
