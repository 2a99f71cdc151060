package paradigm

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// At 60 bit/s a burst lasts 50 ms, the next begins 250 to 500 ms later, and a cycle takes 2.1 s.
const (
	burstBits                = 3
	minBurstGap, maxBurstGap = 15, 30
	burstsACycle             = 6
	burstCycleBits           = 126
	maxBurstCodes            = 64
	// rhythmsTried is how many rhythms compete, at every delay, to be the next code.
	rhythmsTried = 200
)

// BurstCodes returns so many sparse codes, up to 64, after the burst c-VEP of Cabrera Castillos et al.
// 2023: brief flashes at irregular intervals. Each keeps its bursts as far as it can from those of the
// codes before it, so a code does not depend on how many follow.
func BurstCodes(count int) ([]Code, error) {
	if count < 1 || count > maxBurstCodes {
		return nil, fmt.Errorf("bursts can be kept apart for 1 to %d targets, not %d", maxBurstCodes, count)
	}
	random := rand.NewPCG(1, 1)
	codes, taken := make([]Code, count), make([]nearness, 0, count)
	for k := range codes {
		bursts := furthestFrom(taken, random)
		codes[k], taken = bursts.code(), append(taken, bursts.nearness())
	}
	return codes, nil
}

// rhythm holds the bits of a cycle at which bursts begin.
type rhythm [burstsACycle]int

// nearness tells, for each bit, how alike the response to a burst there would be to a code's own.
type nearness [burstCycleBits]int

func furthestFrom(taken []nearness, random rand.Source) (best rhythm) {
	least := math.MaxInt
	for range rhythmsTried {
		r := irregularRhythm(random)
		for range burstCycleBits {
			if clash := r.clash(taken, least); clash < least {
				best, least = r, clash
			}
			for i := range r {
				r[i] = (r[i] + 1) % burstCycleBits
			}
		}
	}
	return best
}

// irregularRhythm draws gaps that fill the cycle. All differ, and neighbours by a burst's length or
// more, so that no delay makes a code resemble itself.
func irregularRhythm(random rand.Source) rhythm {
	for {
		var r rhythm
		var gaps [burstsACycle]int
		end := 0
		for i := range gaps {
			gaps[i] = minBurstGap + int(random.Uint64()%(maxBurstGap-minBurstGap+1))
			r[i], end = end, end+gaps[i]
		}
		fits := end == burstCycleBits
		for i := 0; fits && i < len(gaps); i++ {
			step := gaps[i] - gaps[(i+1)%len(gaps)]
			fits = max(step, -step) >= burstBits && !slices.Contains(gaps[:i], gaps[i])
		}
		if fits {
			return r
		}
	}
}

// clash adds up the likeness to each code, cubed so that the worst pair counts most. It gives up at
// the limit.
func (r *rhythm) clash(taken []nearness, limit int) (total int) {
	for k := 0; k < len(taken) && total < limit; k++ {
		likeness := 0
		for _, onset := range r {
			likeness += taken[k][onset]
		}
		total += likeness * likeness * likeness
	}
	return total
}

func (r *rhythm) nearness() (n nearness) {
	for _, onset := range r {
		for distance, likeness := range []int{12, 9, 5, 1} {
			n[(onset+distance)%burstCycleBits] = likeness
			n[(onset-distance+burstCycleBits)%burstCycleBits] = likeness
		}
	}
	return n
}

func (r *rhythm) code() Code {
	code := make(Code, burstCycleBits)
	for _, onset := range r {
		for bit := range burstBits {
			code[(onset+bit)%burstCycleBits] = true
		}
	}
	return code
}
