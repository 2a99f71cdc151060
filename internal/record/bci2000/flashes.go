package bci2000

import (
	"fmt"
	"slices"
	"strconv"

	"fovea/internal/stats"
)

const (
	maxFlashes = 1_000_000
	// pauseIntervals is how many usual intervals between flashes make a pause between characters.
	pauseIntervals = 3
)

var errTooManyFlashes = fmt.Errorf("StimulusCode changes more than the limit of %d times", maxFlashes)

// flash is a run of samples with one StimulusCode other than 0. Times are in seconds.
type flash struct {
	onset, end float64
	code       int
	isAttended bool // by StimulusType
	phases     int  // how often PhaseInSequence has changed before it
}

func (b body) readFlashes(rateHz float64) (flashes []flash, err error) {
	code, kind, phase := b.states["StimulusCode"], b.states["StimulusType"], b.states["PhaseInSequence"]
	if code.bits == 0 {
		return nil, nil
	}
	var n, lastCode, lastPhase, phases int
	for chunk, err := range b.chunks() {
		if err != nil {
			return nil, err
		}
		for sample := range slices.Chunk(chunk, b.sampleBytes()) {
			vector := sample[len(sample)-b.stateBytes:]
			if now := phase.in(vector); now != lastPhase {
				lastPhase, phases = now, phases+1
			}
			now := code.in(vector)
			if now != 0 && now != lastCode {
				if len(flashes) == maxFlashes {
					return nil, errTooManyFlashes
				}
				flashes = append(flashes, flash{
					onset: float64(n) / rateHz, code: now, isAttended: kind.in(vector) != 0, phases: phases,
				})
			}
			n, lastCode = n+1, now
			if now != 0 {
				flashes[len(flashes)-1].end = float64(n) / rateHz
			}
		}
	}
	return flashes, nil
}

// usualInterval is the median time from one flash to the next. There must be two.
func usualInterval(flashes []flash) float64 {
	intervals := make([]float64, len(flashes)-1)
	for i := range intervals {
		intervals[i] = flashes[i+1].onset - flashes[i].onset
	}
	return stats.Median(intervals)
}

// byCharacter splits the flashes where PhaseInSequence changes. If it never does, it goes by the pauses
// and by the number of flashes that a character should have.
func byCharacter(flashes []flash, p parameters, codes int) (characters [][]flash) {
	hasPhases := flashes[0].phases != flashes[len(flashes)-1].phases
	sequences, _ := strconv.Atoi(p.text("NumberOfSequences")) // 0 if not known
	pause, first := pauseIntervals*usualInterval(flashes), 0
	for i := 1; i < len(flashes); i++ {
		isNew := flashes[i].phases != flashes[i-1].phases
		if !hasPhases {
			isNew = i-first == sequences*codes || flashes[i].onset-flashes[i-1].onset > pause
		}
		if isNew {
			characters, first = append(characters, flashes[first:i]), i
		}
	}
	return append(characters, flashes[first:])
}
