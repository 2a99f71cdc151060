package participant

import "testing"

func FuzzAProfileIsWrittenAsItWasRead(f *testing.F) {
	f.Add("ECoG, weak,person=3,seed=7,burst=0.5,loss=.1,slip=20,drift=1e-3,dies=600,photodiode," +
		"mains=60")
	f.Add("screen-delay=0.03,background= a,b.edf")
	f.Add("screen-delay=0@1e-9,gain=1e-3@30,pops=3.1@0-60,pickup=2,blind@0.000000001-2,cap-moved @ 9")
	f.Fuzz(func(t *testing.T, text string) {
		profile, err := ParseProfile(text)
		if err != nil {
			return
		}
		if again, err := ParseProfile(profile.String()); err != nil || again != profile {
			t.Errorf("%v reads as %v (%v)", profile, again, err)
		}
	})
}
