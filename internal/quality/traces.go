package quality

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"

	"fovea/internal/filter"
	"fovea/internal/stats"
)

// minTraceRateHz is as far as traces are thinned.
const minTraceRateHz = 100

func displayFilter(rateHz float64) []filter.Section {
	sections := append(filter.HighPass(2, min(1, 0.1*rateHz), rateHz),
		filter.LowPass(4, min(40, 0.4*rateHz), rateHz)...)
	return append(sections, filter.Mains(rateHz)...)
}

// Tracer follows a [Recent] for one viewer. The zero Tracer starts with all that is kept.
type Tracer struct {
	of      *Recent
	next    int
	bank    *filter.Bank
	in, out []float64
	isLive  []bool // whether a channel has had a number yet
}

// Append appends the samples that have come since the last call, from 1 to 40 Hz and thinned to the
// rate that it returns.
func (t *Tracer) Append(to []float32, r *Recent) (samples []float32, rateHz float64) {
	n, every := len(r.sums), max(1, int(r.rateHz()/minTraceRateHz))
	if oldest := max(0, r.kept-r.capacity()); t.of != r || t.next < oldest {
		*t = Tracer{
			of: r, next: oldest, bank: filter.NewBank(displayFilter(r.rateHz()), n),
			in: make([]float64, n), out: make([]float64, n), isLive: make([]bool, n),
		}
	}
	for ; t.next < r.kept; t.next++ {
		for c, value := range r.rows[t.next%r.capacity()*n:][:n] {
			if !isFinite(float64(value)) {
				continue
			}
			t.in[c] = float64(value)
			if !t.isLive[c] {
				t.isLive[c] = true
				t.bank.Restart(c, t.in[c])
			}
		}
		t.bank.Step(t.out, t.in)
		if t.next%every == 0 {
			for _, value := range t.out {
				to = append(to, float32(value))
			}
		}
	}
	return to, r.rateHz() / float64(every)
}

// Spectra returns the given channels' power from 0 to at most 100 Hz in dB re 1 µV²/Hz, by Welch's
// method on seconds, and their median. With under a second of signal it returns none.
func (s Stretch) Spectra(channels []int) (each [][]float64, medians []float64, stepHz float64) {
	const topHz, floor = 100, 1e-6
	n := int(s.Info.RateHz)
	if n < 8 || len(channels) == 0 || len(s.Channels[0]) < n {
		return nil, nil, 0
	}
	stepHz = s.Info.RateHz / float64(n)
	taper, segment := window.NewValues(window.Hann, n), make([]float64, n)
	fft, coefficients := fourier.NewFFT(n), make([]complex128, n/2+1)
	for _, c := range channels {
		power, count := make([]float64, min(n/2, int(topHz/stepHz))+1), 0
		for values := s.Channels[c]; len(values) >= n; values = values[n:] {
			mean := floats.Sum(values[:n]) / float64(n)
			if !isFinite(mean) {
				continue
			}
			for i := range segment {
				segment[i] = (values[i] - mean) * taper[i]
			}
			for i, coefficient := range fft.Coefficients(coefficients, segment)[:len(power)] {
				power[i] += real(coefficient * cmplx.Conj(coefficient))
			}
			count++
		}
		scale := 2 / (s.Info.RateHz * floats.Dot(taper, taper) * float64(max(1, count)))
		for i := range power {
			power[i] = 10 * math.Log10(max(floor, scale*power[i]))
		}
		each = append(each, power)
	}
	column := make([]float64, len(each))
	for i := range each[0] {
		for c := range each {
			column[c] = each[c][i]
		}
		medians = append(medians, stats.LowerMedian(column))
	}
	return each, medians, stepHz
}
