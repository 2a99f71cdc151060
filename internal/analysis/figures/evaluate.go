package figures

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"sync"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// What keeps the scored trials apart from those that the model learnt from.
const (
	heldOut        = "held-out"
	crossValidated = "cross-validated"
	unknownBasis   = "unknown"
)

const folds = 4

// test is a set of trials to be scored, and those that a model for it may learn from.
type test struct {
	scored, training []trial
	model            *decode.Model // nil if each method must be trained
}

func (b *builder) evaluate(ctx context.Context, tests []test) {
	if len(tests) == 0 {
		return
	}
	e := &b.Evaluation
	e.Step, e.Targets = evaluation.Step.Seconds(), tests[0].scored[0].run.Layout.IDs()
	var scored []trial
	for _, t := range tests {
		scored = append(scored, t.scored...)
	}
	e.describeTrials(scored)
	e.Decoders = []Decoder{{Method: decode.Whitened}, {Method: b.paperMethod()}}
	if b.model.Method() != decode.Whitened {
		slices.Reverse(e.Decoders)
	}
	var scoring sync.WaitGroup
	for i := range e.Decoders {
		scoring.Go(func() {
			if err := b.score(ctx, &e.Decoders[i], tests); err != nil {
				e.Decoders[i].Missing = analysis.Sentence(err)
			}
			b.advance(decoderShare)
		})
	}
	scoring.Wait()
	if why := e.Decoders[0].Missing; why != "" {
		*e = Evaluation{Missing: "The trials could not be scored. " + why}
	}
}

// paperMethod returns the method that the default is compared with.
func (b *builder) paperMethod() decode.Method {
	switch layout := b.layout(); {
	case b.model.Method() != decode.Whitened:
		return b.model.Method()
	case layout.Paradigm == paradigm.SSVEP:
		return decode.MinimumEnergy
	case layout.Paradigm == paradigm.P300:
		return decode.Stepwise
	case layout.Study == paradigm.Bin2011, layout.Study == paradigm.Grigoryan2019:
		return decode.Correlation
	}
	return decode.Template
}

// describeTrials finds whether each trial was one choice, as it must be if it is very short.
func (e *Evaluation) describeTrials(trials []trial) {
	var lengths, pauses []time.Duration
	for i, t := range trials {
		lengths = append(lengths, t.End-t.Onset)
		if i > 0 && t.run == trials[i-1].run {
			pauses = append(pauses, t.Onset-trials[i-1].End)
		}
	}
	e.Trials, e.Mode = len(trials), decode.Continuous
	if r := trials[0].run; decode.Mode(r.Noted().Mode) == decode.Select ||
		r.Layout.PaperTiming().Selects ||
		stats.Median(lengths) < r.bufferLength(BufferCount-1) {
		e.Mode, e.Step, e.Pause = decode.Select, 0, evaluation.GazeShift.Seconds()
		e.EndedEarly = slices.Min(lengths) < slices.Max(lengths)*9/10
		if len(pauses) > 0 {
			e.Pause = stats.Median(pauses).Seconds()
		}
	}
}

// planTests returns none after saying why.
func (b *builder) planTests() []test {
	e, training := &b.Evaluation, b.trialsOf(calibration)
	if b.model == nil {
		e.Missing = "There is no model, so no trial could be scored."
		return nil
	}
	if scored := b.scorable(b.trialsOf(cued)); len(scored) > 0 {
		e.Basis = heldOut
		for _, group := range byRun(scored) {
			if r := group[0].run; b.Model.Source != trained && !b.wasMadeWithModel(r) {
				e.Basis = unknownBasis
				b.warn("%s was not recorded with this model. If the model was trained on it, the accuracy "+
					"here is too high.", r.name)
			}
		}
		return []test{{scored, training, b.model}}
	}
	if e.Interrupted > 0 {
		e.Missing = "A pause or a stalled display broke up every cued trial: repeat the evaluation."
		return nil
	}
	isOther := func(t trial) bool { return t.Watched != training[0].Watched }
	if len(training) >= 2*folds && slices.ContainsFunc(training, isOther) {
		if scored := b.scorable(training); len(scored) >= 2*folds {
			e.Basis = crossValidated
			return crossValidate(scored)
		}
	}
	e.Missing = "No evaluation trial has a known target, so there is nothing to score."
	return nil
}

func crossValidate(trials []trial) (tests []test) {
	for fold := range folds {
		from, to := fold*len(trials)/folds, (fold+1)*len(trials)/folds
		tests = append(tests, test{trials[from:to], slices.Concat(trials[:from], trials[to:]), nil})
	}
	return tests
}

// scorable drops trials that were broken up, and recordings with other targets than the first.
func (b *builder) scorable(trials []trial) (kept []trial) {
	for _, group := range byRun(trials) {
		r, first := group[0].run, trials[0].run
		if !slices.Equal(r.Layout.IDs(), first.Layout.IDs()) {
			b.warn("%s has other targets than %s, and is not scored: give it a report of its own.",
				r.name, first.name)
			continue
		}
		frames := slices.Clone(r.Frames)
		for i, frame := range frames {
			if !covers(group, frame.Time) {
				frames[i].Watched = ""
			}
		}
		b.Evaluation.Interrupted += evaluation.Interrupted(frames)
		for _, whole := range evaluation.Cued(frames) {
			kept = append(kept, trial{whole, r, group[0].kind})
		}
	}
	return kept
}

// wasMadeWithModel reports whether the model was in use while the signal was first recorded, and so
// cannot have learnt from it.
func (b *builder) wasMadeWithModel(r *run) bool {
	own, err := decode.ParseModel(r.Model)
	if err != nil || r.Noted().Replay {
		return false
	}
	theirs, theirErr := json.Marshal(own)
	ours, ourErr := json.Marshal(b.model)
	return theirErr == nil && ourErr == nil && bytes.Equal(theirs, ours)
}
