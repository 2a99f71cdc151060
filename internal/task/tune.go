package task

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/paradigm"
)

// tuneLength is the flicker of each candidate.
const tuneLength = 20 * time.Second

// candidate is a form of the layout, and what a brief calibration with it gave.
type candidate struct {
	form   *paradigm.Layout
	model  *decode.Model // nil if there was no response
	result Result
}

// tune calibrates briefly at each bit rate that the monitor allows, as Grigoryan et al. 2019 propose,
// and at the best of them compares plain flashes with a texture. It sets the layout to the form in
// which the response stands out most. Only that one's model is saved.
func tune(s *session.Session, r Request) (result Result, err error) {
	if s.Layout.Paradigm != paradigm.CVEP || !s.IsLive() || s.Host != nil {
		return result, errors.New("tuning is for a c-VEP layout, with a live signal, in Fovea's own window")
	}
	final := s.Layout.WithTargets(func(*paradigm.Target) {})
	defer func() { err = cmp.Or(err, s.Display.SetForm(final)) }()
	best, last := candidate{form: final}, candidate{}
	for _, rate := range tunedRates(s.Display.Shown().RefreshHz) {
		form := *final
		form.BitRate = rate
		if last, err = try(s, r, &form, fmt.Sprintf("At %g bit/s", rate)); err != nil {
			return last.result, err
		}
		best = stronger(best, last)
	}
	other := otherForm(s, best.form)
	if other != nil {
		condition := fmt.Sprintf("With %s at %g bit/s", stimulus(other), other.BitRate)
		if last, err = try(s, r, other, condition); err != nil {
			return last.result, err
		}
		best = stronger(best, last)
	}
	if best.model == nil {
		return last.result, decode.ErrNoResponse
	}
	if err := best.result.save(s, best.model, true); err != nil {
		return best.result, err
	}
	best.result.Tuned, final = s.Layout, best.form
	s.Observer.Notice(fmt.Sprintf("The layout now runs at %g bit/s.", final.BitRate))
	if other != nil {
		s.Observer.Notice(fmt.Sprintf("It shows %s, which gave the stronger response.", stimulus(final)))
	}
	return best.result, nil
}

// try calibrates with a form, and tells the operator what that condition gave.
func try(s *session.Session, r Request, form *paradigm.Layout, condition string,
) (c candidate, err error) {
	if err := s.Display.SetForm(form); err != nil {
		return c, err
	}
	r.Timing.MaxCycles = 0 // all are compared over the same length
	r.Timing.Cycles = int(math.Ceil(tuneLength.Seconds() * form.BitRate / float64(form.CycleBits())))
	c.form = form
	c.result, c.model, err = train(s, r)
	switch {
	case errors.Is(err, decode.ErrNoResponse):
		s.Observer.Notice(condition + " there was no response.")
		return candidate{form: form, result: c.result}, nil
	case err == nil:
		s.Observer.Notice(fmt.Sprintf("%s the response stands %.0f standard errors above chance.",
			condition, c.model.Figures().Significance))
	}
	return c, err
}

func stronger(a, b candidate) candidate {
	if b.model != nil && (a.model == nil || strength(b.model) > strength(a.model)) {
		return b
	}
	return a
}

// otherForm returns a plain layout with Ricker patches, the better of the two in Dehais et al. 2024, or
// a textured one without. It is nil for a paper's layout, and if that form alone is above the flash
// thresholds, since the operator has not confirmed it.
func otherForm(s *session.Session, form *paradigm.Layout) *paradigm.Layout {
	if form.Study != "" {
		return nil
	}
	texture := paradigm.Ricker
	if setup.TextureOf(form) != "" {
		texture = ""
	}
	other := form.WithTargets(func(t *paradigm.Target) { t.Texture = texture })
	exceeds := func(l *paradigm.Layout) bool {
		return l.RateAt(s.Display.Shown().Viewing, s.BrightnessCdM2).Exceeds()
	}
	if exceeds(other) && !exceeds(form) {
		s.Observer.Notice(fmt.Sprintf("With %s the layout would be above the flash thresholds, "+
			"so they are not tried.", stimulus(other)))
		return nil
	}
	return other
}

func stimulus(layout *paradigm.Layout) string {
	return map[paradigm.Texture]string{
		"": "plain flashes", paradigm.Ricker: "Ricker patches", paradigm.Gabor: "Gabor patches",
	}[setup.TextureOf(layout)]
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
