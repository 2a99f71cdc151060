package paradigm

import (
	"image/color"
	"os"
	"reflect"
	"testing"
)

func TestAVersion2LayoutOpensWhole(t *testing.T) {
	target := func(change func(*Target)) Target {
		k := Target{
			ID: "go", Centre: Point{0.25, 0.5}, Width: Length{Value: 0.1}, Height: Length{Value: 0.2},
			Code:  Code{true, true, true, false, true, false, false},
			Light: color.RGBA{255, 255, 255, 255}, Dark: color.RGBA{A: 255}, Opacity: 1,
		}
		change(&k)
		return k
	}
	want := &Layout{
		Paradigm: CVEP, BitRate: 60, Title: "Café & co", Background: color.RGBA{11, 14, 19, 255},
		Outputs: true, Targets: []Target{
			target(func(k *Target) {
				k.Icon, k.Opens, k.Outline, k.Texture = Moon, "sleep", color.RGBA{57, 65, 77, 255}, "ricker"
			}),
			target(
				func(k *Target) { k.ID, k.Centre.X, k.Shift, k.Label, k.Does = "help", 0.75, 3, "Help", Call },
			),
		},
		Pages: []Layout{{
			Paradigm: CVEP, BitRate: 60, Name: "sleep", Role: Resting, Title: "Resting",
			Targets: []Target{target(func(k *Target) { k.Opens, k.Texture = "sure", "gabor" })},
		}, {
			Paradigm: CVEP, BitRate: 60, Name: "sure", Role: Waking, Background: color.RGBA{16, 32, 48, 255},
			Targets: []Target{target(func(k *Target) {
				k.Centre.X, k.Code, k.Shift, k.Opens = 0.75, Code{true, true, false}, 1, FirstPage
			})},
		}},
	}
	for name, data := range map[string][]byte{
		"as stored": must(os.ReadFile("testdata/layout-v2.xml")), "written again": want.XML(),
	} {
		got, err := ParseLayout(data)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: %v\n got %+v\nwant %+v", name, err, got, want)
		}
	}
}
