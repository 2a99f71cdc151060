package arena

import (
	"testing"
	"time"

	"fovea/internal/video"
	"fovea/paradigm"
)

func TestTheCameraSeesTheTrackTurnLeft(t *testing.T) {
	a, feed := New(PaperSpeedCmPerS), &video.Feed{}
	a.UseCamera()
	// isLane looks at the floor so far ahead of the robot and so far to its right.
	isLane := func(now time.Duration, aheadCm, rightCm float64) bool {
		a.Paint(feed, now)
		picture, _ := feed.Newest()
		x, y := cameraWidth/2+int(focalPx*rightCm/aheadCm), horizonRow+int(focalPx*mastCm/aheadCm)
		return picture.RGBAAt(x, y).B > 85
	}
	if !isLane(0, 20, 3) || isLane(0, 20, 9) || !isLane(0, 28, -20) || isLane(0, 28, 20) {
		t.Error("from the start, the lane is not straight ahead and then to the left")
	}
	a.Advance(0, paradigm.TurnRight)
	if isLane(5*time.Second, 20, 3) {
		t.Error("the lane is still ahead after a quarter turn")
	}
}
