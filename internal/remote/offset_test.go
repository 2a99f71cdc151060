package remote

import (
	"math/rand/v2"
	"testing"
	"time"
)

func TestOffsetFollowsDriftAndStepsThroughDelays(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	trip := func(meanMs float64) time.Duration {
		return 30*time.Microsecond + time.Duration(random.ExpFloat64()*meanMs*1e6)
	}
	const stepAt = time.Minute
	truth := func(ours time.Duration) time.Duration {
		if ours >= stepAt {
			return -time.Hour + ours/10000
		}
		return time.Hour + ours/10000 // 100 ppm
	}
	var o offset
	for sent := time.Duration(0); sent < 2*time.Minute; sent += probeEvery {
		arrived := sent + trip(0.2)
		o.add(sent, arrived-truth(arrived), arrived+trip(2))
		isSettled := sent%stepAt > probesKept*probeEvery
		if wrong := (o.value - truth(sent)).Abs(); isSettled && wrong > 400*time.Microsecond ||
			wrong > 20*time.Millisecond {
			t.Fatalf("at %v the offset is wrong by %v", sent, wrong)
		}
	}
}
