package decode_test

import (
	"fmt"
	"log"
	"math/rand/v2"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/paradigm"
)

// record stands in for a screen and an amplifier. In 20 s of flicker, a person watches one target:
// each time that it lights up, their signal rises 100 ms later.
func record(layout *paradigm.Layout, info acquisition.Info, watched string,
) (frames []paradigm.Frame, signal acquisition.Block) {
	const refreshHz, blanks, samplesPerBlank, latencyBlanks = 60, 20 * 60, 4, 6
	k, _ := layout.Find(watched)
	random := rand.New(rand.NewPCG(uint64(k), 1))
	for blank := range blanks {
		at := time.Duration(blank) * time.Second / refreshHz
		frame := paradigm.Frame{Time: at, Trial: 1, Bit: float64(blank), Watched: watched}
		for _, target := range layout.Targets {
			frame.Levels = append(frame.Levels, target.Level(blank))
		}
		frames = append(frames, frame)
		response := frames[max(0, blank-latencyBlanks)].Levels[k]
		for i := range samplesPerBlank {
			signal.Times = append(signal.Times, at+time.Duration(i)*time.Second/(refreshHz*samplesPerBlank))
			for range info.Channels {
				signal.Samples = append(signal.Samples, response+float32(random.NormFloat64()))
			}
		}
	}
	return frames, signal
}

// A model is trained on one target, and then recognises another.
func Example() {
	layout, err := paradigm.BuiltIn("drive")
	if err != nil {
		log.Fatal(err)
	}
	info := acquisition.Info{RateHz: 240, Channels: []acquisition.Channel{
		{Name: "O1", Unit: acquisition.Microvolts}, {Name: "O2", Unit: acquisition.Microvolts},
	}}

	frames, signal := record(layout, info, "forward")
	model, err := decode.Train([]decode.Calibration{{
		Info: info, Layout: layout, Frames: frames,
		Blocks: func(yield func(acquisition.Block, error) bool) { yield(signal, nil) },
	}}, decode.Options{})
	if err != nil {
		log.Fatal(err)
	}

	decoder, err := decode.NewDecoder(model, info, layout, decode.Rule{Mode: decode.Continuous})
	if err != nil {
		log.Fatal(err)
	}
	report := func(decisions []decode.Decision) {
		for _, decision := range decisions {
			fmt.Println(decision.Target)
		}
	}
	// Live, frames and blocks are added as they come, in any order.
	frames, signal = record(layout, info, "left")
	for _, frame := range frames {
		report(decoder.AddFrame(frame))
	}
	report(decoder.AddBlock(signal))
	report(decoder.Flush())
	// Output:
	// left
	// idle
}
