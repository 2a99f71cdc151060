package figures

import (
	"encoding/json"

	"fovea/internal/sim/arena"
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
