package ssvep

import (
	"time"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/phaselock"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// lockedScorer scores each sample of a stream against the response that the frame log predicts.
type lockedScorer struct {
	model       *model
	sizes       []float64
	mode        stopping.Mode
	isBlind     bool // too few channels are left
	prewhitener *prewhitener
	stream      *phaselock.Stream
	guard       *rhythmGuard
	latest      stopping.Evidence
}

func (m *model) newLockedScoring(h *method.Header, layout *paradigm.Layout, config stopping.Config,
) (method.Scoring, error) {
	classes, err := matchPhases(m.Frequencies, layout)
	if err != nil {
		return method.Scoring{}, err
	}
	frequencies := linalg.Map(layout.Targets, func(t paradigm.Target) float64 { return t.Frequency })
	s := &lockedScorer{
		model: m, sizes: h.Sizes, mode: config.Mode, prewhitener: newPrewhitener(m, h.Sizes),
		stream: m.Locked.NewStream(h.Sizes, classes), guard: newRhythmGuard(frequencies),
		latest: stopping.Evidence{Scores: make([]float64, len(classes)), Null: m.Idle},
	}
	s.LeaveOut(make([]preprocess.Fault, len(h.Sizes)))
	if s.isBlind {
		return method.Scoring{}, errDamaged
	}
	spec := stopping.Spec{Scale: m.Scale, RateHz: band().RateHz, Null: m.Idle}
	return method.Scoring{Scorer: s, Spec: spec}, nil
}

func (s *lockedScorer) Start(time.Duration) { s.guard.start() }

func (s *lockedScorer) Step(in method.Input) *stopping.Evidence {
	s.prewhitener.predict(in.Values)
	isThere := in.IsPresent && !s.isBlind
	s.latest.Trusted = isThere && s.prewhitener.even()
	if !in.View.Flickering {
		s.stream.Step(in.Values, nil)
		return nil
	}
	s.stream.Step(in.Values, in.View.Edges)
	switch {
	case s.mode == stopping.Window && isThere:
		s.stream.Ratios(s.latest.Scores, s.prewhitener.weight)
	case s.mode != stopping.Window && in.At-in.View.Onset < stimulus.OnsetResponse:
		return nil // the flicker's onset excites every target
	case !s.latest.Trusted:
		clear(s.latest.Scores)
	case s.mode == stopping.Select:
		s.stream.Ratios(s.latest.Scores, s.prewhitener.weight)
	default:
		s.guard.step(s.latest.Scores, s.stream.Components, s.stream.Predicted, s.prewhitener.weight)
	}
	return &s.latest
}

func (s *lockedScorer) LeaveOut(faults []preprocess.Fault) {
	white, err := s.model.whitening(faults, s.sizes)
	s.isBlind = err != nil || !s.stream.Restrict(goodBasis(faults, s.sizes))
	if !s.isBlind {
		s.prewhitener.white = linalg.Transposed(white)
	}
}
