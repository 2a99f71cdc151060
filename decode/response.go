package decode

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/paradigm"
)

const (
	flashLength = time.Second / 60
	// templateResponse is how much of a response is sought in a template.
	templateResponse   = 300 * time.Millisecond
	deconvolutionRidge = 0.02
	// earlyResponse is when a wave is likelier to be the response than its echo.
	earlyResponse = 150 * time.Millisecond
	// earliestResponse is about the soonest that one can reach the cortex and pass the filters.
	earliestResponse = 55 * time.Millisecond
	// envelopeSpread is over how long the response's power is smoothed, to either side.
	envelopeSpread = 30 * time.Millisecond
)

// Weights returns each of [Model.Channels]' share in the model. They add up to 1.
//
// For [Whitened] it says where the response is: the squared correlation of a channel with the predicted
// response, once the signal's past is regressed out of both, summed over the components in proportion
// to their evidence. A channel that only cancels noise gets next to nothing. For [Template] it is the
// paper's weight: the magnitude of the CCA filter's weight, times the channel's usual size.
func (m *Model) Weights() []float64 {
	shares := m.weights.Shares(&m.file)
	total := floats.Sum(shares)
	for c := range shares {
		if shares[c] /= total; !(total > 0) || math.IsInf(total, 0) { // a damaged model
			shares[c] = 1 / float64(len(shares))
		}
	}
	return shares
}

func (m *averaged) Shares(file *modelFile) []float64 {
	shares := floats.MulTo(make([]float64, len(m.Spatial)), m.Spatial, file.Sizes)
	for c, share := range shares {
		shares[c] = math.Abs(share)
	}
	return shares
}

func (m *whitenedModel) Shares(file *modelFile) []float64 {
	n := len(file.Channels)
	shares := make([]float64, n)
	in, err := regressOutPast(m.moments(n), upTo(n), m.noiseSettings)
	if err != nil {
		return shares
	}
	for c := range shares {
		row := in.left.RawRowView(c)
		for _, component := range m.Components {
			covariance := floats.Dot(row[n:], component.Response)
			shares[c] += covariance * covariance / row[c]
		}
	}
	return shares
}

// Response returns the evoked response to one flash of 1/60 s, at every step from the flash's start.
// It is as the method's filters leave it, which delay it by about 10 ms. One for SSVEP has none.
//
// For [Whitened] it is in µV, at the channel with the largest of [Model.Weights]. For [Template] it is
// that of the spatially filtered signal, with that channel's polarity, and its largest magnitude is 1.
func (m *Model) Response() (values []float64, step time.Duration) {
	values, step = m.weights.Response(&m.file)
	if size := floats.Norm(values, 1); math.IsNaN(size) || math.IsInf(size, 0) {
		return nil, step
	}
	return values, step
}

func (m *averaged) Response(file *modelFile) ([]float64, time.Duration) {
	step, top := m.cycle()/time.Duration(len(m.Template)), floats.MaxIdx(m.Shares(file))
	values := m.deconvolved(step)
	floats.Scale(math.Copysign(1/floats.Norm(values, math.Inf(1)), m.Spatial[top]), values)
	return values, step
}

func (m *whitenedModel) Response(file *modelFile) ([]float64, time.Duration) {
	top := floats.MaxIdx(m.Shares(file))
	if file.Paradigm == paradigm.P300 {
		return m.flashWave(file, top)
	}
	step, from := seconds(1/whitenedBand().rateHz), m.moments(len(file.Channels))
	edges := from.events(from.length)
	values := deconvolve(submatrix(from.sum, edges, edges), submatrix(from.sum, edges, []int{top}), step)
	floats.Scale(file.Sizes[top], values)
	return values, step
}

// response takes the code out of the template, which holds a point for each step of one cycle.
func (m *averaged) deconvolved(step time.Duration) []float64 {
	const mostLags = 256
	points, bits := len(m.Template), len(m.Code)
	edges := [edgeKinds][]float64{make([]float64, points), make([]float64, points)}
	for n := range bits {
		if m.Code[n] == m.Code[(n+bits-1)%bits] {
			continue
		}
		kind := 0
		if m.Code[n] == '0' {
			kind = 1
		}
		// As on the screen, an edge comes a step late, and is shared between two points.
		whole, part := math.Modf(1 + float64(n*points)/float64(bits))
		edges[kind][int(whole)%points] += 1 - part
		edges[kind][(int(whole)+1)%points] += part
	}
	lags := max(1, min(int(templateResponse/max(1, step)), points/3, mostLags))
	lagged := mat.NewDense(points, lags*edgeKinds, nil)
	for kind, values := range edges {
		mean := floats.Sum(values) / float64(points)
		for p := range points {
			for lag := range lags {
				lagged.Set(p, lag*edgeKinds+kind, values[(p+points-lag)%points]-mean)
			}
		}
	}
	template := mat.NewDense(points, 1, slices.Clone(m.Template))
	return deconvolve(product(lagged.T(), lagged), product(lagged.T(), template), step)
}

// deconvolve regresses a signal on lagged edges, given their products with each other and with it,
// and returns the response to a rise with a fall one flash later.
func deconvolve(edges, withSignal *mat.Dense, step time.Duration) []float64 {
	kernels, err := compactKernels(edges, withSignal, step)
	if err != nil {
		return nil
	}
	rows, _ := kernels.Dims()
	flash := int(math.Round(float64(flashLength) / float64(max(1, step))))
	values := make([]float64, 1+rows/edgeKinds) // the first lag is one step after the edge
	for lag := range rows / edgeKinds {
		if values[1+lag] = kernels.At(lag*edgeKinds, 0); lag >= flash {
			values[1+lag] += kernels.At((lag-flash)*edgeKinds+1, 0)
		}
	}
	return values
}

// compactKernels is a ridge regression that prefers an early response in one piece. In an m-sequence
// the edges are themselves a shift of the code, so a plain one shares each wave with an echo at that
// shift. Each round therefore shrinks a lag more, the less power the last round found around it.
func compactKernels(edges, withSignal *mat.Dense, step time.Duration) (kernels *mat.Dense, err error) {
	const rounds, floor = 5, 1e-3
	n, _ := edges.Dims()
	ridge, envelope := deconvolutionRidge*edges.Trace()/float64(n), make([]float64, n)
	for i := range envelope {
		late := max(0, float64(time.Duration(i/edgeKinds)*step-earlyResponse)/float64(envelopeSpread))
		envelope[i] = math.Exp(-late)
	}
	for range rounds {
		products, top := ridged(edges, 0), floats.Max(envelope)
		for i, power := range envelope {
			products.SetSym(i, i, products.At(i, i)+ridge/(floor+power/top))
		}
		if kernels, err = solve(products, withSignal); err != nil {
			return nil, err
		}
		clear(envelope)
		for i := range envelope {
			for j, value := range kernels.RawMatrix().Data {
				apart := float64(i/edgeKinds-j/edgeKinds) * float64(step) / float64(envelopeSpread)
				envelope[i] += value * value * math.Exp(-apart*apart/2)
			}
			lag := float64(i/edgeKinds+1) * float64(step)
			envelope[i] *= -math.Expm1(-math.Pow(lag/float64(earliestResponse), 6))
		}
	}
	return kernels, nil
}
