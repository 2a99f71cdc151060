package report

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"sync"
	"time"

	"fovea/decode"
	"fovea/internal/evaluation"
	"fovea/internal/offline"
	"fovea/paradigm"
)

// What keeps the scored trials apart from those that the model learnt from.
const (
	heldOut        = "held-out"
	crossValidated = "cross-validated"
	unknownBasis   = "unknown"
)

const (
	// cycleLength is that of Kapeller et al. 2014, whose buffers hold one, two and three cycles. Their
	// figure 5 takes the second.
	cycleLength     = 1050 * time.Millisecond
	bufferCount     = 3
	zeroClassBuffer = 1
	folds           = 4
)

// test is a set of trials to be scored, and those that a model for it may learn from.
type test struct {
	scored, training []trial
	model            *decode.Model // nil if each method must be trained
}

func (b *builder) evaluate(ctx context.Context) {
	tests := b.planTests()
	if len(tests) == 0 {
		return
	}
	e := &b.Evaluation
	e.Step, e.Targets = evaluation.Step.Seconds(), tests[0].scored[0].run.Layout.IDs()
	for _, t := range tests {
		e.Trials += len(t.scored)
	}
	e.Decoders = []Decoder{{Method: decode.Whitened}, {Method: decode.Template}}
	if b.model.Method() == decode.Template {
		slices.Reverse(e.Decoders)
	}
	var scoring sync.WaitGroup
	for i := range e.Decoders {
		scoring.Go(func() {
			if err := b.score(ctx, &e.Decoders[i], tests); err != nil {
				e.Decoders[i].Missing = sentence(err)
			}
			b.advance(decoderShare)
		})
	}
	scoring.Wait()
	if why := e.Decoders[0].Missing; why != "" {
		*e = Evaluation{Missing: "The trials could not be scored. " + why}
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
				b.warn("The model is not known to be older than %s. If it was trained on that recording, "+
					"the accuracy here is too high.", r.name)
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
		tests = append(tests, test{scored: trials[from:to], training: slices.Concat(trials[:from], trials[to:])})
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
	if err != nil || r.settings().Replay {
		return false
	}
	theirs, theirErr := json.Marshal(own)
	ours, ourErr := json.Marshal(b.model)
	return theirErr == nil && ourErr == nil && bytes.Equal(theirs, ours)
}

// The places of the other rules, after those of the buffers.
const (
	continuousRule = bufferCount + iota
	selectRule
	ruleCount
)

func rules(r *run) (all [ruleCount]decode.Rule) {
	for i := range bufferCount {
		all[i] = evaluation.Rule()
		all[i].Window = time.Duration(i+1) * cycleLength
	}
	all[continuousRule] = decode.Rule{
		Mode: decode.Continuous, FalseCommandsAnHour: offline.RecordedRate(r.Recording),
	}
	all[selectRule] = decode.Rule{Mode: decode.Select}
	return all
}

func (b *builder) score(ctx context.Context, d *Decoder, tests []test) error {
	var all pool
	for _, t := range tests {
		model := t.model
		if model == nil || model.Method() != d.Method {
			var err error
			if model, err = b.train(ctx, d.Method, t.training); err != nil {
				return err
			}
		}
		for _, group := range byRun(t.scored) {
			made, err := decodeAll(ctx, group[0].run, model)
			if err != nil {
				return fmt.Errorf("in %s: %w", group[0].run.name, err)
			}
			all.add(group, made)
		}
	}
	for i, made := range all.made[:bufferCount] {
		length := time.Duration(i+1) * cycleLength
		d.Buffers = append(d.Buffers, Buffer{length.Seconds(), evaluation.Follow(all.trials, made)})
	}
	d.ZeroClass = evaluation.Follow(all.trials, all.made[continuousRule])
	d.Commands = evaluation.ScoreCommands(all.trials, all.made[continuousRule])
	d.Transfer = evaluation.ScoreSelections(all.selections, len(b.Evaluation.Targets))
	d.Confusion = evaluation.Confusion(all.selections, b.Evaluation.Targets)
	return nil
}

// decodeAll reads a recording once, and returns the decisions under each of the rules.
func decodeAll(ctx context.Context, r *run, model *decode.Model,
) (made [ruleCount][]decode.Decision, err error) {
	var decoders [ruleCount]*decode.Decoder
	for i, rule := range rules(r) {
		if decoders[i], err = offline.NewDecoder(r.Recording, model, rule); err != nil {
			return made, err
		}
	}
	for next, err := range offline.Items(ctx, r.Recording, int(r.Info.RateHz)+1) {
		if err != nil {
			return made, err
		}
		for i, decoder := range decoders {
			made[i] = append(made[i], next.Decode(decoder)...)
		}
	}
	for i, decoder := range decoders {
		made[i] = append(made[i], decoder.Flush()...)
	}
	return made, nil
}

// pool lays the trials and decisions of several passes one after another, to be scored together.
type pool struct {
	trials     []paradigm.Trial
	made       [selectRule][]decode.Decision
	selections []evaluation.Selection
	end        time.Duration
}

func (p *pool) add(group []trial, made [ruleCount][]decode.Decision) {
	from, to := group[0].Onset, group[len(group)-1].End
	shift := p.end + time.Second - from
	p.end = to + shift
	var unshifted []paradigm.Trial
	for _, t := range group {
		unshifted = append(unshifted, t.Trial)
		t.Onset, t.End = t.Onset+shift, t.End+shift
		p.trials = append(p.trials, t.Trial)
	}
	for i := range p.made {
		for _, d := range made[i] {
			if from < d.Time && d.Time <= to {
				d.Time += shift
				p.made[i] = append(p.made[i], d)
			}
		}
	}
	p.selections = append(p.selections, evaluation.Select(group[0].run.Frames, unshifted, made[selectRule])...)
}
