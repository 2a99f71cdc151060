package openbci

import (
	"math"
	"slices"
	"strconv"
	"strings"
)

const (
	// pauseSeconds is a step in the stamps that no late delivery explains.
	pauseSeconds = 5
	// maxPacket is the largest number that a board sends. Larger ones count the rows themselves.
	maxPacket = 255
)

// cycles returns the numbers that each board's samples carry, in their order. The header does not
// always say which board it was, and never which firmware.
func cycles() [][]int {
	count := func(from, to, step, times int) (numbers []int) {
		for n := from; n <= to; n += step {
			numbers = append(numbers, slices.Repeat([]int{n}, times)...)
		}
		return numbers
	}
	return [][]int{
		count(0, 255, 1, 1),                      // Cyton
		count(1, 255, 2, 1), count(0, 254, 2, 1), // with Daisy, two packets make a sample
		count(0, 200, 1, 1), // Ganglion, in version 4
		// From version 5 a Ganglion's packet gives two samples. Its numbers are 100 higher when the
		// accelerometer is off, and firmware 2 puts a packet of one sample between the cycles.
		count(0, 99, 1, 2), count(100, 199, 1, 2),
		append(count(1, 100, 1, 2), 0), append(count(101, 200, 1, 2), 0),
	}
}

// counter follows the packet numbers.
type counter struct {
	cycle     []int // nil if the numbers do not wrap
	isRunning bool  // they count the rows
	at        int   // the place in the cycle, or else the last number
}

// packetNumber returns absent for a cell that holds none. Version 5 writes "7.0".
func packetNumber(cell string) int {
	if at := strings.IndexAny(cell, ".,"); at >= 0 && strings.Trim(cell[at+1:], "0") == "" {
		cell = cell[:at]
	}
	number, err := strconv.ParseUint(cell, 10, 40)
	if err != nil {
		return absent
	}
	return int(number)
}

// newCounter takes the counter that best explains the first numbers, unless none explains two in three.
func newCounter(numbers []int) (best counter, ok bool) {
	var candidates []counter
	for _, cycle := range cycles() {
		// Start just before the first number, which may be the second of a pair.
		at := slices.Index(cycle, numbers[0]) - 1
		if len(numbers) > 1 && numbers[1] != numbers[0] && at+2 < len(cycle) && cycle[at+2] == numbers[0] {
			at++
		}
		candidates = append(candidates, counter{cycle: cycle, at: max(at, -1)})
	}
	if slices.ContainsFunc(numbers, func(number int) bool { return number > maxPacket }) {
		candidates = append(candidates, counter{isRunning: true})
	}
	most := 2 * (len(numbers) - 1) / 3
	for _, candidate := range candidates {
		trial, explained := candidate, 0
		for _, number := range numbers {
			if skipped, isKnown := trial.step(number); isKnown && skipped == 0 {
				explained++
			}
		}
		if explained > most {
			best, most, ok = candidate, explained, true
		}
	}
	return best, ok
}

// step returns the fewest samples that can lie between the last number and this one.
func (c *counter) step(number int) (skipped int, isKnown bool) {
	if c.isRunning {
		skipped, c.at = number-c.at-1, number
		return max(skipped, 0), skipped >= 0
	}
	for skipped := range c.cycle {
		if at := (c.at + 1 + skipped) % len(c.cycle); c.cycle[at] == number {
			c.at = at
			return skipped, true
		}
	}
	c.at++
	return 0, false
}

// lost returns how many samples are missing before a row. The counter wraps about every second, so the
// time since the row before, which is NaN if not known, says how often it did.
func (c *counter) lost(number int, seconds, rateHz float64) (samples int, isOdd bool) {
	skipped, isKnown := c.step(number)
	late, length := seconds*rateHz-1, float64(len(c.cycle))
	switch {
	case skipped > 0 && c.isRunning:
		return skipped, false
	case skipped > 0 && math.IsNaN(seconds):
		if skipped == len(c.cycle)-1 {
			return 0, true // the same packet again
		}
		return skipped, false
	case skipped > 0:
		wraps := math.Round((late - float64(skipped)) / length)
		return max(0, skipped+int(wraps*length)), wraps < 0
	case seconds > pauseSeconds:
		return max(0, int(math.Round(late))), false
	}
	return 0, !isKnown && (c.isRunning || c.cycle != nil)
}
