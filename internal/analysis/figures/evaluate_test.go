package figures

import (
	"slices"
	"testing"
	"time"

	"fovea/internal/analysis/evaluation"
	"fovea/internal/record"
	"fovea/paradigm"
)

// The other figures are tested with their drawing, in package report.
func TestAFoldTrainsOnAllTrialsButItsOwn(t *testing.T) {
	layout, _ := paradigm.BuiltIn("drive")
	r := &record.Recording{Header: record.Header{Layout: layout}}
	for i := range 8 * 20 {
		frame := paradigm.Frame{Time: time.Duration(i) * 100 * time.Millisecond}
		if i%20 < 15 {
			frame.Trial, frame.Watched = 1+i/20, layout.Targets[i/20%4].ID
		}
		r.Frames = append(r.Frames, frame)
	}
	b := builder{runs: sortTrials([]Input{{"theirs", r}}, false)}
	scored := map[time.Duration]int{}
	for _, fold := range crossValidate(b.trialsOf(calibration)) {
		labelled := evaluation.Cued(calibrations(t.Context(), fold.training)[0].Frames)
		for _, own := range fold.scored {
			scored[own.Onset]++
			isOwn := func(other paradigm.Trial) bool { return other.Onset == own.Onset }
			if len(labelled) != 6 || slices.ContainsFunc(labelled, isOwn) {
				t.Errorf("the trial at %v is scored by a model of %d trials, or of itself", own.Onset,
					len(labelled))
			}
		}
	}
	if len(scored) != 8 {
		t.Errorf("scored %v", scored)
	}
}
