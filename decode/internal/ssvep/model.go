package ssvep

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/phaselock"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
)

// Definition returns the default method for SSVEP.
func Definition() method.Definition {
	blank := func() method.Model { return new(model) }
	return method.Definition{Band: band(), New: blank, Suits: Suits, HasFalseCommandRate: true}
}

// model is the stored form of the method whitened for SSVEP. It keeps covariances, from which
// the spatial directions are found for whichever channels are good. All are of channels divided by
// their sizes.
type model struct {
	Frequencies []float64 `json:"frequencies"`
	// Taps take out what the past predicts. Background is the covariance of what is left, and
	// UsualLevel its median power once whitened.
	Taps       []float64 `json:"taps"`
	Background []float64 `json:"background"`
	UsualLevel float64   `json:"usual_level"`
	// Lines has each frequency's harmonics, and Seconds is the window of their Watched.
	Lines   [][]spectralLine `json:"lines,omitempty"`
	Seconds float64          `json:"seconds,omitempty"`
	// Locked takes the place of Lines, Seconds and Allowances where the phase is used.
	Locked *phaselock.Model `json:"phase_locked,omitempty"`

	Scale float64                 `json:"scale"`
	Idle  stopping.NullStatistics `json:"idle"`
	// Allowances is, for each frequency, the evidence a second that a command must exceed.
	Allowances []float64 `json:"tolls,omitempty"`
}

// IsPhaseLocked reports whether a model is one of this method's that uses the phase.
func IsPhaseLocked(m method.Model) bool {
	own, isOwn := m.(*model)
	return isOwn && own.Locked != nil
}

// spectralLine is the cross-spectrum at one harmonic, with its target watched and not. Each has a
// row for each channel: the real parts, then the imaginary ones.
type spectralLine struct {
	Watched []float32 `json:"watched"`
	Noise   []float32 `json:"noise"`
}

func (m *model) Check(h *method.Header) error {
	channels := len(h.Channels)
	if len(m.Taps) != arOrder+1 || len(m.Background) != channels*channels {
		return errors.New("its noise model does not fit its channels")
	}
	if min(m.UsualLevel, m.Scale, m.Idle.Exponent, m.Idle.Drift) <= 0 {
		return errors.New("its scale, idle statistics or noise level are missing")
	}
	if m.Locked != nil {
		return cmp.Or(CheckFrequencies(m.Frequencies, 1), m.Locked.Check(channels, len(m.Frequencies)))
	}
	return m.checkLines(channels)
}

func (m *model) checkLines(channels int) error {
	if err := CheckFrequencies(m.Frequencies, 2); err != nil {
		return err
	}
	if len(m.Lines) != len(m.Frequencies) || len(m.Allowances) != len(m.Frequencies) {
		return errors.New("its spectra do not fit its frequencies")
	}
	misfits := func(l spectralLine) bool {
		return len(l.Watched) != 2*channels*channels || len(l.Noise) != len(l.Watched)
	}
	for class, lines := range m.Lines {
		if len(lines) != len(Harmonics(m.Frequencies[class], trackedHarmonics)) ||
			slices.ContainsFunc(lines, misfits) {
			return errors.New("a spectrum does not fit its channels")
		}
	}
	if m.Seconds <= 0 || floats.Min(m.Allowances) < 0 {
		return errors.New("its window or its allowances are out of range")
	}
	return nil
}

// lineFilter holds the directions in which watching a target adds power at one harmonic.
type lineFilter struct {
	hz float64
	// weights apply to the channels' cosine sums, then their sine sums, and give noise of unit variance.
	weights [lineDirections][]float64
	// powers is the variance that a second of the response adds in each direction.
	powers [lineDirections]float64
}

// goodBasis has a column for each good channel, less the new reference if there is one. It is nil if
// none is good.
func goodBasis(faults []preprocess.Fault, sizes []float64) *mat.Dense {
	good, reference := preprocess.GoodChannels(faults), slices.Index(faults, preprocess.NewReference)
	if len(good) == 0 {
		return nil
	}
	basis := mat.NewDense(len(faults), len(good), nil)
	for j, c := range good {
		basis.Set(c, j, 1)
		if reference >= 0 {
			basis.Set(reference, j, -sizes[reference]/sizes[c])
		}
	}
	return basis
}

// whitening returns the filters, as columns, that whiten the background of the good channels.
func (m *model) whitening(faults []preprocess.Fault, sizes []float64) (*mat.Dense, error) {
	basis := goodBasis(faults, sizes)
	if basis == nil {
		return nil, linalg.ErrDegenerate
	}
	background := mat.NewDense(len(faults), len(faults), m.Background)
	white, err := linalg.Whitener(linalg.Ridged(linalg.Congruent(background, basis), 1e-5))
	if err != nil {
		return nil, err
	}
	return linalg.Mul(basis, white), nil
}

// filters returns those of each frequency's harmonics.
func (m *model) filters(white *mat.Dense) ([][]lineFilter, error) {
	rows, columns := white.Dims()
	both := mat.NewDense(2*rows, 2*columns, nil)
	for i := range rows {
		copy(both.RawRowView(i), white.RawRowView(i))
		copy(both.RawRowView(rows + i)[columns:], white.RawRowView(i))
	}
	filters := make([][]lineFilter, len(m.Lines))
	for class, lines := range m.Lines {
		for h, line := range lines {
			f, err := line.filter(both, m.Seconds)
			if err != nil {
				return nil, err
			}
			f.hz = float64(h+1) * m.Frequencies[class]
			filters[class] = append(filters[class], f)
		}
	}
	return filters, nil
}

// filter solves the generalised eigenproblem S w = λ N w of the watched and the noise spectrum.
func (l spectralLine) filter(white *mat.Dense, seconds float64) (f lineFilter, _ error) {
	rows, columns := white.Dims()
	watched, noise := realForm(l.Watched, rows/2), realForm(l.Noise, rows/2)
	whiter, err := linalg.Whitener(linalg.Ridged(linalg.Congruent(noise, white), noiseShrinkage))
	if err != nil {
		return f, err
	}
	basis := linalg.Mul(white, whiter)
	values, vectors, err := linalg.Eigen(linalg.Ridged(linalg.Congruent(watched, basis), 0))
	if err != nil {
		return f, err
	}
	directions, all := linalg.Mul(basis, vectors), linalg.Indices(rows)
	for d := range f.weights {
		f.weights[d] = make([]float64, rows)
		if d < columns {
			mat.Col(f.weights[d], columns-1-d, directions)
			// The measured noise errs low in a direction chosen for it, so meet the shrunk one halfway.
			variance := (linalg.Quadratic(noise, all, f.weights[d]) + 1/(1+noiseShrinkage)) / 2
			floats.Scale(1/math.Sqrt(variance), f.weights[d])
			f.powers[d] = max(0, gainShrinkage*values[columns-1-d]/variance-1) / seconds
		}
	}
	return f, nil
}

// realForm returns the covariance of cosine and sine sums that a cross-spectrum stands for.
func realForm(spectrum []float32, n int) *mat.Dense {
	m := mat.NewDense(2*n, 2*n, nil)
	for i := range n {
		for j := range n {
			re, im := float64(spectrum[2*n*i+j]), float64(spectrum[2*n*i+n+j])
			m.Set(i, j, re)
			m.Set(n+i, n+j, re)
			m.Set(i, n+j, im)
			m.Set(n+i, j, -im)
		}
	}
	return m
}

func (m *model) fit(faults []preprocess.Fault, sizes []float64) (*mat.Dense, [][]lineFilter, error) {
	white, err := m.whitening(faults, sizes)
	if err != nil {
		return nil, nil, err
	}
	filters, err := m.filters(white)
	return white, filters, err
}

func (m *model) Shares(h *method.Header) []float64 {
	n := len(h.Sizes)
	if m.Locked != nil {
		return m.Locked.Shares(n)
	}
	shares := make([]float64, n)
	_, filters, _ := m.fit(make([]preprocess.Fault, n), h.Sizes) // without a fit, no channel counts
	for _, f := range slices.Concat(filters...) {
		for d, weights := range f.weights {
			for i, weight := range weights {
				shares[i%n] += f.powers[d] * weight * weight * math.Abs(m.Background[i%n*(n+1)])
			}
		}
	}
	return shares
}

func (*model) Response(*method.Header) ([]float64, time.Duration) { return nil, 0 }
