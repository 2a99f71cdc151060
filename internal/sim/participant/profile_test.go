package participant

import (
	"strings"
	"testing"
	"time"
)

func TestParseProfile(t *testing.T) {
	full := Profile{Electrodes: ECoG, Strength: Weak, Person: 3, Seed: 7, Burst: 500 * time.Millisecond}
	for text, want := range map[string]Profile{
		"":                                    {},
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
		"mains=55":              "give mains=50 or mains=60",
		"seed=1,seed=2":         "both set the seed",
	} {
		if _, err := ParseProfile(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v; want %q", text, err, want)
		}
	}
}
