package decode

import (
	"fmt"
	"log"
)

// A model is trained on one target, and then follows a gaze that moves among the others.
func Example() {
	model, err := calibrationWorld().train(Options{Method: Whitened})
	if err != nil {
		log.Fatal(err)
	}
	run := newWorld(2, 4, look("left"), look("right"))
	decoder, err := NewDecoder(model, run.info, run.layout, Rule{Mode: Continuous})
	if err != nil {
		log.Fatal(err)
	}
	// Live, frames and blocks are added as they come, in any order.
	for _, frame := range run.frames {
		decoder.AddFrame(frame)
	}
	for _, block := range run.blocks(8) {
		for _, decision := range decoder.AddBlock(block) {
			fmt.Println(decision.Target)
		}
	}
	// Output:
	// left
	// idle
	// right
	// idle
}
