package paradigm_test

import (
	"fmt"
	"log"
	"time"

	"fovea/paradigm"
)

// At 120 Hz a bit lasts two frames. Blank 3 is missed, and the code goes on as if it had not been.
func ExamplePlayer() {
	layout, err := paradigm.BuiltIn("drive")
	if err != nil {
		log.Fatal(err)
	}
	player, err := paradigm.NewPlayer(layout, paradigm.FreeRun(paradigm.Timing{}, time.Minute), 120)
	if err != nil {
		log.Fatal(err)
	}
	for _, blank := range []int64{0, 1, 2, 4} {
		player.Scene(blank, "")
		frame := player.Shown(paradigm.Frame{Blank: blank})
		fmt.Println(frame.Bit, frame.Levels[0])
	}
	// Output:
	// 0 1
	// 0.5 1
	// 1 0
	// 2 0
}
