package task

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/session"
	"fovea/paradigm"
)

// tuneLength is the flicker at each rate.
const tuneLength = 20 * time.Second

// tune calibrates briefly at each bit rate that the monitor allows, as Grigoryan et al. 2019 propose,
// and sets the layout to the one at which the response stands out most. Only its model is saved.
func tune(s *session.Session, r Request) (result Result, err error) {
	if s.Layout.Paradigm != paradigm.CVEP || !s.IsLive() || s.Host != nil {
		return result, errors.New("tuning is for a c-VEP layout, with a live signal, in Fovea's own window")
	}
	chosenRate, finalRate := 0.0, s.Layout.BitRate
	defer func() { s.Display.SetBitRate(finalRate) }()
	r.Timing.MaxCycles = 0 // the rates are compared over the same length
	var best *decode.Model
	var chosen Result
	for _, rate := range tunedRates(s.Display.Shown().RefreshHz) {
		s.Display.SetBitRate(rate)
		r.Timing.Cycles = int(math.Ceil(tuneLength.Seconds() * rate / float64(s.Layout.CycleBits())))
		var model *decode.Model
		if result, model, err = train(s, r); errors.Is(err, decode.ErrNoResponse) {
			s.Observer.Notice(fmt.Sprintf("At %g bit/s there was no response.", rate))
			continue
		} else if err != nil {
			return result, err
		}
		s.Observer.Notice(fmt.Sprintf("At %g bit/s the response stands %.0f standard errors above chance.",
			rate, model.Figures().Significance))
		if best == nil || strength(model) > strength(best) {
			best, chosen, chosenRate = model, result, rate
		}
	}
	if best == nil {
		return result, decode.ErrNoResponse
	}
	if err := chosen.save(s, best, true); err != nil {
		return chosen, err
	}
	chosen.Tuned, finalRate = s.Layout, chosenRate
	s.Observer.Notice(fmt.Sprintf("The layout now runs at %g bit/s.", chosenRate))
	return chosen, nil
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
