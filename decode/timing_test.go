package decode

import (
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

// numbered gives the frames their blanks, and moves a share of them up to 15 ms before it.
func numbered(w *world, earlyShare float64) *world {
	random := rand.New(rand.NewPCG(3, 4))
	for i := range w.frames {
		w.frames[i].Blank = int64(i)
		if i > 0 && random.Float64() < earlyShare {
			w.frames[i].Time -= time.Duration(random.IntN(15_000)) * time.Microsecond
		}
	}
	return w
}

func TestFramesThatBreakThePaceDecideAlikeInAnyOrder(t *testing.T) {
	slow.Test(t)
	model, w := must(calibrationWorld().train(Options{})), numbered(fourTrials(), 0.02)
	decide := func(framesLead time.Duration) (made []Decision) {
		rule := Rule{Mode: Window, Window: 200 * time.Millisecond, Step: 50 * time.Millisecond}
		decoder, frames := must(NewDecoder(model, w.info, w.layout, rule)), w.frames
		for _, block := range w.blocks(1) {
			for ; len(frames) > 0 && frames[0].Time < block.Times[0]+framesLead; frames = frames[1:] {
				made = append(made, decoder.AddFrame(frames[0])...)
			}
			made = append(made, decoder.AddBlock(block)...)
		}
		return append(made, decoder.Flush()...)
	}
	if early, late := decide(time.Second), decide(-time.Second/2); len(early) < 400 ||
		!slices.Equal(early, late) {
		t.Errorf("%d decisions differ from %d", len(early), len(late))
	}
}
