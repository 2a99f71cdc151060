package participant

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/acquisition"
	"fovea/paradigm"
)

const (
	frame = time.Second / 60
	oz    = 6
)

var viewing = paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 80}

// picture gives the luminance in frame n, x and y degrees from the middle of the window.
type picture func(n int, x, y float64) float64

func still(int, float64, float64) float64 { return 0 }

// noiseFlicker fills the window with a random sequence of two luminances.
func noiseFlicker(dark, light float64) picture {
	return func(n int, _, _ float64) float64 {
		if newRandom(0, uint64(n), 0).IntN(2) == 0 {
			return dark
		}
		return light
	}
}

// within confines a picture to a square of 3°, whose centre is some degrees to the right.
func (p picture) within(right float64) picture {
	return func(n int, x, y float64) float64 {
		if max(math.Abs(x-right), math.Abs(y)) > 1.5 {
			return 0
		}
		return p(n, x, y)
	}
}

func degrees(p paradigm.Point) (x, y float64) {
	angle := func(cm float64) float64 { return math.Atan(cm/viewing.DistanceCm) * 180 / math.Pi }
	return angle((p.X - 0.5) * viewing.WidthCm), angle((p.Y - 0.5) * viewing.HeightCm)
}

func show(p *Participant, light picture, n int) {
	var luminance []float64
	for _, point := range p.Retina(time.Duration(n)*frame, viewing) {
		x, y := degrees(point)
		luminance = append(luminance, light(n, x, y))
	}
	p.See(time.Duration(n)*frame, luminance)
	p.Leak(time.Duration(n)*frame, light(n, 0, 0))
}

func record(profile Profile, state State, light picture, seconds int) acquisition.Block {
	p := New(profile, 0)
	p.SetState(state)
	for n := range seconds * 60 {
		show(p, light, n)
	}
	block, _ := p.Poll(time.Duration(seconds) * time.Second)
	return block
}

func channel(b acquisition.Block, c int) []float64 {
	values := make([]float64, len(b.Times))
	for i := range values {
		values[i] = float64(b.Sample(i)[c])
	}
	return values
}

// evoked returns what a picture adds to Oz: the same noise is recorded with and without it.
func evoked(profile Profile, state State, light picture, seconds int) []float64 {
	lit := channel(record(profile, state, light, seconds), oz)
	floats.Sub(lit, channel(record(profile, state, still, seconds), oz))
	return lit
}

func rms(x []float64) float64 { return floats.Norm(x, 2) / math.Sqrt(float64(len(x))) }

// density returns the mean power in a band of EEG, in µV²/Hz, by Welch's method.
func density(x []float64, lowHz, highHz int) float64 {
	const rateHz = 250
	var sum, count float64
	for second := range slices.Chunk(x[:len(x)/rateHz*rateHz], rateHz) {
		mean := floats.Sum(second) / rateHz
		for hz := lowHz; hz <= highHz; hz++ {
			var re, im float64
			for i, value := range second {
				turn := 2 * math.Pi * float64(i) / rateHz
				windowed := (value - mean) * (1 - math.Cos(turn)) / 2
				sin, cos := math.Sincos(turn * float64(hz))
				re, im = re+windowed*cos, im+windowed*sin
			}
			sum, count = sum+2*(re*re+im*im)/(0.375*rateHz*rateHz), count+1
		}
	}
	return sum / count
}
