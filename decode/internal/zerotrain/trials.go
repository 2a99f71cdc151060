package zerotrain

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/internal/stats"
)

// trialScorer is the mode select with no model. It collects trials, has a search explain them, and
// chooses at each one's end. A choice takes up to a second to work out, so it is for recordings.
type trialScorer struct {
	basis  *mat.Dense
	trials []trial
	search beamSearch

	// The present trial: each sample's values, and each target's edges, sample by sample.
	rows  [][]float64
	edges [][]float64
}

// trial is one whose target is not known.
type trial struct {
	rows [][]float64
	// responses has, for each target, its edges convolved with each basis response: samples × basisSize.
	responses []*mat.Dense
	powers    []*mat.Dense // their products with themselves
}

// NewTrialScorer returns a scorer that classifies each trial when it ends.
func NewTrialScorer(targets int) method.Scoring {
	l := &trialScorer{basis: responseBasis(), edges: make([][]float64, targets)}
	spec := stopping.Spec{Kind: stopping.Classifications, Best: l.classify}
	return method.Scoring{Scorer: l, Spec: spec}
}

// LeaveOut has nothing to do: a sample comes with its faults.
func (*trialScorer) LeaveOut([]preprocess.Fault) {}

func (l *trialScorer) Start(time.Duration) { l.rows, l.edges = nil, make([][]float64, len(l.edges)) }

func (l *trialScorer) Step(in method.Input) *stopping.Evidence {
	if !in.View.Flickering || !in.IsPresent {
		return nil
	}
	row := slices.Clone(in.Values)
	for c, f := range in.Faults {
		if f != preprocess.Healthy {
			row[c] = 0
		}
	}
	spare := max(0, len(l.rows)+1-reconvolution.Band().Samples(longestTrial))
	l.rows = append(l.rows[spare:], row)
	for k := range l.edges {
		l.edges[k] = append(l.edges[k][spare*edgeKinds:], in.View.Edges[k][:]...)
	}
	return nil
}

func (l *trialScorer) classify(time.Duration) (target int, confidence float64, ok bool) {
	b, rows := reconvolution.Band(), l.rows
	if len(rows) < b.Samples(trialLeadIn+stimulus.OnsetResponse) {
		return 0, 0, false
	}
	responses := linalg.Map(l.edges, func(e []float64) *mat.Dense { return responsesTo(e, l.basis) })
	powers := linalg.Map(responses, func(r *mat.Dense) *mat.Dense { return linalg.Mul(r.T(), r) })
	l.trials = append(l.trials, trial{rows, responses, powers})
	for len(l.trials) > maxTrials || len(allRows(l.trials)) > b.Samples(trialMemory) {
		l.trials = slices.Delete(l.trials, 0, 1)
	}
	white, err := whitenTrials(l.trials)
	if err != nil { // a signal that does not vary gives nothing to choose by
		l.trials = l.trials[:len(l.trials)-1]
		return 0, 0, false
	}
	target, confidence = l.search.extend(l.trials, white)
	return target, confidence, true
}

func allRows(trials []trial) [][]float64 {
	return slices.Concat(linalg.Map(trials, func(t trial) [][]float64 { return t.rows })...)
}

// responsesTo convolves a target's edges with each basis response, and takes off the means.
func responsesTo(edges []float64, basis *mat.Dense) *mat.Dense {
	samples, lead := len(edges)/edgeKinds, reconvolution.Band().Samples(trialLeadIn)
	responses, mean := mat.NewDense(samples-lead, basisSize, nil), make([]float64, basisSize)
	for i, edge := range edges {
		at, kind := i/edgeKinds, i%edgeKinds
		for lag := max(0, lead-at); edge != 0 && lag < min(basisLength, samples-at); lag++ {
			taps := basis.RawRowView(lag*edgeKinds + kind)
			floats.AddScaled(responses.RawRowView(at+lag-lead), edge, taps)
		}
	}
	for i := range samples - lead {
		floats.AddScaled(mean, 1/float64(samples-lead), responses.RawRowView(i))
	}
	for i := range samples - lead {
		floats.Sub(responses.RawRowView(i), mean)
	}
	return responses
}

// labelling says which target was watched in each trial.
type labelling struct {
	labels []int
	score  float64 // the log-likelihood of the signal, with the response integrated out
}

// beamSearch keeps several labellings open, so that one wrong early choice does not lock it in.
type beamSearch struct {
	labellings []labelling
	// For each trial and target: the products of its responses with the signal, and with themselves.
	crosses, powers [][]*mat.Dense
	prior           float64
	evidence        float64 // in nats, as a hypothesis's
}

// extend labels a new last trial, and returns its target. The oldest may have been forgotten.
func (s *beamSearch) extend(trials []trial, white []*mat.Dense) (target int, confidence float64) {
	s.measure(trials, white)
	last := len(trials) - 1
	if last == 0 {
		s.labellings = []labelling{{}}
	}
	chances := s.test(trials, white[last])
	var found []labelling
	for _, a := range s.labellings {
		found = append(found, s.vary(append(slices.Clone(a.labels[len(a.labels)-last:]), 0), last)...)
	}
	found = bestFirst(found)
	for _, a := range found[:min(revisedLabellings, len(found))] {
		for i := 0; i <= last && s.evidence < settledEvidence; i++ {
			others := bestFirst(s.vary(a.labels, i))
			a, found = others[0], append(found, others...)
		}
	}
	found = bestFirst(found)
	s.labellings = found[:min(keptLabellings, len(found))]
	if s.evidence >= settledEvidence {
		s.labellings = found[:min(revisedLabellings, len(found))]
	}
	target = found[0].labels[last]
	isFound := 1 / (1 + math.Exp(priorLogOdds-s.evidence))
	return target, isFound*chances[target] + (1-isFound)/float64(len(chances))
}

// test has the best labelling of the earlier trials predict the last one, and adds the outcome to the
// evidence. It returns each target's probability, if that labelling has found the response.
func (s *beamSearch) test(trials []trial, signal *mat.Dense) (chances []float64) {
	last, labels := len(trials)-1, s.labellings[0].labels
	responses := trials[last].responses
	chances = slices.Repeat([]float64{1 / float64(len(responses))}, len(responses))
	cross, power := s.sums(labels[len(labels)-last:], last)
	channels, _ := signal.Dims()
	white := mat.NewSymDense(channels, nil)
	for c := range channels {
		white.SetSym(c, c, 1)
	}
	weights, spatial, _, err := linalg.CCA(linalg.Ridged(power, 0), white, cross, 1)
	if last == 0 || err != nil {
		return chances
	}
	predict := func(r *mat.Dense) []float64 { return linalg.MulVec(r, mat.Col(nil, 0, weights)) }
	z := linalg.MulVec(signal.T(), mat.Col(nil, 0, spatial))
	odds := surrogateOdds(z, linalg.Map(responses, predict))
	total := floats.Sum(odds)
	if !(total > 0) {
		s.evidence = 0
		return chances
	}
	s.evidence = max(0, min(mostEvidence/2, s.evidence+math.Log(slipShare+(1-slipShare)*total)))
	return floats.ScaleTo(chances, 1/total, odds)
}

func (s *beamSearch) measure(trials []trial, white []*mat.Dense) {
	samples, power := 0, 0.0
	s.crosses, s.powers = make([][]*mat.Dense, len(trials)), make([][]*mat.Dense, len(trials))
	for i, l := range trials {
		signal := linalg.Transposed(white[i])
		for k, responses := range l.responses {
			s.crosses[i] = append(s.crosses[i], linalg.Mul(responses.T(), signal))
			power += l.powers[k].Trace() / float64(len(l.responses))
		}
		s.powers[i], samples = l.powers, samples+signal.RawMatrix().Rows
	}
	s.prior = max(power/float64(samples), 1e-9) / responseShare
}

// sums adds up the prior and the products of the labelled trials, all but one.
func (s *beamSearch) sums(labels []int, trial int) (cross, power *mat.Dense) {
	_, channels := s.crosses[0][0].Dims()
	cross, power = mat.NewDense(basisSize, channels, nil), mat.NewDense(basisSize, basisSize, nil)
	for d := range basisSize {
		power.Set(d, d, s.prior)
	}
	for i, k := range labels {
		if i != trial {
			cross.Add(cross, s.crosses[i][k])
			power.Add(power, s.powers[i][k])
		}
	}
	return cross, power
}

// vary scores the labellings that differ from these labels in at most one trial.
func (s *beamSearch) vary(labels []int, trial int) []labelling {
	cross, power := s.sums(labels, trial)
	labellings := make([]labelling, len(s.crosses[trial]))
	var allCross, allPower mat.Dense
	for k := range labellings {
		allCross.Add(cross, s.crosses[trial][k])
		allPower.Add(power, s.powers[trial][k])
		labellings[k] = labelling{slices.Clone(labels), explained(&allCross, &allPower)}
		labellings[k].labels[trial] = k
	}
	return labellings
}

// explained returns the log-likelihood ratio of the best few spatial components against noise: half of
// the largest eigenvalues of P⁻¹CC', less log |P|, for the cross products C and the power P.
func explained(cross, power *mat.Dense) float64 {
	var cholesky mat.Cholesky
	var inverse mat.TriDense
	if !cholesky.Factorize(linalg.Ridged(power, 0)) || inverse.InverseTri(cholesky.RawU()) != nil {
		return -math.MaxFloat64
	}
	var eigen mat.EigenSym
	even := linalg.Mul(inverse.T(), cross)
	if !eigen.Factorize(linalg.Ridged(linalg.Mul(even, even.T()), 0), false) {
		return -math.MaxFloat64
	}
	return (floats.Sum(eigen.RawValues()[basisSize-trialComponents:]) - cholesky.LogDet()) / 2
}

// bestFirst returns the different labellings, the best first.
func bestFirst(labellings []labelling) []labelling {
	slices.SortFunc(labellings, func(a, b labelling) int { return slices.Compare(a.labels, b.labels) })
	isSame := func(a, b labelling) bool { return slices.Equal(a.labels, b.labels) }
	labellings = slices.CompactFunc(labellings, isSame)
	slices.SortStableFunc(labellings, func(a, b labelling) int { return cmp.Compare(b.score, a.score) })
	return labellings
}

// whitenTrials returns each trial's whitened signal after its lead-in, with a row for each channel.
func whitenTrials(trials []trial) ([]*mat.Dense, error) {
	signal := normalised(allRows(trials))
	m := linalg.NewMoments(linalg.Shape{Channels: len(signal), Past: arOrder})
	spans, end := []linalg.Span{}, 0
	for _, l := range trials {
		used := linalg.Over(end+reconvolution.Band().Samples(trialLeadIn), end+len(l.rows))
		m.Add(signal, nil, used)
		spans, end = append(spans, used), used.To
	}
	filter, err := whiteningFilter(m)
	if err != nil {
		return nil, err
	}
	whiten := func(s linalg.Span) *mat.Dense { return unpredicted(filter, signal, s) }
	return linalg.Map(spans, whiten), nil
}

// normalised returns each channel, brought to one size and its artefacts clipped.
func normalised(rows [][]float64) [][]float64 {
	signal := make([][]float64, len(rows[0]))
	for c := range signal {
		signal[c] = linalg.Map(rows, func(row []float64) float64 { return row[c] })
		usual := stats.LowerMedian(linalg.Map(signal[c], math.Abs))
		for i, value := range signal[c] {
			signal[c][i] = 0
			if usual > 0 {
				signal[c][i] = clipped(value/usual, loudest)
			}
		}
	}
	return signal
}
