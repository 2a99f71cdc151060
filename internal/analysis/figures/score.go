package figures

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/montage"
	"fovea/paradigm"
)

// These say how the decisions are scored.
const (
	// cycleLength is that of Kapeller et al. 2014, whose buffers hold one, two and three cycles. Their
	// figure 5 takes the second.
	cycleLength     = 1050 * time.Millisecond
	BufferCount     = 3
	ZeroClassBuffer = 1
	// live is the place of the commands, after the decisions of each buffer.
	live = BufferCount
)

type decisions [live + 1][]decode.Decision

func (r *run) bufferLength(i int) time.Duration {
	if r.Layout.Paradigm == paradigm.SSVEP { // the second is that of Kapeller et al. 2013
		return time.Duration(i+1) * time.Second
	}
	return time.Duration(i+1) * cycleLength
}

// rules returns one for each buffer and for the commands. Single choices leave the buffers' empty.
func (r *run) rules(mode decode.Mode) (rules [live + 1]decode.Rule) {
	if mode == decode.Select {
		rules[live].Mode = mode
		return rules
	}
	for i := range BufferCount {
		rules[i] = evaluation.Rule()
		rules[i].Window = r.bufferLength(i)
	}
	rules[live] = r.liveRule()
	return rules
}

func (r *run) liveRule() decode.Rule {
	return decode.Rule{
		Mode: decode.Continuous, FalseCommandsAnHour: r.Noted().FalseCommandsAnHour,
		Adapt: r.Noted().Adapt,
	}
}

func (b *builder) score(ctx context.Context, d *Decoder, tests []test) error {
	var all pool
	for _, t := range tests {
		model, err := b.modelFor(ctx, d, t)
		if errors.Is(err, decode.ErrNoResponse) {
			return fmt.Errorf("the method %s found no response in the trials that it could learn from: "+
				"it may need a longer calibration", d.Method)
		} else if err != nil {
			return err
		}
		d.models = append(d.models, model)
		for _, group := range byRun(t.scored) {
			made, err := b.decodeAll(ctx, group, model)
			if err != nil {
				return fmt.Errorf("in %s: %w", group[0].run.name, err)
			}
			all.add(group, made)
		}
	}
	selections := evaluation.Select(all.trials, all.made[live], all.made[BufferCount-1])
	d.Transfer = evaluation.ScoreSelections(selections, len(b.Evaluation.Targets))
	d.Confusion = evaluation.Confusion(selections, b.Evaluation.Targets)
	if b.Evaluation.Selects() {
		d.Commands = evaluation.CountChoices(selections)
		return nil
	}
	for i, made := range all.made[:BufferCount] {
		course := evaluation.Follow(all.trials, made)
		d.Buffers = append(d.Buffers, Buffer{tests[0].scored[0].run.bufferLength(i).Seconds(), course})
	}
	d.ZeroClass = evaluation.Follow(all.trials, all.made[live])
	d.Commands = evaluation.ScoreCommands(all.trials, all.made[live])
	return nil
}

func (b *builder) modelFor(ctx context.Context, d *Decoder, t test) (*decode.Model, error) {
	if t.model != nil && t.model.Method() == d.Method {
		return t.model, nil
	}
	model, err := train(ctx, t.training, decode.Options{Method: d.Method, LeaveOut: b.leaveOut})
	if t.model == nil || !errors.Is(err, decode.ErrNoResponse) {
		return model, err
	}
	// The paper's CCA needs its long calibration to weigh a hundred channels.
	used, names := t.model.Channels(), t.training[0].run.Info.Names()
	unused := slices.DeleteFunc(names, func(name string) bool { return montage.Index(used, name) >= 0 })
	model, err = train(ctx, t.training, decode.Options{Method: d.Method, LeaveOut: unused})
	if err == nil {
		d.Remark = fmt.Sprintf("With all channels the method %s found no response, so it was given only "+
			"those that the method %s had chosen: %s.", d.Method, t.model.Method(), strings.Join(used, ", "))
	}
	return model, err
}

// decodeAll reads a recording once for all buffers and the commands.
func (b *builder) decodeAll(ctx context.Context, group []trial, model *decode.Model,
) (made decisions, err error) {
	r, decoders := group[0].run, map[int]*decode.Decoder{}
	for i, rule := range r.rules(b.Evaluation.Mode) {
		if rule.Mode == "" {
			continue
		}
		if decoders[i], err = analysis.NewDecoder(r.Recording, model, rule); err != nil {
			return made, err
		}
	}
	for next, err := range analysis.Items(ctx, r.Recording, int(r.Info.RateHz)+1) {
		if err != nil {
			return made, err
		}
		if next.Frame.Time > group[len(group)-1].End+2*evaluation.LateChoice {
			break
		}
		if b.Evaluation.Basis == crossValidated && next.Frame.Time < group[0].Onset {
			next.Frame.Trial = 0 // the other quarters need no decoding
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
	trials []paradigm.Trial
	made   decisions
	end    time.Duration
}

func (p *pool) add(group []trial, made decisions) {
	from, to := group[0].Onset, group[len(group)-1].End+evaluation.LateChoice
	shift := p.end + time.Second - from
	p.end = to + shift
	for _, t := range group {
		t.Onset, t.End = t.Onset+shift, t.End+shift
		p.trials = append(p.trials, t.Trial)
	}
	for i := range made {
		for _, d := range made[i] {
			if from < d.Time && d.Time <= to {
				d.Time += shift
				p.made[i] = append(p.made[i], d)
			}
		}
	}
}
