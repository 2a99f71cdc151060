package phaselock

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/stimulus"
)

// kernelSize counts a kernel's weights in one component: lag by lag, for a rise and a fall.
const kernelSize = responseLags * stimulus.EdgeKinds

// Kernel is the response to a target's edges, with a row for each component.
type Kernel [][]float64

func newKernel(rows int) Kernel {
	return linalg.Tabulate(rows, func(int) []float64 { return make([]float64, kernelSize) })
}

func (k Kernel) add(other Kernel) {
	for c, row := range other {
		floats.Add(k[c], row)
	}
}

func (k Kernel) fits(rows int) bool {
	misfits := func(row []float64) bool { return len(row) != kernelSize }
	return len(k) == rows && !slices.ContainsFunc(k, misfits)
}

// Model is the stored form. Its signal is the channels divided by their sizes.
type Model struct {
	// Filters has F, a row for each component, over lags and then channels.
	Filters [][]float64 `json:"filters"`
	// Noise is the background's covariance over the same, packed. It lets a bad channel be left out.
	Noise  []byte `json:"noise"`
	Shared Kernel `json:"shared"`
	// Templates has one for each frequency.
	Templates []Template `json:"templates"`
}

// Template is how the response at one frequency differs from the shared one.
type Template struct {
	Kernel Kernel `json:"kernel"`
	// Phases is empty unless targets shared a frequency.
	Phases []PhaseTemplate `json:"phases,omitempty"`
}

// PhaseTemplate is how one target's response differs from that of its frequency.
type PhaseTemplate struct {
	Degrees float64 `json:"degrees"`
	Kernel  Kernel  `json:"kernel"`
}

// Class is a target as a model knows it.
type Class struct {
	Frequency int // its template's position, or negative if it has none
	Degrees   float64
}

// Is reports whether two classes are one, however they were rounded.
func (c Class) Is(other Class) bool {
	return c.Frequency == other.Frequency &&
		math.Abs(math.Remainder(c.Degrees-other.Degrees, 360)) < samePhaseDegrees
}

func signalShape(channels int) linalg.Shape { return linalg.Shape{Channels: channels, Past: pastLags} }

func signalSize(channels int) int { return (pastLags + 1) * channels }

// Check returns an error unless the model fits itself, and so many channels and frequencies.
func (m *Model) Check(channels, frequencies int) error {
	rows := len(m.Filters)
	misfits := func(filter []float64) bool { return len(filter) != signalSize(channels) }
	if rows == 0 || rows > min(components, channels) || slices.ContainsFunc(m.Filters, misfits) ||
		len(m.Noise) != signalShape(channels).PackedBytes() {
		return errors.New("its filters or their noise do not fit its channels")
	}
	if !(floats.Norm(m.noise(channels).RawMatrix().Data, 1) <= method.MaxMagnitude) {
		return errors.New("its noise is out of range")
	}
	fits := m.Shared.fits(rows) && len(m.Templates) == frequencies
	for _, t := range m.Templates {
		fits = fits && t.Kernel.fits(rows)
		for _, p := range t.Phases {
			fits = fits && p.Kernel.fits(rows)
		}
	}
	if !fits {
		return errors.New("its templates do not fit its filters and frequencies")
	}
	return nil
}

func (m *Model) noise(channels int) *mat.Dense {
	return linalg.UnpackMoments(signalShape(channels), m.Noise).Sum
}

// filters returns F, with the components as columns.
func (m *Model) filters() *mat.Dense { return linalg.Transposed(fromRows(m.Filters)) }

func fromRows(rows [][]float64) *mat.Dense {
	return mat.NewDense(len(rows), len(rows[0]), slices.Concat(rows...))
}

// kernel returns the shared response plus whichever templates a class has.
func (m *Model) kernel(class Class) Kernel {
	sum := newKernel(len(m.Filters))
	sum.add(m.Shared)
	if class.Frequency < 0 {
		return sum
	}
	t := &m.Templates[class.Frequency]
	sum.add(t.Kernel)
	isOwn := func(p PhaseTemplate) bool { return class.Is(Class{class.Frequency, p.Degrees}) }
	if own := slices.IndexFunc(t.Phases, isOwn); own >= 0 {
		sum.add(t.Phases[own].Kernel)
	}
	return sum
}

// Shares returns how much of the response is in each channel, on any scale. A component's pattern is
// its covariance with the channels, the first rows of CF.
func (m *Model) Shares(channels int) []float64 {
	patterns, shares := linalg.Mul(m.noise(channels), m.filters()), make([]float64, channels)
	for f := range m.Templates {
		for d, row := range m.kernel(Class{Frequency: f}) {
			for c := range shares {
				shares[c] += floats.Dot(row, row) * patterns.At(c, d) * patterns.At(c, d)
			}
		}
	}
	return shares
}
