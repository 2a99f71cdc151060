package reconvolution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
)

// noiseSettings shape the prediction of the background.
type noiseSettings struct {
	Past  int     `json:"past"`
	Ridge float64 `json:"noise_ridge"`
}

// responseSettings shape the prediction of the response.
type responseSettings struct {
	Length     int     `json:"length"`
	Shrinkage  float64 `json:"response_ridge"`
	Smoothness float64 `json:"smoothness"`
	// Samples is how many the fit rests on. With 0, the response's envelope is not learnt.
	Samples float64 `json:"samples,omitempty"`
}

// component is one pair of filters. The signal through the first is z, the watched target's events
// through the second are m, and z - m is white noise of unit variance.
type component struct {
	Signal   []float64 `json:"signal"`   // for each lag from 0, for each channel
	Response []float64 `json:"response"` // for each lag from 0, for each kind of edge
}

// innovations is what is left of the present signal and of the lagged events once the signal's past
// has been regressed out of both.
type innovations struct {
	of       *linalg.Moments
	channels []int
	past     int
	leak     []float64  // over those channels, or nil
	weights  *mat.Dense // of the past, a column for each of [x(t), events]
	left     *mat.Dense // the products of what is left of those
}

// regressOutPast solves B = (Cpp + ridge)⁻¹ Cpq for the past p and q = [x(t), events]. It leaves
// Cqq - Cpq'B.
func regressOutPast(m *linalg.Moments, channels []int, s noiseSettings, leak []float64,
) (*innovations, error) {
	if leak != nil {
		leak = linalg.Pick(leak, channels)
	}
	past := m.Signals(channels, 1, s.Past)
	present := append(m.Signals(channels, 0, 0), m.Events(m.Length)...)
	cross := m.Block(past, present)
	weights, err := linalg.Solve(blindTo(leak, linalg.Ridged(m.Block(past, past), s.Ridge)), cross)
	if err != nil {
		return nil, err
	}
	left := m.Block(present, present)
	left.Sub(left, linalg.Mul(cross.T(), weights))
	return &innovations{m, channels, s.Past, leak, weights, left}, nil
}

// blindTo adds a huge noise with the leak's pattern to the products of each lag's channels, so that a
// filter fitted to them cancels that pattern whatever its time course.
func blindTo(leak []float64, products *mat.SymDense) *mat.SymDense {
	const loudness = 1e4
	n := products.SymmetricDim()
	weight := loudness * products.Trace() / float64(n) / max(floats.Dot(leak, leak), 1e-30)
	for first := 0; len(leak) > 0 && first < n; first += len(leak) {
		for i, a := range leak {
			for j := i; j < len(leak); j++ {
				products.SetSym(first+i, first+j, products.At(first+i, first+j)+weight*a*leak[j])
			}
		}
	}
	return products
}

// fit runs CCA between the two remainders. A channel that is not used has zero weights. An envelope of
// the response's length is taken from those known, and else is learnt and added to them.
func (in *innovations) fit(
	d design, s responseSettings, envelopes map[int][]float64,
) ([]component, error) {
	n := len(in.channels)
	both := linalg.Indices(n + s.Length*in.of.Kinds)
	x, e := both[:n], both[n:]
	left := func(rows, columns []int) *mat.Dense { return linalg.Submatrix(in.left, rows, columns) }
	signal, cross := blindTo(in.leak, linalg.Ridged(left(x, x), spatialRidge)), left(x, e)
	events := s.withPrior(left(e, e), in.of.Kinds)
	if s.Samples > 0 {
		if envelopes[s.Length] == nil {
			learnt, err := d.learnEnvelope(signal, events, cross, s.Samples)
			if err != nil {
				return nil, err
			}
			envelopes[s.Length] = learnt
		}
		events = withEnvelope(events, envelopes[s.Length])
	}
	// The leak's own direction would come last, and be scaled back up to unit variance.
	count := min(maxComponents, n-min(1, len(in.leak)))
	if count == 0 {
		return nil, linalg.ErrDegenerate
	}
	spatial, temporal, rho, err := linalg.RidgeCCA(signal, events, cross, count)
	if err != nil {
		return nil, err
	}
	return linalg.Tabulate(len(rho), func(i int) component {
		response := mat.Col(nil, i, temporal)
		floats.Scale(rho[i], response)
		return in.component(mat.Col(nil, i, spatial), response)
	}), nil
}

// withPrior adds the penalties on the response's size and on its change from lag to lag.
func (s responseSettings) withPrior(products *mat.Dense, kinds int) *mat.SymDense {
	sum := linalg.Ridged(products, s.Shrinkage)
	n := sum.SymmetricDim()
	penalty := s.Smoothness * products.Trace() / float64(n)
	for i := range n {
		sum.SetSym(i, i, sum.At(i, i)+2*penalty)
		if next := i + kinds; next < n {
			sum.SetSym(i, next, sum.At(i, next)-penalty)
		}
	}
	return sum
}

func (in *innovations) component(spatial, response []float64) component {
	negated := floats.ScaleTo(make([]float64, len(response)), -1, response)
	present, weights := slices.Concat(spatial, negated), slices.Clone(spatial)
	for i := range in.past * len(in.channels) {
		weights = append(weights, -floats.Dot(in.weights.RawRowView(i)[:len(present)], present))
	}
	positions := in.of.Signals(in.channels, 0, in.past)
	squares := linalg.Quadratic(in.of.Sum,
		slices.Concat(positions, in.of.Events(len(response)/in.of.Kinds)), slices.Concat(weights, negated))
	c := component{Signal: make([]float64, (in.past+1)*in.of.Channels), Response: response}
	for i, position := range positions {
		c.Signal[position] = weights[i]
	}
	return c.scaled(math.Sqrt(max(squares/in.of.Count, 1e-30)), 1)
}

// scaled returns the component with z and m divided by a spread, and m multiplied by a gain.
func (c component) scaled(spread, gain float64) component {
	return component{
		Signal:   floats.ScaleTo(make([]float64, len(c.Signal)), 1/spread, c.Signal),
		Response: floats.ScaleTo(make([]float64, len(c.Response)), gain/spread, c.Response),
	}
}

// correction is what held-out data showed of a component, which always looks too good on the data
// that it was fitted to.
type correction struct {
	Spread float64 `json:"spread"`
	Gain   float64 `json:"gain"`
}

func corrected(components []component, corrections []correction) []component {
	return linalg.Tabulate(min(len(components), len(corrections)), func(i int) component {
		return components[i].scaled(corrections[i].Spread, corrections[i].Gain)
	})
}

// information returns the mean of |m|², which is twice the evidence that a sample brings.
func information(m *linalg.Moments, components []component) float64 {
	total := 0.0
	for _, c := range components {
		total += linalg.Quadratic(m.Sum, m.Events(len(c.Response)/m.Kinds), c.Response)
	}
	return total / m.Count
}
