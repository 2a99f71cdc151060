package filter

import "math"

// Section is the filter (b0 + b1/z + b2/z²) / (1 + a1/z + a2/z²).
type Section struct{ b0, b1, b2, a1, a2 float64 }

// LowPass returns a Butterworth low-pass of an even order.
func LowPass(order int, hz, rateHz float64) []Section {
	return butterworth(order, hz/rateHz, 1)
}

// HighPass returns a Butterworth high-pass of an even order.
func HighPass(order int, hz, rateHz float64) []Section {
	return butterworth(order, hz/rateHz, -1)
}

// butterworth puts each pair of poles through the bilinear transform. The zeros lie at z = -side.
func butterworth(order int, cycles, side float64) []Section {
	sin, cos := math.Sincos(2 * math.Pi * cycles)
	sections := make([]Section, order/2)
	for pair := range sections {
		damping := sin * math.Sin(math.Pi*float64(2*pair+1)/float64(2*order))
		a0 := 1 + damping
		gain := (1 - side*cos) / 2 / a0
		sections[pair] = Section{gain, 2 * side * gain, gain, -2 * cos / a0, (1 - damping) / a0}
	}
	return sections
}

// notch returns a filter that removes one frequency. Its width lies between the -3 dB points.
func notch(hz, widthHz, rateHz float64) Section {
	gain := 1 / (1 + math.Tan(math.Pi*widthHz/rateHz))
	middle := -2 * gain * math.Cos(2*math.Pi*hz/rateHz)
	return Section{gain, middle, gain, middle, 2*gain - 1}
}

// Mains returns notches at both mains frequencies, so that nothing depends on where it is used, and at
// their second harmonics, which resampling would fold into the band.
func Mains(rateHz float64) []Section {
	const widthHz = 4
	var sections []Section
	for _, hz := range []float64{50, 60, 100, 120} {
		if hz < 0.49*rateHz {
			sections = append(sections, notch(hz, widthHz, rateHz))
		}
	}
	return sections
}
