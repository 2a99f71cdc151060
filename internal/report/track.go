package report

import (
	"encoding/json"
	"math"

	"fovea/internal/arena"
)

// Track is an attempt at the arena's track.
type Track struct {
	arena.Drive
	Path []arena.Pose `json:"path"`
}

// track returns nil for any other run. Of one that was cut off before its result, it has only the path.
func (r *run) track() *Track {
	var t Track
	for _, e := range r.Events {
		var pose arena.Pose
		if e.Kind == arena.PoseEvent && json.Unmarshal([]byte(e.Text), &pose) == nil {
			t.Path = append(t.Path, pose)
		} else if e.Kind == arena.DriveEvent && json.Unmarshal([]byte(e.Text), &t.Drive) != nil {
			t.Drive = arena.Drive{}
		}
	}
	if len(t.Path) == 0 {
		return nil
	}
	return &t
}

// Sentence gives the result in plain words.
func (t *Track) Sentence() string {
	switch {
	case t.TrackCm == 0:
		return "A drive along the track broke off before its result was recorded."
	case t.Keyboard:
		return "The keyboard drove " + t.String() + "."
	}
	return "The decoder drove " + t.String() + "."
}

func trackChart(t *Track) *drawing {
	const marginCm, scaleCm = 12, 20
	corners := arena.Corners()
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, p := range append(arena.Corners(), t.Path...) {
		left, top = min(left, p.XCm-marginCm), min(top, p.YCm-marginCm)
		right, bottom = max(right, p.XCm+marginCm), max(bottom, p.YCm+marginCm)
	}
	perCm := fullWidth / max(right-left, 2*(bottom-top))
	place := func(poses ...arena.Pose) (points []point) {
		for _, p := range poses {
			points = append(points, point{(p.XCm - left) * perCm, (p.YCm - top) * perCm})
		}
		return points
	}
	pic := &drawing{
		Label:  "The robot's path over the track",
		Width:  fullWidth,
		Height: (bottom - top) * perCm,
	}
	pic.path("lane", line(place(corners...)...))
	pic.path("ideal", line(place(corners...)...))
	pic.path("driven", line(place(t.Path...)...))
	ends := place(corners[0], corners[len(corners)-1])
	pic.text("middle", ends[0].x, ends[0].y+36, "Start")
	pic.text("middle", ends[1].x, ends[1].y+36, "Finish")
	pic.path("axis", line(point{8, 20}, point{8 + scaleCm*perCm, 20}))
	pic.text("soft", 8, 14, number(scaleCm)+" cm")
	return pic
}
