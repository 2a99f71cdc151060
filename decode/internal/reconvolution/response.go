package reconvolution

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// FlashResponse returns, for a matrix's model, by how many µV a channel's response to a flash of the
// watched target differs from that to any other, at every step from the flash. A damaged one has none.
func (m *Model) FlashResponse(header *method.Header, channel int) ([]float64, time.Duration) {
	from, step := m.moments(len(header.Channels)), preprocess.Seconds(1/m.design().RateHz)
	rises := from.Events(from.Length)
	kernel, err := linalg.Solve(linalg.Ridged(linalg.Submatrix(from.Sum, rises, rises), 1e-2),
		linalg.Submatrix(from.Sum, rises, []int{channel}))
	if err != nil {
		return nil, step
	}
	values := append([]float64{0}, mat.Col(nil, 0, kernel)...) // the first lag is one step late
	floats.Scale(header.Sizes[channel], values)
	return values, step
}

func (m *Model) Shares(header *method.Header) []float64 {
	n := len(header.Channels)
	shares := make([]float64, n)
	in, err := regressOutPast(m.moments(n), linalg.Indices(n), m.noiseSettings)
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

func (m *Model) Response(header *method.Header) ([]float64, time.Duration) {
	top := floats.MaxIdx(m.Shares(header))
	if header.Paradigm == paradigm.P300 {
		return m.FlashResponse(header, top)
	}
	step, from := preprocess.Seconds(1/Band().RateHz), m.moments(len(header.Channels))
	edges := from.Events(from.Length)
	values := Deconvolve(linalg.Submatrix(from.Sum, edges, edges), linalg.Submatrix(from.Sum, edges, []int{top}), step)
	floats.Scale(header.Sizes[top], values)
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
	values := make([]float64, 1+rows/stimulus.EdgeKinds) // the first lag is one step after the edge
	for lag := range rows / stimulus.EdgeKinds {
		values[1+lag] = kernels.At(lag*stimulus.EdgeKinds, 0)
		if lag >= flash {
			values[1+lag] += kernels.At((lag-flash)*stimulus.EdgeKinds+1, 0)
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
		late := max(0, float64(time.Duration(i/stimulus.EdgeKinds)*step-earlyResponse)/float64(envelopeSpread))
		envelope[i] = math.Exp(-late)
	}
	for range rounds {
		products, top := linalg.Ridged(edges, 0), floats.Max(envelope)
		for i, power := range envelope {
			products.SetSym(i, i, products.At(i, i)+ridge/(floor+power/top))
		}
		if kernels, err = linalg.Solve(products, withSignal); err != nil {
			return nil, err
		}
		clear(envelope)
		for i := range envelope {
			for j, value := range kernels.RawMatrix().Data {
				apart := float64(i/stimulus.EdgeKinds-j/stimulus.EdgeKinds) * float64(step) / float64(envelopeSpread)
				envelope[i] += value * value * math.Exp(-apart*apart/2)
			}
			lag := float64(i/stimulus.EdgeKinds+1) * float64(step)
			envelope[i] *= -math.Expm1(-math.Pow(lag/float64(earliestResponse), 6))
		}
	}
	return kernels, nil
}
