package minenergy

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/ssvep"
)

// sinusoids returns a sine and a cosine, as rows, for each harmonic.
func sinusoids(harmonics []float64, samples int) *mat.Dense {
	x := mat.NewDense(2*len(harmonics), samples, nil)
	for h, hz := range harmonics {
		for i := range samples {
			sin, cos := math.Sincos(2 * math.Pi * hz * float64(i) / band().RateHz)
			x.Set(2*h, i, sin)
			x.Set(2*h+1, i, cos)
		}
	}
	return x
}

// snrMeter gives the signal-to-noise ratios of Friman et al. 2007 at some frequencies.
type snrMeter struct {
	frequencies []float64
	waves       []*mat.Dense
	// shares, if set, adds up how much each channel is used.
	shares []float64
}

func newSNRMeter(frequencies []float64, mostSamples int) *snrMeter {
	m := &snrMeter{frequencies: frequencies}
	for _, hz := range frequencies {
		m.waves = append(m.waves, sinusoids(ssvep.Harmonics(hz, energyHarmonics), mostSamples))
	}
	return m
}

// ratios takes a channel in each row. A ratio is about 1 in noise, and 0 if the signal does not vary.
func (m *snrMeter) ratios(y *mat.Dense) []float64 {
	_, samples := y.Dims()
	ratios := make([]float64, len(m.frequencies))
	for k, waves := range m.waves {
		rows, _ := waves.Dims()
		x := waves.Slice(0, rows, 0, samples)
		sums := linalg.Mul(x, y.T())
		amplitudes, err := linalg.Solve(linalg.Ridged(linalg.Mul(x, x.T()), 0), sums)
		if err != nil {
			continue
		}
		nuisance := linalg.Mul(amplitudes.T(), x)
		nuisance.Sub(y, nuisance)
		if filters := leastEnergy(nuisance); filters != nil {
			ratios[k] = meanRatio(linalg.Mul(sums, filters), linalg.Mul(filters.T(), nuisance), m.frequencies[k])
			m.addShares(filters, y)
		}
	}
	return ratios
}

func (m *snrMeter) addShares(filters, y *mat.Dense) {
	for c := range m.shares {
		m.shares[c] += floats.Norm(filters.RawRowView(c), 2) * floats.Norm(y.RawRowView(c), 2)
	}
}

// leastEnergy returns, as columns, the combinations of channels with the least nuisance energy: as
// many as it takes to pass keptEnergy of it. It returns nil if there is none.
func leastEnergy(nuisance *mat.Dense) *mat.Dense {
	var energy mat.SymDense
	energy.SymOuterK(1, nuisance)
	var eigen mat.EigenSym
	total := energy.Trace()
	if !(total > 0) || math.IsInf(total, 0) || !eigen.Factorize(&energy, true) {
		return nil
	}
	var vectors mat.Dense
	eigen.VectorsTo(&vectors)
	values := eigen.RawValues()
	// A combination with nothing in it at all comes of a channel that repeats others.
	first := floats.Count(func(value float64) bool { return value < 1e-10*total }, values)
	end := first
	for kept := 0.0; kept <= keptEnergy*total; end++ {
		kept += values[end]
	}
	filters := mat.DenseCopyOf(vectors.Slice(0, len(values), first, end))
	filters.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(values[first+j]) }, filters)
	return filters
}

// meanRatio averages, over harmonics and combinations, the power against what an autoregressive
// model of the nuisance expects there. sums has a column for each combination, and nuisance a row.
func meanRatio(sums, nuisance *mat.Dense, hz float64) (mean float64) {
	rows, combinations := sums.Dims()
	for l := range combinations {
		s, autocorrelation := nuisance.RawRowView(l), make([]float64, arOrder+1)
		for lag := range autocorrelation {
			autocorrelation[lag] = floats.Dot(s[lag:], s[:len(s)-lag])
		}
		taps, energy := linalg.Levinson(autocorrelation)
		for h := range rows / 2 {
			var gain complex128
			for lag, tap := range taps {
				gain += cmplx.Rect(tap, -2*math.Pi*hz*float64((h+1)*lag)/band().RateHz)
			}
			size := math.Hypot(sums.At(2*h, l), sums.At(2*h+1, l)) * cmplx.Abs(gain)
			mean += size * size / max(energy, 1e-30) / float64(rows/2*combinations)
		}
	}
	return mean
}
