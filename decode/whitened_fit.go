package decode

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	maxComponents = 4
	spatialRidge  = 1e-3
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
	of       *moments
	channels []int
	past     int
	weights  *mat.Dense // of the past, a column for each of [x(t), events]
	left     *mat.Dense // the products of what is left of those
}

func regressOutPast(m *moments, channels []int, s noiseSettings) (*innovations, error) {
	past := m.signals(channels, 1, s.Past)
	present := append(m.signals(channels, 0, 0), m.events(m.length)...)
	cross := submatrix(m.sum, past, present)
	weights, err := solve(ridged(submatrix(m.sum, past, past), s.Ridge), cross)
	if err != nil {
		return nil, err
	}
	left := submatrix(m.sum, present, present)
	left.Sub(left, product(cross.T(), weights))
	return &innovations{m, channels, s.Past, weights, left}, nil
}

// fit runs CCA between the two remainders. A channel that is not used has zero weights.
func (in *innovations) fit(s responseSettings) ([]component, error) {
	n := len(in.channels)
	both := upTo(n + s.Length*in.of.kinds)
	x, e := both[:n], both[n:]
	signal, cross := ridged(submatrix(in.left, x, x), spatialRidge), submatrix(in.left, x, e)
	events := s.withPrior(submatrix(in.left, e, e), in.of.kinds)
	if s.Samples > 0 {
		var err error
		if events, err = withEnvelope(signal, events, cross, s.Samples); err != nil {
			return nil, err
		}
	}
	spatial, temporal, rho, err := canonical(signal, events, cross, maxComponents)
	if err != nil {
		return nil, err
	}
	components := make([]component, len(rho))
	for i := range components {
		response := mat.Col(nil, i, temporal)
		floats.Scale(rho[i], response)
		components[i] = in.component(mat.Col(nil, i, spatial), response)
	}
	return components, nil
}

// withPrior adds the penalties on the response's size and on its change from lag to lag.
func (s responseSettings) withPrior(products *mat.Dense, kinds int) *mat.SymDense {
	sum := ridged(products, s.Shrinkage)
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
	positions := in.of.signals(in.channels, 0, in.past)
	squares := quadratic(in.of.sum,
		slices.Concat(positions, in.of.events(len(response)/in.of.kinds)), slices.Concat(weights, negated))
	c := component{Signal: make([]float64, (in.past+1)*in.of.channels), Response: response}
	for i, position := range positions {
		c.Signal[position] = weights[i]
	}
	return c.scaled(math.Sqrt(max(squares/in.of.count, 1e-30)), 1)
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
	out := make([]component, min(len(components), len(corrections)))
	for i := range out {
		out[i] = components[i].scaled(corrections[i].Spread, corrections[i].Gain)
	}
	return out
}

// information returns the mean of |m|², which is twice the evidence that a sample brings.
func information(m *moments, components []component) float64 {
	total := 0.0
	for _, c := range components {
		total += quadratic(m.sum, m.events(len(c.Response)/m.kinds), c.Response)
	}
	return total / m.count
}
