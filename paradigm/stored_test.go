package paradigm

import (
	"image/color"
	"os"
	"reflect"
	"testing"
)

// storedLayouts are what the files in testdata hold, so their values must not change.
func storedLayouts() map[string]*Layout {
	pair := func(change func(a, b *Target)) []Target {
		a := Target{
			ID: "a", Centre: Point{0.25, 0.5}, Width: Length{4.2, Centimetres}, Height: Length{2, Degrees},
			Label: "A", Light: color.RGBA{153, 153, 153, 255}, Dark: color.RGBA{102, 102, 102, 255},
			Opacity: 0.8,
		}
		b := a
		b.ID, b.Centre.X, b.Label = "b", 0.75, ""
		change(&a, &b)
		return []Target{a, b}
	}
	return map[string]*Layout{
		"cvep": {
			Paradigm: CVEP, BitRate: 60, Patch: TopRight, Reference: "b", Study: Bin2011,
			Description: "Two keys & a filler", Fillers: []Filler{{Point{0.5, 0.125}, 1}},
			Targets: pair(func(a, b *Target) {
				a.Code = Code{true, true, true, false, true, false, false}
				a.Phrase, b.Code, b.Shift, b.Key = "I am thirsty", a.Code, 3, Undo
			}),
		},
		"ssvep": {
			Paradigm: SSVEP, BitRate: 60,
			Targets: pair(func(a, b *Target) {
				a.Frequency, b.Frequency, b.Icon, b.Action = 8.57, 12, ArrowUp, Forward
			}),
		},
		"p300": {
			Paradigm: P300, BitRate: 8, FlashFrames: 3,
			Targets: pair(func(a, b *Target) { a.Row, a.Column, b.Row, b.Column = 1, 1, 1, 2 }),
		},
	}
}

func TestAStoredLayoutWithPhasesOpensWhole(t *testing.T) {
	want := storedLayouts()["ssvep"]
	want.Targets[0].Frequency, want.Targets[0].PhaseDegrees, want.Targets[1].PhaseDegrees = 12, 22.5, 270
	got, err := ParseLayout(must(os.ReadFile("testdata/layout-v1-phase.xml")))
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("%v\n got %+v\nwant %+v", err, got, want)
	}
}

func TestStoredLayoutsOfEachParadigmOpenWhole(t *testing.T) {
	for name, want := range storedLayouts() {
		got, err := ParseLayout(must(os.ReadFile("testdata/layout-v1-" + name + ".xml")))
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v\n got %+v\nwant %+v", name, err, got, want)
		}
	}
}
