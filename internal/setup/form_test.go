package setup

import (
	"testing"

	"fovea/paradigm"
)

func shown(t *testing.T, s Setup) *paradigm.Layout {
	t.Helper()
	layout, err := s.ShownLayout()
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

func homeSetup(t *testing.T) (s Setup) {
	home, err := LoadLayout("home")
	if err != nil {
		t.Fatal(err)
	}
	s.UseLayout("home", home)
	return s
}

func TestFaintHomeIsUnderTheFlashThresholdsOnEveryPage(t *testing.T) {
	s, television := homeSetup(t), paradigm.Viewing{WidthCm: 120, HeightCm: 68, DistanceCm: 50}
	for _, s.BrightnessCdM2 = range []float64{0, 120, 1000} {
		for _, s.Texture = range []paradigm.Texture{"", paradigm.Ricker, paradigm.Gabor} {
			for _, s.Faint = range []bool{false, true} {
				layout := shown(t, s)
				for index, page := range layout.AllPages() {
					alone := paradigm.Layout{BitRate: layout.BitRate, Targets: page.Targets}
					rating := alone.RateAt(television, s.BrightnessCdM2)
					isUsual := !s.Faint && s.Texture == ""
					if s.Faint && rating != (paradigm.Rating{}) || isUsual && !rating.Exceeds() {
						t.Errorf("%s, faint %t, %q at %g cd/m²: %v",
							layout.PageName(index), s.Faint, s.Texture, s.BrightnessCdM2, rating)
					}
				}
			}
		}
	}
}

func TestATunedSetupKeepsTheRateAndTheTextureButNotTheFaintGreys(t *testing.T) {
	for _, c := range [][2]paradigm.Texture{{"", ""}, {"", "ricker"}, {"gabor", ""}, {"gabor", "gabor"}} {
		s := homeSetup(t)
		light := shown(t, s).Targets[0].Light
		s.Faint, s.Texture = true, c[0]
		tuned := shown(t, s).WithTargets(func(t *paradigm.Target) { t.Texture = c[1] })
		tuned.BitRate = 30
		s.UseTuned(tuned)
		s.Faint = false
		got := shown(t, s)
		if got.BitRate != 30 || TextureOf(got) != c[1] || got.Targets[0].Light != light {
			t.Errorf("from %q to %q: %g bit/s, %q, %v", c[0], c[1], got.BitRate, TextureOf(got),
				got.Targets[0].Light)
		}
	}
}
