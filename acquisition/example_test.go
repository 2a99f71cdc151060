package acquisition_test

import (
	"fmt"
	"time"

	"fovea/acquisition"
)

// An amplifier that claims 250 Hz runs at 250.02 Hz. It sends ten samples at a time, most blocks
// are held up on the way, and one never comes.
func ExampleClock() {
	const trueHz, count = 250.02, 10
	taken := func(sample int64) time.Duration {
		return time.Duration(float64(sample) / trueHz * float64(time.Second))
	}

	clock := acquisition.NewClock(250)
	for block := range int64(1000) {
		if block == 899 {
			continue
		}
		first := block * count
		delay := time.Duration(block%4) * 9 * time.Millisecond
		times, lost := clock.Stamp(first, count, taken(first+count-1)+delay)
		if lost > 0 {
			fmt.Printf("%d samples lost before %.2f s\n", lost, times[0].Seconds())
			fmt.Println("stamped within 1 ms:", (times[0]-taken(first)).Abs() < time.Millisecond)
		}
	}
	fmt.Printf("%.2f Hz\n", clock.RateHz())
	// Output:
	// 10 samples lost before 36.00 s
	// stamped within 1 ms: true
	// 250.02 Hz
}
