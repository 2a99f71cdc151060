package participant

import (
	"encoding/binary"
	"math"
	"math/cmplx"
	"math/rand/v2"
)

// Each part draws from a stream of its own, so that the light, the gaze and the delivery change
// nothing in the noise, and a test can subtract one run from another.
const (
	gazeStream = iota + 1
	deliveryStream
	cortexStream
	jitterStream
	backgroundStream
	artefactStream
	muscleStream
	anatomyStream
	lossStream
	photodiodeStream
	placementStream
	p300Stream
	p300ShapeStream
	p300PlaceStream
	pickupStream
)

func (p Profile) random(stream uint64) *rand.Rand { return newRandom(stream, p.Seed, uint64(p.Person)) }

// newRandom hashes its arguments, since PCG sequences from neighbouring seeds are related.
func newRandom(stream, seed, person uint64) *rand.Rand {
	var key [32]byte
	for i, word := range [...]uint64{stream, seed, person} {
		binary.LittleEndian.PutUint64(key[8*i:], word)
	}
	hash := rand.NewChaCha8(key)
	return rand.New(rand.NewPCG(hash.Uint64(), hash.Uint64()))
}

func between(random *rand.Rand, low, high float64) float64 { return low + (high-low)*random.Float64() }

func sign(random *rand.Rand) float64 { return float64(2*random.IntN(2) - 1) }

// wander is an Ornstein-Uhlenbeck process of unit variance.
type wander struct{ keep, fresh, value float64 }

func newWander(seconds, period float64, random *rand.Rand) wander {
	keep := math.Exp(-period / seconds)
	return wander{keep, math.Sqrt(1 - keep*keep), random.NormFloat64()}
}

func (w *wander) next(random *rand.Rand) float64 {
	w.value = w.keep*w.value + w.fresh*random.NormFloat64()
	return w.value
}

// rhythm is narrow-band noise of unit variance, which waxes and wanes as brain rhythms do.
type rhythm struct {
	turn, value complex128
	fresh       float64
}

func newRhythm(hz, bandwidthHz, period float64) rhythm {
	keep := math.Exp(-math.Pi * bandwidthHz * period)
	return rhythm{turn: cmplx.Rect(keep, 2*math.Pi*hz*period), fresh: math.Sqrt(2 * (1 - keep*keep))}
}

func (r *rhythm) next(random *rand.Rand) float64 {
	r.value = r.value*r.turn + complex(r.fresh*random.NormFloat64(), 0)
	return imag(r.value) // the real part has a white floor
}

// pinkFilter shapes white noise so that its power falls as 1/f^exponent, with a density of 1 per
// √Hz at 10 Hz. Its poles are spread evenly in log frequency. Power falls as 1/f² from each pole to
// its zero, and is level from there to the next.
type pinkFilter struct {
	poles, zeros pinkState
	gain         float64
}

type pinkState [4]float64

func newPinkFilter(exponent, period float64) *pinkFilter {
	const lowestHz, spacing = 0.4, 5
	f := &pinkFilter{gain: 1 / math.Sqrt(2*period)}
	delay := func(weight float64) complex128 { return cmplx.Rect(weight, -2*math.Pi*10*period) }
	for k := range f.poles {
		corner := 2 * math.Pi * period * lowestHz * math.Pow(spacing, float64(k))
		f.poles[k], f.zeros[k] = math.Exp(-corner), math.Exp(-corner*math.Pow(spacing, exponent/2))
		f.gain *= cmplx.Abs((1 - delay(f.poles[k])) / (1 - delay(f.zeros[k])))
	}
	return f
}

func (f *pinkFilter) next(state *pinkState, random *rand.Rand) float64 {
	in := f.gain * random.NormFloat64()
	for k := range state {
		out := in + state[k]
		state[k], in = f.poles[k]*out-f.zeros[k]*in, out
	}
	return in
}
