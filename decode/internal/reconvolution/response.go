package reconvolution

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

// FlashResponse returns, for a matrix's model, by how many µV a channel's response to a flash of the
// watched target differs from that to any other, at every step from the flash. A damaged one has none.
func (m *Model) FlashResponse(h *method.Header, c int) ([]float64, time.Duration) {
	from, step := m.moments(len(h.Channels)), preprocess.Seconds(1/m.design().RateHz)
	rises := from.Events(from.Length)
	taps, err := linalg.Solve(linalg.Ridged(from.Block(rises, rises), 1e-2), from.Block(rises, []int{c}))
	if err != nil {
		return nil, step
	}
	values := append([]float64{0}, mat.Col(nil, 0, taps)...) // the first lag is one step late
	floats.Scale(h.Sizes[c], values)
	return values, step
}

// Shares returns each channel's squared correlation with the predicted response, past regressed out.
func (m *Model) Shares(h *method.Header) []float64 {
	n := len(h.Channels)
	shares := make([]float64, n)
	in, err := regressOutPast(m.moments(n), linalg.Indices(n), m.noiseSettings, m.Leak)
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

// Response is in µV, at the channel with the largest share.
func (m *Model) Response(h *method.Header) ([]float64, time.Duration) {
	top := floats.MaxIdx(m.Shares(h))
	if h.Paradigm == paradigm.P300 {
		return m.FlashResponse(h, top)
	}
	step, from := preprocess.Seconds(1/m.design().RateHz), m.moments(len(h.Channels))
	var edges []int
	for events := range slices.Chunk(from.Events(from.Length), from.Kinds) {
		edges = append(edges, events[:edgeKinds]...)
	}
	values := Deconvolve(from.Block(edges, edges), from.Block(edges, []int{top}), step)
	floats.Scale(h.Sizes[top], values)
	return values, step
}

// Deconvolve regresses a signal on lagged edges, given their products with each other and with it,
// and returns the response to a rise with a fall one flash later.
func Deconvolve(edges, withSignal *mat.Dense, step time.Duration) []float64 {
	kernels, err := compactKernels(edges, withSignal, step)
	if err != nil {
		return nil
	}
	rows, _ := kernels.Dims()
	flash := int(math.Round(float64(flashLength) / float64(max(1, step))))
	values := make([]float64, 1+rows/edgeKinds) // the first lag is one step after the edge
	for lag := range rows / edgeKinds {
		values[1+lag] = kernels.At(lag*edgeKinds, 0)
		if lag >= flash {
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
		top := floats.Max(envelope)
		penalties := linalg.Map(envelope, func(p float64) float64 { return ridge / (floor + p/top) })
		kernels, err = linalg.Solve(penalised(linalg.Ridged(edges, 0), penalties), withSignal)
		if err != nil {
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
