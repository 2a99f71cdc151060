package stimulus

import (
	"math/rand/v2"
	"testing"
	"time"

	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

func TestOnlyASteadyDisplayIsTrustedUntilItsNextBlank(t *testing.T) {
	for jitter, wanted := range map[time.Duration]bool{1: true, 15 * time.Millisecond: false} {
		random, s := rand.New(rand.NewPCG(3, 4)), newScreen(preprocess.Band{RateHz: 120}, 4)
		var last time.Duration
		for blank := range int64(100) {
			last = time.Duration(blank)*time.Second/60 - time.Duration(random.Int64N(int64(jitter)))
			s.add(paradigm.Frame{Time: last, Blank: blank})
		}
		if s.covers(last+14*time.Millisecond) != wanted || s.covers(last+time.Second/60) {
			t.Errorf("with a jitter of %v, it is settled for %v", jitter, s.settled-last)
		}
	}
}
