package arena

import (
	"fmt"
	"math"
)

// The kinds of event under which a drive is recorded. Each has JSON as its text.
const (
	PoseEvent  = "pose"  // a [Pose]
	DriveEvent = "drive" // a [Drive], at the end
)

// Pose is where the robot is, from the floor's top left corner.
type Pose struct {
	XCm float64 `json:"x_cm"`
	YCm float64 `json:"y_cm"`
	// HeadingDeg turns clockwise, seen from above, from the way that the track starts.
	HeadingDeg float64 `json:"heading_deg"`
}

func (r pose) logged() Pose {
	hundredths := func(v float64) float64 { return math.Round(100*v) / 100 }
	return Pose{hundredths(r.x), hundredths(r.y), hundredths(math.Remainder(r.heading/degree, 360))}
}

// Corners returns the track's start, turns and finish.
func Corners() []Pose {
	corners := []Pose{pose{point: track[0].from}.logged()}
	for _, leg := range track {
		corners = append(corners, pose{point: leg.to}.logged())
	}
	return corners
}

// Drive is the result of one attempt at the track.
type Drive struct {
	Keyboard bool `json:"keyboard"` // else the decoder drove
	Finished bool `json:"finished"`
	// Seconds runs from the end of the instruction, and leaves out pauses.
	Seconds     float64 `json:"seconds"`
	ProgressCm  float64 `json:"progress_cm"`
	TrackCm     float64 `json:"track_cm"`
	DeviationCm float64 `json:"deviation_cm"`
}

// String gives the result in plain words.
func (d Drive) String() string {
	distance := fmt.Sprintf("%.0f of %.0f cm", d.ProgressCm, d.TrackCm)
	if d.Finished {
		distance = fmt.Sprintf("all %.0f cm", d.TrackCm)
	}
	return fmt.Sprintf("%s in %.0f s, on average %.1f cm from the track", distance, d.Seconds,
		d.DeviationCm)
}
