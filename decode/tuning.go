package decode

import (
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
)

// change is a new setting for the samples after a time.
type change struct {
	after time.Duration
	apply func(*continuousRule)
	adapt func(*adapter) // in place of apply
}

// SetFalseCommands changes [Rule.FalseCommandsAnHour] for the samples after a time, which must not
// lie before [Decoder.Reached] or that of an earlier call. Giving the same times again repeats a run.
func (d *Decoder) SetFalseCommands(after time.Duration, anHour float64) error {
	if err := (Rule{Mode: Continuous, FalseCommandsAnHour: anHour}).Check(); err != nil {
		return err
	}
	*d.changes.push() = change{after: after, apply: func(r *continuousRule) { r.allow(anHour) }}
	return nil
}

// SetPriors gives each target's probability of being the next command, as [Decoder.SetFalseCommands]
// gives a rate. A likely target needs less evidence, and the rate of false commands stays the same.
func (d *Decoder) SetPriors(after time.Duration, priors []float64) error {
	biases, total := make([]float64, len(priors)), floats.Sum(priors)
	for k, prior := range priors {
		biases[k] = math.Log(prior / total * float64(len(priors)))
	}
	if sum := floats.Sum(biases); len(priors) != len(d.out.ids) || math.IsNaN(sum) || math.IsInf(sum, 0) {
		return fmt.Errorf("the priors must be %d numbers above 0", len(d.out.ids))
	}
	*d.changes.push() = change{after: after, apply: func(r *continuousRule) { r.biases = biases }}
	return nil
}

func (d *Decoder) applyChanges(s *sample) {
	for d.changes.size > 0 && d.changes.at(0).after < s.known {
		change := d.changes.pop()
		if rule := d.continuousRule(); rule != nil && change.apply != nil {
			change.apply(rule)
		}
		if adapter := d.adapter(); adapter != nil && change.adapt != nil {
			change.adapt(adapter)
		}
	}
}

// continuousRule returns nil for another mode or method.
func (d *Decoder) continuousRule() *continuousRule {
	if scorer, is := d.method.(interface{ commandRule() *continuousRule }); is {
		return scorer.commandRule()
	}
	return nil
}

// AppendEvidence appends, for each target, how far it has come from 0 towards a command at 1, and for
// the present command how firmly it is held. It appends nothing but in the mode [Continuous].
func (d *Decoder) AppendEvidence(to []float64) []float64 {
	start := len(to)
	if rule := d.continuousRule(); rule != nil {
		to = rule.appendProgress(to)
	} else if matcher, is := d.method.(*templateMatcher); is && matcher.rule.Mode == Continuous {
		to = matcher.appendProgress(to)
	}
	if !d.screen.flickering {
		clear(to[start:])
	}
	return to
}

func (r *continuousRule) appendProgress(to []float64) []float64 {
	for k := range r.sums {
		full := max(1, r.threshold-r.biases[k])
		if r.isActive && k == r.active {
			full = r.hold
		}
		to = append(to, min(1, r.nats(k)/full))
	}
	return to
}

func (t *templateMatcher) appendProgress(to []float64) []float64 {
	chance := 1 / float64(len(t.scores))
	for k := range t.scores {
		if to = append(to, 0); k == t.class {
			to[len(to)-1] = max(0, min(1, (t.confidence-chance)/(zeroClassLevel-chance)))
		}
	}
	return to
}
