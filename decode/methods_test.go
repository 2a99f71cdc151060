package decode

import (
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

func TestTheListOfMethodsComesDefaultFirst(t *testing.T) {
	for name, want := range map[string][]Method{
		"":             {Whitened, Template, Correlation, MinimumEnergy, Stepwise},
		paradigm.CVEP:  {Whitened, Template, Correlation},
		paradigm.SSVEP: {Whitened, MinimumEnergy},
		paradigm.P300:  {Whitened, Stepwise},
	} {
		if got := Methods(name); !slices.Equal(got, want) {
			t.Errorf("for %q: got %v, want %v", name, got, want)
		}
	}
}

func storedModel(name string) *Model {
	return must(ParseModel(must(os.ReadFile("testdata/" + name + "-v1.json"))))
}

// A setting that gets a notice must change no decision, and one that gets none must change some.
func TestASettingGetsANoticeJustWhenItIsIgnored(t *testing.T) {
	for _, name := range []string{"whitened", "template", "correlation", "ssvep", "energy", "stepwise"} {
		m := storedModel(name)
		w := goldenWorld(m.Paradigm())
		for _, plain := range []Rule{{Mode: Select}, {Mode: Continuous}} {
			if name == "stepwise" && plain.Mode == Continuous {
				continue
			}
			defaults := Rule{Mode: plain.Mode, FalseCommandsAnHour: 1, Step: time.Second}
			if got := m.Notices(defaults); got != nil {
				t.Errorf("%s with the defaults: %v", name, got)
			}
			want := w.decode(m, plain)
			for _, rule := range []Rule{
				{Mode: plain.Mode, Window: time.Second},
				{Mode: plain.Mode, FalseCommandsAnHour: 600},
				{Mode: plain.Mode, Adapt: true},
			} {
				decoder, got := w.adapt(m, rule)
				isIgnored := slices.Equal(got, want) && !decoder.Adaptation().InUse
				if notices := m.Notices(rule); (len(notices) == 1) != isIgnored {
					t.Errorf("%s, %+v: ignored is %v, with the notices %q", name, rule, isIgnored, notices)
				}
			}
		}
	}
}

func TestANoticeNamesTheMethodOrTheMode(t *testing.T) {
	var none *Model
	got := slices.Concat(storedModel("template").Notices(adaptive()), none.Notices(adaptive()),
		none.Notices(Rule{Mode: Window, Window: time.Second, FalseCommandsAnHour: 5}))
	want := []string{
		"Adaptation has no effect with the method template for cvep.",
		"The rate of false commands has no effect in the mode window.",
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestEveryMethodThatGivesCommandsShowsItsEvidence(t *testing.T) {
	coded, steady := newWorld(13, 8, look("backward")), ssvepWorld(2, ssvepSize, 2)
	for name, w := range map[string]*world{
		"whitened": coded, "template": coded, "correlation": coded, "ssvep": steady, "energy": steady,
	} {
		decoder := must(NewDecoder(storedModel(name), w.info, w.layout, continuous()))
		for _, frame := range w.frames {
			decoder.AddFrame(frame)
		}
		got := make([]float64, 4) // the mean from 5 to 8 s
		for i, block := range w.blocks(testRate / 4)[:32] {
			decoder.AddBlock(block)
			if i >= 20 {
				floats.AddScaled(got, 1.0/12, decoder.AppendEvidence(nil))
			}
		}
		if got[2] < 0.7 || got[2] > 1+1e-9 || max(got[0], got[1], got[3]) > 0.2 {
			t.Errorf("%s: while the third target is watched: %v", name, got)
		}
		decoder.Flush()
		if got := decoder.AppendEvidence(nil); !slices.Equal(got, make([]float64, 4)) {
			t.Errorf("%s: after the trial: %v", name, got)
		}
	}
}

func TestNoScorerWritesIntoItsInput(t *testing.T) {
	for _, file := range storedModels() {
		m := must(ParseModel(file))
		w := worldFor(m)
		d := must(NewDecoder(m, w.info, w.layout, Rule{Mode: Select}))
		for s, err := range d.source.Replay(stimulus.Recording(w.calibration())) {
			if err != nil {
				t.Fatal(err)
			}
			before := fmt.Sprint(*s, *d.source.View())
			d.step(s, d.source.View())
			if after := fmt.Sprint(*s, *d.source.View()); after != before {
				t.Fatalf("%s changed %s into %s", m.Method(), before, after)
			}
		}
	}
}
