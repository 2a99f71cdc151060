package analysis

import (
	"math"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/datadir"
	"fovea/internal/record"
	"fovea/paradigm"
)

func FuzzARecordedChangeIsFollowedOrRefused(f *testing.F) {
	model, err := datadir.LoadModel("../../decode/testdata/whitened-v1.json")
	layout, layoutErr := paradigm.BuiltIn("drive")
	if err != nil || layoutErr != nil {
		f.Fatal(err, layoutErr)
	}
	info := acquisition.Info{RateHz: 120}
	for _, name := range model.Channels() {
		info.Channels = append(info.Channels, acquisition.Channel{Name: name,
			Unit: acquisition.Microvolts})
	}
	f.Add([]byte(`{"adapt":true,"false_commands_an_hour":2}`), "false-commands", "1e-320")
	f.Add([]byte(`{}`), "priors", "[0.7,0.1,0.1,0.1]")
	f.Add([]byte(`{}`), "priors", "[1e308,1e308,0,5e-324]")
	f.Add([]byte(`[`), "adapt", "true")
	f.Fuzz(func(t *testing.T, settings []byte, kind, text string) {
		r := &record.Recording{}
		r.Info, r.Layout, r.Settings = info, layout, settings
		r.Events = []record.Event{{Kind: kind, Text: text}}
		decoder, err := NewDecoder(r, model, decode.Rule{
			Mode: decode.Continuous, FalseCommandsAnHour: r.Noted().FalseCommandsAnHour,
			Adapt: ChooseAdaptation(r, nil),
		})
		for n := 0; err == nil && n < 120; n++ {
			block := acquisition.Block{Times: []time.Duration{time.Duration(n) * time.Second / 120}}
			for c := range info.Channels {
				block.Samples = append(block.Samples, float32(4*math.Sin(float64(n*n*(c+1)))))
			}
			frame := paradigm.Frame{Time: block.Times[0], Trial: 1, Bit: float64(n) / 2}
			for k := range layout.Targets {
				frame.Levels = append(frame.Levels, layout.Targets[k].Level(n/2))
			}
			decoder.AddFrame(frame)
			for _, d := range decoder.AddBlock(block) {
				if !(d.Confidence >= 0 && d.Confidence <= 1) {
					t.Fatalf("it decides %+v", d)
				}
			}
		}
	})
}
