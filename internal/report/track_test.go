package report

import (
	"testing"

	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/internal/sim/arena"
)

func TestATrackRunShowsItsPathTimeAndDeviation(t *testing.T) {
	w := newWorld(9, "track").flicker(3, -1, 2, false)
	w.events = []record.Event{
		{Time: fromSeconds(1), Kind: arena.PoseEvent, Text: `{"x_cm":30,"y_cm":63}`},
		{Time: fromSeconds(2), Kind: arena.PoseEvent, Text: `{"x_cm":92,"y_cm":63}`},
		{
			Time: fromSeconds(3),
			Kind: arena.DriveEvent,
			Text: `{"finished":true,"seconds":104,"track_cm":170,` +
				`"deviation_cm":1.25}`,
		},
	}
	_, html := build(t, figures.Options{}, w.save(t, "track"))
	// The picture spans 124 cm, so 62 cm are half of its 720 units.
	for _, want := range []string{
		"all 170 cm in 104 s", "1.2 cm from the track", `d="M69.7,272.9 429.7,272.9"`,
	} {
		says(t, html, want)
	}
}
