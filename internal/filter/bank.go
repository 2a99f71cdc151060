package filter

// Bank runs the same sections over every channel. It is meant for filters that pass no DC.
type Bank struct {
	sections []Section
	state    [][2]float64 // for each section, for each channel
	offset   []float64
}

// NewBank returns a bank at rest.
func NewBank(sections []Section, channels int) *Bank {
	return &Bank{sections, make([][2]float64, len(sections)*channels), make([]float64, channels)}
}

// Restart makes it seem that a channel has always had this value, so that an offset does not ring.
func (b *Bank) Restart(channel int, value float64) {
	b.offset[channel] = value
	for s := range b.sections {
		b.state[s*len(b.offset)+channel] = [2]float64{}
	}
}

// Step filters one sample of every channel, from in to out.
func (b *Bank) Step(out, in []float64) {
	// Without this a flat channel decays into subnormal numbers, which are very slow.
	const floor = 1e-30
	for c, offset := range b.offset {
		out[c] = in[c] - offset
	}
	for s, f := range b.sections {
		state := b.state[s*len(out):][:len(out)]
		for c, x := range out {
			y := f.b0*x + state[c][0] + floor
			state[c] = [2]float64{f.b1*x - f.a1*y + state[c][1], f.b2*x - f.a2*y}
			out[c] = y
		}
	}
}
