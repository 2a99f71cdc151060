package session

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/decode"
	"fovea/paradigm"
)

// tuneLength is the flicker at each rate.
const tuneLength = 20 * time.Second

// Tune calibrates briefly at each bit rate that the monitor allows, as Grigoryan et al. 2019 propose,
// and sets the layout to the one at which the response stands out most. It returns that rate's model,
// which alone is saved, and its recording.
func (s *Session) Tune(ctx context.Context, timing paradigm.Timing, options decode.Options,
) (best *decode.Model, recording string, _ error) {
	if s.Layout.Paradigm != paradigm.CVEP || s.Input.Replay != nil || s.Host != nil {
		return nil, "", errors.New("tuning is for a c-VEP layout, with a live signal, in Fovea's own window")
	}
	chosen, before := s.Layout.BitRate, s.Layout.BitRate
	timing.MaxCycles = 0 // the rates are compared over the same length
	defer func() { s.setBitRate(before) }()
	for _, rate := range tunedRates(s.stage.cadence.refreshHz()) {
		s.setBitRate(rate)
		timing.Cycles = int(math.Ceil(tuneLength.Seconds() * rate / float64(s.Layout.CycleBits())))
		model, path, err := s.calibrate(ctx, timing, options)
		if errors.Is(err, decode.ErrNoResponse) {
			s.Observer.Notice(fmt.Sprintf("At %g bit/s there was no response.", rate))
			continue
		} else if err != nil {
			return nil, "", err
		}
		s.Observer.Notice(fmt.Sprintf("At %g bit/s the response stands %.0f standard errors above chance.",
			rate, model.Figures().Significance))
		if best == nil || strength(model) > strength(best) {
			best, recording, chosen = model, path, rate
		}
	}
	if best == nil {
		return nil, "", decode.ErrNoResponse
	}
	if err := s.saveModel(best, recording); err != nil {
		return nil, "", err
	}
	before = chosen
	s.Observer.Notice(fmt.Sprintf("The layout now runs at %g bit/s.", chosen))
	return best, recording, nil
}

// strength evens out the lengths, which whole cycles make differ.
func strength(m *decode.Model) float64 {
	return m.Figures().Significance / math.Sqrt(m.Figures().Seconds)
}

// tunedRates returns the rates of whole frames that are nearest to the paper's three modes.
func tunedRates(refreshHz float64) (rates []float64) {
	for _, wanted := range []float64{30, 60, 120} {
		rates = append(rates, math.Round(refreshHz/max(1, math.Round(refreshHz/wanted))))
	}
	return slices.Compact(rates)
}

func (s *Session) setBitRate(rate float64) {
	s.Layout.BitRate, s.stage.guard.checked = rate, paradigm.Viewing{} // so it is rated again
}
