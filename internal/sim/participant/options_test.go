package participant

import (
	"strings"
	"testing"
	"time"
)

func TestParseProfile(t *testing.T) {
	full := Profile{Electrodes: ECoG, Strength: Weak, Person: 3, Seed: 7, Burst: 500 * time.Millisecond}
	changed := Profile{
		ScreenDelay: 40 * time.Millisecond, Gain: 0.001, Pops: 3 * time.Second, PickupMicrovolts: 2,
		Blind: true, CapMoved: true,
	}
	later, at := changed, func(s time.Duration) Span { return Span{From: s * time.Second} }
	later.During.ScreenDelay, later.During.Gain = Span{Until: 1500 * time.Millisecond}, at(2)
	later.During.Pops, later.During.Pickup, later.During.Blind = at(3), at(4), at(5)
	later.During.CapMoved = Span{6 * time.Second, time.Minute}
	for text, want := range map[string]Profile{
		"screen-delay=.04,gain=.001,pops=3,pickup=2,blind,cap-moved@0":                    changed,
		"screen-delay=.04@0-1.5,gain=.001@2,pops=3@3,pickup=2@4,Blind @ 5,cap-moved@6-60": later,
		"blind,background=a@1.edf": {Blind: true, BackgroundPath: "a@1.edf"},

		"":                                    {},
		"good":                                {Strength: Good},
		"fair":                                {Strength: Fair},
		"typical,eeg":                         {},
		"ecog,weak,person=3,seed=7,burst=0.5": full,
		" Burst = .5, SEED=7,Weak,,person=3, ECoG,": full,
		"seed=18446744073709551615,burst=0.007":     {Seed: 1<<64 - 1, Burst: 7 * time.Millisecond},
		"weak, Background = A, b=1,Weak.EDF":        {Strength: Weak, BackgroundPath: "A, b=1,Weak.EDF"},
		"loss=0.1,Photodiode,mains=60":              {Loss: 0.1, Photodiode: true, MainsHz: 60},
		"drift=0.015,dies=600":                      {Drift: 15 * time.Millisecond, Dies: 10 * time.Minute},
		"screen-delay=0.03,slip=20": {
			ScreenDelay: 30 * time.Millisecond, Slip: 20 * time.Second,
		},
	} {
		got, err := ParseProfile(text)
		if err != nil || got != want {
			t.Errorf("%q gives %+v, %v; want %+v", text, got, err, want)
		}
		if again, err := ParseProfile(want.String()); err != nil || again != want {
			t.Errorf("%q reads back as %+v, %v", want, again, err)
		}
	}
}

func TestParseProfileNamesTheOptionAndTheRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"eeg,Mighty":            `"Mighty": not known; the options are eeg or ecog`,
		"ecog weak":             "with commas between them",
		"person":                `"person": give a whole number from 0, as in person=3`,
		"person=-1":             "as in person=3",
		"seed=1.5":              "as in seed=7",
		"burst=500ms":           "give seconds from 0 to 10",
		"burst=NaN":             "give seconds from 0 to 10",
		"burst=11":              "give seconds from 0 to 10",
		"burst=0,5":             `"5": not known`,
		"eeg,weak,ecog":         `"eeg" and "ecog" both set the electrodes`,
		"weak,background=":      "as in background=rest.edf",
		"mains=60,background=a": "has its own mains",
		"loss=10":               "give a share from 0 to 0.99",
		"loss=NaN":              "give a share from 0 to 0.99",
		"slip=0.01":             "give seconds from 0.1 to 3600",
		"screen-delay=30":       "as in screen-delay=0.03",
		"drift=15":              "give seconds from 0 to 0.1",
		"dies=0":                "as in dies=600",
		"dies=9,background=a":   "has its own faults",
		"screen-delay=-0.04":    "as in screen-delay=0.04@0-30",
		"gain=0":                "give a factor from 0.001 to 1000",
		"gain=1001@3":           "as in gain=3",
		"pops":                  "give seconds from 0.5 to 3600",
		"pickup=-2":             "give microvolts from 0.01 to 1000",
		"blind=1":               "not known",
		"blind@":                "as in @30",
		"blind@-1":              "as in @30",
		"blind@NaN":             "as in @30",
		"blind@30-30":           "as in @30-60",
		"loss=0.1@30":           "@ goes only with screen-delay",
		"gain=2,gain=3@9":       "both set the gain",
		"ecog,cap-moved":        "has no cap",
		"mains=55":              "give mains=50 or mains=60",
		"seed=1,seed=2":         "both set the seed",
	} {
		if _, err := ParseProfile(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}
