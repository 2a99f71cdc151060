package decode

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// A learner reads this much of a trial's end, and remembers this much of its latest trials.
	longestLesson, learnerMemory = 8 * time.Second, 80 * time.Second
	maxLessons                   = 24
	// lessonLeadIn is left out at a trial's start, which has a response of its own.
	lessonLeadIn = 150 * time.Millisecond
)

// learner is the mode [Select] with no model. It collects trials, has a search explain them, and
// chooses at each one's end. A choice takes up to a second to work out, so it is for recordings.
type learner struct {
	basis   *mat.Dense
	lessons []lesson
	search  labelSearch

	// The present trial: each sample's values, and each target's edges, sample by sample.
	rows  [][]float64
	edges [][]float64
}

// lesson is a trial whose target is not known.
type lesson struct {
	rows [][]float64
	// responses has, for each target, what each basis response would give after the lead-in.
	responses []*mat.Dense
	powers    []*mat.Dense // their products with themselves
}

// newLearner returns a scorer that classifies each trial when it ends.
func newLearner(targets int) scoring {
	l := &learner{basis: responseBasis(), edges: make([][]float64, targets)}
	return scoring{Scorer: l, Spec: evidenceSpec{Kind: classifications, Best: l.classify}}
}

// LeaveOut has nothing to do: a sample comes with its faults.
func (*learner) LeaveOut([]fault) {}

func (l *learner) Start(time.Duration) { l.rows, l.edges = nil, make([][]float64, len(l.edges)) }

func (l *learner) Step(in input) *evidence {
	if !in.shown.flickering || !in.real {
		return nil
	}
	row := slices.Clone(in.values)
	for c, f := range in.faults {
		if f != healthy {
			row[c] = 0
		}
	}
	spare := max(0, len(l.rows)+1-whitenedBand().samples(longestLesson))
	l.rows = append(l.rows[spare:], row)
	for k := range l.edges {
		l.edges[k] = append(l.edges[k][spare*edgeKinds:], in.shown.edges[k][:]...)
	}
	return nil
}

func (l *learner) classify(time.Duration) (target int, confidence float64, ok bool) {
	b, rows := whitenedBand(), l.rows
	if len(rows) < b.samples(lessonLeadIn+onsetResponse) {
		return 0, 0, false
	}
	latest := lesson{rows: rows}
	for _, edges := range l.edges {
		responses := responsesTo(edges, l.basis)
		latest.responses = append(latest.responses, responses)
		latest.powers = append(latest.powers, product(responses.T(), responses))
	}
	l.lessons = append(l.lessons, latest)
	for len(l.lessons) > maxLessons || countRows(l.lessons) > b.samples(learnerMemory) {
		l.lessons = slices.Delete(l.lessons, 0, 1)
	}
	white, err := whitenLessons(l.lessons)
	if err != nil { // a signal that does not vary gives nothing to choose by
		l.lessons = l.lessons[:len(l.lessons)-1]
		return 0, 0, false
	}
	target, confidence = l.search.extend(l.lessons, white)
	return target, confidence, true
}

func countRows(lessons []lesson) (count int) {
	for _, l := range lessons {
		count += len(l.rows)
	}
	return count
}

// responsesTo convolves a target's edges with each basis response, and takes off the means.
func responsesTo(edges []float64, basis *mat.Dense) *mat.Dense {
	samples, lead := len(edges)/edgeKinds, whitenedBand().samples(lessonLeadIn)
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
