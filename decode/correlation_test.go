package decode

import (
	"encoding/json"
	"os"
	"slices"
	"testing"

	"fovea/paradigm"
)

func TestCorrelationDecodesAndWaitsForItsThreshold(t *testing.T) {
	trained := must(calibrationWorld().train(Options{Method: Correlation}))
	stored := must(os.ReadFile("testdata/correlation-v1.json"))
	for _, data := range [][]byte{must(json.Marshal(trained)), stored} {
		model, w := must(ParseModel(data)), fourTrials()
		decisions, chosen := w.decode(model, windows()), w.decode(model, Rule{Mode: Select})
		if !slices.Equal(targets(chosen), look("left", "forward", "backward", "right")) ||
			w.accuracy(decisions) < 0.95 || chosen[0].Time.Seconds() > 1+3.2 {
			t.Errorf("accuracy %.2f, and chose %v", w.accuracy(decisions), chosen)
		}
		for i := range w.frames {
			w.frames[i].Watched = "left"
		}
		if got := w.accuracy(decisions); got > 0.3 {
			t.Errorf("%.2f match labels that say nothing", got)
		}
		rest := newWorld(15, 100, look(paradigm.Idle))
		if got := rest.decode(model, continuous()); len(got) > 10 {
			t.Errorf("in 100 s of rest: %v", got)
		}
	}
}
