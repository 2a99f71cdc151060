package phaselock

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
)

// Fit returns the model of all folds but one, or of all for dataset.FoldCount.
func (m *Moments) Fit(without int) (*Model, error) {
	s := m.without(without)
	levels, err := newLevels(m.classes, s.ee)
	if err != nil {
		return nil, err
	}
	// The response must come out first, or the past would predict it, and cancel it.
	response, freedom := levels[frequencyLevel].explained(s.ev)
	noise := linalg.NewMoments(signalShape(len(m.sizes)))
	noise.Sum.Sub(s.vv, response)
	noise.Count = max(s.count-freedom, s.count/2)
	model := &Model{Noise: noise.Pack()}
	noise.Sum.Scale(1/noise.Count, noise.Sum)
	filters, err := fitFilters(noise.Sum, response, len(m.sizes))
	if err != nil {
		return nil, err
	}
	model.Filters = columnsOf(filters)
	ez := linalg.Map(s.ev, func(ev *mat.Dense) *mat.Dense { return linalg.Mul(ev, filters) })
	fitLevels(levels, s.ee, ez)
	model.Shared = columnsOf(levels[sharedLevel][0].kernel)
	for _, g := range levels[frequencyLevel] {
		model.Templates = append(model.Templates, Template{Kernel: columnsOf(g.kernel)})
	}
	for _, g := range levels[phaseLevel] {
		class := m.classes[g.classes[0]]
		t := &model.Templates[class.Frequency]
		t.Phases = append(t.Phases, PhaseTemplate{class.Degrees, columnsOf(g.kernel)})
	}
	return model, nil
}

// fitFilters returns F = [I; -A] W U. A predicts the noise from its past, W whitens what is left, and
// U turns to the directions in which the response is largest.
func fitFilters(noise, response *mat.Dense, channels int) (*mat.Dense, error) {
	all := linalg.Indices(signalSize(channels))
	now, past := all[:channels], all[channels:]
	predictor, err := linalg.Solve(linalg.Ridged(linalg.Submatrix(noise, past, past), pastRidge),
		linalg.Submatrix(noise, past, now))
	if err != nil {
		return nil, err
	}
	innovations := mat.NewDense(len(all), channels, nil)
	for c := range channels {
		innovations.Set(c, c, 1)
	}
	innovations.Slice(channels, len(all), 0, channels).(*mat.Dense).Scale(-1, predictor)
	whitener, err := linalg.Whitener(linalg.Ridged(linalg.Congruent(noise, innovations), leastRidge))
	if err != nil {
		return nil, err
	}
	white := linalg.Mul(innovations, whitener)
	_, directions, err := linalg.Eigen(linalg.Ridged(linalg.Congruent(response, white), 0))
	if err != nil {
		return nil, err
	}
	largest := slices.Clone(now[max(0, channels-components):])
	slices.Reverse(largest)
	return linalg.Mul(white, linalg.Submatrix(directions, now, largest)), nil
}

func columnsOf(m *mat.Dense) [][]float64 {
	_, columns := m.Dims()
	return linalg.Tabulate(columns, func(j int) []float64 { return mat.Col(nil, j, m) })
}

// explained returns the part of the signal's sums that a rough fit of each group's response accounts
// for, Σ ev'(ee + ridge)⁻¹ev, and the degrees of freedom that this takes.
func (l level) explained(ev []*mat.Dense) (sum *mat.Dense, freedom float64) {
	_, size := ev[0].Dims()
	sum = mat.NewDense(size, size, nil)
	for _, g := range l {
		ridge := max(roughRidge*floats.Max(g.values), 1e-30)
		b := linalg.Mul(g.basis.T(), sumOf(ev, g.classes))
		for i, value := range g.values {
			floats.Scale(1/math.Sqrt(value+ridge), b.RawRowView(i))
			freedom += value / (value + ridge)
		}
		sum.Add(sum, linalg.Mul(b.T(), b))
	}
	return sum, freedom
}
