package reconvolution

import (
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// Model is the stored form of the method whitened. Its weights apply to channels divided
// by their sizes.
type Model struct {
	Matrix bool `json:"matrix,omitempty"` // for P300, not c-VEP
	noiseSettings
	responseSettings
	Components []component             `json:"components"`
	UsualNoise noiseLevel              `json:"usual_noise"`
	IdleNarrow float64                 `json:"idle_narrow"`
	Scale      float64                 `json:"scale"`
	Idle       stopping.NullStatistics `json:"idle"`
	// Moments and Corrections let the components be fitted again without a channel that goes bad.
	Corrections []correction `json:"corrections"`
	Moments     []byte       `json:"moments"`
	// LearntSeconds is how much watched flicker the moments stand for, once they have been adapted.
	LearntSeconds float64 `json:"learnt_seconds,omitempty"`
}

func (m *Model) moments(channels int) *linalg.Moments {
	return linalg.UnpackMoments(m.shape(channels), m.Moments)
}

func (m *Model) shape(channels int) linalg.Shape {
	return linalg.Shape{Channels: channels, Past: m.Past, Length: m.Length, Kinds: m.design().kinds}
}

func (m *Model) refit(from *linalg.Moments, channels []int) ([]component, error) {
	in, err := regressOutPast(from, channels, m.noiseSettings)
	if err != nil {
		return nil, err
	}
	components, err := in.fit(m.responseSettings)
	return corrected(components, m.Corrections), err
}

// Check implements [method.Model].
func (m *Model) Check(h *method.Header) error {
	const mostLags = 1000
	channels := len(h.Channels)
	if m.Matrix != (h.Paradigm == paradigm.P300) {
		return errors.New("its weights are for another paradigm")
	}
	if m.Past < 1 || m.Past > mostLags || m.Length < 1 || m.Length > mostLags ||
		len(m.Moments) != m.shape(channels).PackedBytes() {
		return errors.New("its moments do not fit its settings")
	}
	if len(m.Components) == 0 || len(m.Components) != len(m.Corrections) {
		return errors.New("it does not have one correction for each component")
	}
	for i, c := range m.Components {
		if len(c.Signal) != (m.Past+1)*channels || len(c.Response) != m.Length*m.design().kinds ||
			m.Corrections[i].Spread < 1/method.MaxMagnitude {
			return errors.New("a component does not fit its settings")
		}
	}
	if min(m.Scale, m.Idle.Exponent, m.Idle.Drift, m.UsualNoise.Broad, m.UsualNoise.Narrow,
		m.IdleNarrow) <= 0 {
		return errors.New("its scale, idle statistics or noise level are missing")
	}
	return nil
}

// without returns the components for the channels that are left, or none if they are too few.
func (m *Model) without(faults []preprocess.Fault, sizes []float64) []component {
	switch len(preprocess.GoodChannels(faults)) {
	case len(faults):
		return m.Components
	case 0:
		return nil
	}
	from := m.moments(len(faults))
	fit, err := m.refitWithout(from, faults, sizes)
	if err != nil || information(from, fit) < minInformationShare*information(from, m.Components) {
		return nil
	}
	return fit
}

func (m *Model) refitWithout(from *linalg.Moments, faults []preprocess.Fault, sizes []float64,
) ([]component, error) {
	good, reference := preprocess.GoodChannels(faults), slices.Index(faults, preprocess.NewReference)
	if reference < 0 {
		return m.refit(from, good)
	}
	// A change of reference adds one signal to every channel, and leaves their differences as they were.
	ratios := linalg.Map(sizes, func(size float64) float64 { return sizes[reference] / size })
	fit, err := m.refit(from.Rereferenced(reference, good, ratios), good)
	for _, c := range fit { // from filters on the differences to filters on the channels themselves
		for weights := range slices.Chunk(c.Signal, len(ratios)) {
			weights[reference] = -floats.Dot(weights, ratios)
		}
	}
	return fit, err
}

// CVEP returns the method for c-VEP.
func CVEP() method.Definition {
	d := P300()
	d.Band, d.Adapts = Band(), true
	return d
}

// P300 returns the method for P300.
func P300() method.Definition {
	blank := func() method.Model { return new(Model) }
	return method.Definition{Band: matrixDesign().Band, New: blank, HasFalseCommandRate: true}
}

// design is all that differs between the paradigms that share the whitened model.
type design struct {
	preprocess.Band
	paradigm string
	// kinds is how many kinds of edge have a response of their own: rises, and then falls.
	kinds int
	// linger is how long a selection waits for the response to its last flash.
	linger time.Duration
	// Evidence is added up in chunks of chunkSamples, and held-out windows are made of whole chunks.
	chunkSamples int
	// The broad noise level must catch a pop within a sample or two. The narrow one has fewer
	// independent values a second, and needs longer.
	broadMemory, narrowMemory time.Duration

	// The search starts from these settings, and tries the listed values.
	noise              noiseSettings
	response           responseSettings
	smoothnesses       []float64
	pasts, lengths     []int
	maxPast, maxLength int
}

func (m *Model) design() design {
	if m.Matrix {
		return matrixDesign()
	}
	return codeDesign()
}

func (d design) isMatrix() bool { return d.paradigm == paradigm.P300 }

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

// Response is in µV, at the channel with the largest share.
func (m *Model) Response(h *method.Header) ([]float64, time.Duration) {
	top := floats.MaxIdx(m.Shares(h))
	if h.Paradigm == paradigm.P300 {
		return m.FlashResponse(h, top)
	}
	step, from := preprocess.Seconds(1/Band().RateHz), m.moments(len(h.Channels))
	edges := from.Events(from.Length)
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
