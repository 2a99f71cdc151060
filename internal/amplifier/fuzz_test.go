package amplifier

import (
	"slices"
	"strings"
	"testing"

	"fovea/acquisition"
	"fovea/acquisition/cyton"
	"fovea/acquisition/gusbamp"
)

func FuzzASourceNamesOneAmplifierAndEachOptionOnce(f *testing.F) {
	f.Add("gusbamp:rate=512, serial=UB-1,serial=UB-2,separate-ground")
	f.Add("cyton:COM3,gain=12,channels=16,aux=digital")
	f.Add("cyton:COM3,gain=12,gain=24")
	f.Add("gusbamp:rate=512,rate=256")
	f.Add("unicorn:,")
	f.Add("lsl:a,b")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := Parse(text)
		if err != nil {
			return
		}
		board, isCyton := s.Options.(cyton.Options)
		amp, _ := s.Options.(gusbamp.Options)
		if s.open == nil || isCyton && (board.Port == "" || strings.Count(text, ",gain=") > 1) ||
			amp.RateHz < 0 || strings.HasPrefix(text, "unicorn") && s.Options == "" {
			t.Errorf("read as %+v", s)
		}
	})
}

func FuzzLabelsLeaveEachChannelItsOwnName(f *testing.F) {
	f.Add(" Oz,,a", "Oz", "b")
	f.Fuzz(func(t *testing.T, names, photodiode, trigger string) {
		info := acquisition.Info{Channels: []acquisition.Channel{{Name: "a"}, {Name: "b"}, {Name: "c"}}}
		got, err := Labels{strings.Split(names, ","), photodiode, trigger, nil}.Apply(info)
		distinct := slices.Compact(slices.Sorted(slices.Values(got.Names())))
		if err == nil && (len(distinct) != 3 || distinct[0] == "") ||
			strings.Join(info.Names(), "") != "abc" {
			t.Errorf("%v became %v", info, got)
		}
	})
}
