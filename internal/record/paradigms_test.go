package record

import (
	"testing"

	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

func TestSteadyFlickerNeedsOnlyEvents(t *testing.T) {
	for _, c := range []struct {
		bitRate float64
		want    string
	}{
		{20, "500:1:0:[1 1]:a 550:1:1:[1 0]:a 600:1:2:[0 1]:a 650:1:3:[0 0]:a 700:0:0:[0 0]:"},
		{2, "500:1:0:[1 1]:a 550:1:0.1:[1 0]:a 600:1:0.2:[0 1]:a 650:1:0.3:[0 0]:a 700:0:0:[0 0]:"},
	} {
		layout := &paradigm.Layout{
			Paradigm: paradigm.SSVEP, BitRate: c.bitRate,
			Targets: []paradigm.Target{{ID: "a", Frequency: 5}, {ID: "b", Frequency: 10}},
		}
		r, err := load(t, layout, "0.5 0.2 flicker a", "")
		check(t, err)
		wantEqual(t, "frames", outline(r.Frames), c.want)
	}
}

func TestFlashesNeedAFramesTable(t *testing.T) {
	layout := &paradigm.Layout{
		Paradigm: paradigm.P300, BitRate: 10,
		Targets: []paradigm.Target{{ID: "a", Row: 1, Column: 1}, {ID: "b", Row: 1, Column: 2}},
	}
	_, err := load(t, layout, "0.5 0.5 flicker a", "")
	errtest.Says(t, err, "x_frames.tsv is missing", "random order")
	r, err := load(t, layout, "0.5 0.5 flicker a", "onset a b\n0.5 0 1\n0.6 0 0")
	check(t, err)
	wantEqual(t, "frames", outline(r.Frames),
		"500:1:0:[0 1]:a 600:1:1:[0 0]:a 850:1:3.5:[0 0]:a 1000:0:0:[0 0]:")
}
