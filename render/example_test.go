package render_test

import (
	"fmt"
	"log"
	"time"

	"fovea/paradigm"
	"fovea/render"
)

// The render loop: wait for the clock to lock, draw each frame for the blank it is meant for, and log
// it at the blank where it appeared.
func Example() {
	layout, err := paradigm.ParseLayout([]byte(`<layout version="1" paradigm="cvep" bit-rate="60">
		<code>100000111000010010001101100101101011101111001100010101001111110</code>
		<target id="go" x="0.5" y="0.5" width="2cm" height="2cm"/>
	</layout>`))
	if err != nil {
		log.Fatal(err)
	}
	window, err := render.Open(layout, render.Options{Fullscreen: true})
	if err != nil {
		log.Fatal(err)
	}
	defer window.Close()

	clock, start := render.NewClock(window.ReportedHz()), time.Now()
	waiting := &paradigm.Scene{Caption: "Measuring the monitor"}
	var player *paradigm.Player
	for !window.Poll().Quit && clock.Problem() == nil {
		scene := waiting
		if clock.State() == render.Locked {
			if player == nil {
				run := paradigm.FreeRun(paradigm.Timing{}, 5*time.Second)
				if player, err = paradigm.NewPlayer(layout, run, clock.RefreshHz()); err != nil {
					log.Print(err)
					return
				}
			}
			if scene = player.Scene(clock.Next(time.Since(start)), ""); scene == nil {
				return
			}
		}
		window.Draw(scene)
		window.Swap()
		blank, shown := clock.Swapped(time.Since(start))
		if scene != waiting {
			fmt.Println(player.Shown(paradigm.Frame{Time: shown, Blank: blank}))
		}
	}
	if err := clock.Problem(); err != nil {
		log.Print(err)
	}
}

// The monitor claims 60 Hz and runs at 59.94. The last frame misses a blank, and wakes 5 ms late.
func ExampleClock() {
	const period = 16683350 * time.Nanosecond
	clock := render.NewClock(60)
	for blank := range time.Duration(120) {
		clock.Swapped(blank * period)
	}
	fmt.Printf("%v at %.2f Hz\n", clock.State(), clock.RefreshHz())

	meant := clock.Next(119*period + time.Millisecond)
	blank, shown := clock.Swapped(121*period + 5*time.Millisecond)
	fmt.Printf("meant for blank %d, shown in %d at %.3f s\n", meant, blank, shown.Seconds())
	// Output:
	// locked at 59.94 Hz
	// meant for blank 120, shown in 121 at 2.019 s
}
