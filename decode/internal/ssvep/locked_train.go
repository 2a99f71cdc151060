package ssvep

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/phaselock"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// fitLocked fits the response that keeps to the frame log.
func (t *training) fitLocked(progress func(fold int)) (_ *model, _ *heldOut, err error) {
	m, held := t.noise, &heldOut{window: t.window}
	classes, trials := t.lockedTrials()
	moments := phaselock.NewMoments(classes, t.sizes, trials)
	for fold := range dataset.FoldCount {
		progress(fold)
		fitted, err := moments.Fit(fold)
		if err != nil {
			return nil, nil, err
		}
		stream := fitted.NewStream(t.sizes, classes)
		for _, tr := range trials {
			if tr.Fold == fold {
				held.add(tr.Class, tr.Length(), t.lockedEvidence(stream, classes, tr))
			}
		}
	}
	m.Scale, m.Idle = bestScale(held.windows), held.idle(make([]float64, len(classes)))
	m.Locked, err = moments.Fit(dataset.FoldCount)
	return &m, held, err
}

// lockedTrials returns the watched frequencies and phases, and the trials with their places among them.
func (t *training) lockedTrials() (classes []phaselock.Class, trials []phaselock.Trial) {
	for _, tr := range t.trials {
		class := phaselock.Class{Frequency: tr.Class, Degrees: tr.Degrees}
		k := slices.IndexFunc(classes, class.Is)
		if k < 0 && tr.Class != NoFrequency {
			k, classes = len(classes), append(classes, class)
		}
		trials = append(trials, phaselock.Trial{
			Segment: dataset.Segment{Run: t.runs[tr.Run], Span: tr.Span},
			Weights: t.weights[tr.Run], Class: k, Fold: tr.Fold,
		})
	}
	return classes, trials
}

// targetOf returns the position of a class's target in a layout, or -1 if it has none.
func (t *training) targetOf(class phaselock.Class, layout *paradigm.Layout) int {
	return slices.IndexFunc(layout.Targets, func(target paradigm.Target) bool {
		own := phaselock.Class{Frequency: findFrequency(t.noise.Frequencies, target.Frequency)}
		if t.isByPhase {
			own.Degrees = target.PhaseDegrees
		}
		return class.Is(own)
	})
}

// lockedEvidence scores a trial. The evidence for commands is to describe watching nothing, so for it
// the watched target's response is taken out: it would count for targets of nearly the same phase.
func (t *training) lockedEvidence(stream *phaselock.Stream, classes []phaselock.Class,
	tr phaselock.Trial,
) trialEvidence {
	targets := linalg.Map(classes, func(c phaselock.Class) int { return t.targetOf(c, tr.Layout) })
	guard := newRhythmGuard(linalg.Map(classes, func(c phaselock.Class) float64 {
		return t.noise.Frequencies[c.Frequency]
	}))
	ratios := mat.NewDense(tr.Length(), len(classes), nil)
	commands := mat.DenseCopyOf(ratios)
	sample, edges := make([]float64, len(t.sizes)), make([][stimulus.EdgeKinds]float64, len(classes))
	for i := max(0, tr.From-phaselock.Memory); i < tr.To; i++ {
		for c := range sample {
			sample[c] = tr.Signal[c][i]
		}
		clear(edges)
		for k, target := range targets {
			if target >= 0 && tr.Shown[i] != nil {
				edges[k] = tr.Shown[i][target]
			}
		}
		stream.Step(sample, edges)
		if i < tr.From {
			continue
		}
		stream.Ratios(ratios.RawRowView(i-tr.From), tr.Weights[i])
		if tr.Class != NoFrequency {
			floats.Sub(stream.Components, stream.Predicted[tr.Class])
		}
		guard.step(commands.RawRowView(i-tr.From), stream.Components, stream.Predicted, tr.Weights[i])
	}
	return func(s linalg.Span, isForCommands bool) []float64 {
		rows, sums := ratios, make([]float64, len(classes))
		if isForCommands {
			rows = commands
		}
		for i := s.From; i < s.To; i++ {
			floats.Add(sums, rows.RawRowView(i))
		}
		return sums
	}
}
