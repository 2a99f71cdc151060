package figures

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Idle holds the false commands that were allowed beside those that came.
type Idle struct {
	Spans []IdleSpan `json:"spans"`
	// Rates pools the spans of each setting that have idle time.
	Rates []IdleRate `json:"rates"`
}

// IdleSpan is a part of a recording with one setting.
type IdleSpan struct {
	Recording string  `json:"recording"`
	From      float64 `json:"from"`
	// Missing says why its idle time could not be decoded.
	Missing string `json:"missing,omitempty"`
	Live    bool   `json:"live"`
	IdleCount
	// Commands has the false ones.
	Commands []Period `json:"commands,omitempty"`
}

// IdleCount is the commands that began while the participant was asked to look at no target.
type IdleCount struct {
	// Set is the false commands an hour that were allowed, or 0 for a method with no such setting.
	Set     float64 `json:"set,omitempty"`
	Seconds float64 `json:"seconds"`
	Count   int     `json:"count"`
}

// IdleRate is what was measured at one setting.
type IdleRate struct {
	IdleCount
	evaluation.Rate
	// Verdict is "met" or "exceeded" if the whole interval lies on one side of Set, and else "open".
	Verdict string `json:"verdict,omitempty"`
}

// The verdicts on a setting.
const (
	met      = "met"
	exceeded = "exceeded"
	open     = "open"
)

func isIdle(t trial) bool { return t.Watched == paradigm.Idle }

// measureIdle returns nil if no recording was decoded into commands.
func (b *builder) measureIdle(ctx context.Context) *Idle {
	idle := &Idle{Rates: []IdleRate{}}
	for _, r := range b.runs {
		if len(r.trialsOf(calibration)) < len(r.trials) && r.freeRule().Mode == decode.Continuous {
			idle.Spans = append(idle.Spans, b.idleSpans(ctx, r)...)
		}
	}
	for _, span := range idle.Spans {
		if span.Seconds == 0 {
			continue
		}
		i := slices.IndexFunc(idle.Rates, func(r IdleRate) bool { return r.Set == span.Set })
		if i < 0 {
			i, idle.Rates = len(idle.Rates), append(idle.Rates, IdleRate{IdleCount: IdleCount{Set: span.Set}})
		}
		idle.Rates[i].add(span.IdleCount)
	}
	if len(idle.Spans) == 0 {
		return nil
	}
	return idle
}

func (r *IdleRate) add(more IdleCount) {
	r.Seconds, r.Count = r.Seconds+more.Seconds, r.Count+more.Count
	r.Rate = evaluation.MeasureRate(r.Count, r.Seconds)
	switch {
	case r.Set == 0:
	case r.High <= r.Set:
		r.Verdict = met
	case r.Low > r.Set:
		r.Verdict = exceeded
	default:
		r.Verdict = open
	}
}

func (b *builder) idleSpans(ctx context.Context, r *run) []IdleSpan {
	model := b.model
	if r.isLive() {
		model, _ = decode.ParseModel(r.Model) // none if the run learnt as it went
	} else if model == nil {
		return nil
	}
	spans := r.settingSpans(model == nil || model.Method() == decode.Whitened)
	trials := r.heldOutIdle()
	if len(trials) == 0 {
		return spans
	}
	made, err := b.decisions(ctx, r)
	if err != nil {
		spans[0].Missing = analysis.Sentence(err)
		return spans[:1]
	}
	var all Free
	all.addCommands(trials, made)
	for i := range spans {
		span, until := &spans[i], r.Duration.Seconds()
		if i+1 < len(spans) {
			until = min(until, spans[i+1].From)
		}
		for _, t := range trials {
			span.Seconds += r.signalSeconds(max(span.From, r.seconds(t.Onset)), min(until, r.seconds(t.End)))
		}
		for _, command := range all.Commands {
			if command.From >= span.From && (command.From < until || i+1 == len(spans)) {
				span.Commands, span.Count = append(span.Commands, command.Period), span.Count+1
			}
		}
	}
	return spans
}

// heldOutIdle leaves out the idle trials that training sees: those before the first other trial that
// follows the calibration.
func (r *run) heldOutIdle() (trials []trial) {
	isTraining := false
	for _, t := range r.trials {
		switch {
		case t.kind == calibration:
			trials, isTraining = nil, true
		case !isIdle(t):
			isTraining = false
		case !isTraining:
			trials = append(trials, t)
		}
	}
	return trials
}

// settingSpans returns a span for the rate that the recording began with, and one for each change.
func (r *run) settingSpans(hasSetting bool) []IdleSpan {
	span := IdleSpan{Recording: r.name, Live: r.isLive()}
	if !hasSetting {
		return []IdleSpan{span}
	}
	span.Set = cmp.Or(r.Noted().FalseCommandsAnHour, 1)
	spans := []IdleSpan{span}
	for _, e := range r.Events {
		rate, err := strconv.ParseFloat(e.Text, 64)
		rate = cmp.Or(rate, 1)
		if e.Kind != record.RateEvent || err != nil || !(rate > 0) || math.IsInf(rate, 0) ||
			rate == span.Set {
			continue
		}
		at := max(span.From, r.seconds(e.Time))
		if at == span.From {
			spans = spans[:len(spans)-1]
		}
		span.From, span.Set = at, rate
		spans = append(spans, span)
	}
	return spans
}

// signalSeconds leaves out lost samples, in which no command could have come.
func (r *run) signalSeconds(from, to float64) float64 {
	seconds := to - from
	for _, gap := range r.gaps {
		seconds -= max(0, min(to, gap.To)-max(from, gap.From))
	}
	return max(0, seconds)
}

// Sentence says what was measured, and what that shows of the setting.
func (r IdleRate) Sentence() string {
	found := fmt.Sprintf("In %s of looking at no target there %s", Length(r.Seconds),
		wasOrWere(r.Count, "false command"))
	if r.Count == 0 {
		found += fmt.Sprintf(", so the rate is likely under %s an hour.", Hourly(r.High))
	} else {
		found += fmt.Sprintf(": %s an hour, and likely from %s to %s.",
			Hourly(r.AnHour), Hourly(r.Low), Hourly(r.High))
	}
	setting := fmt.Sprintf("the setting of %g an hour", r.Set)
	switch r.Verdict {
	case met:
		return found + " That confirms " + setting + "."
	case exceeded:
		return found + " That is above " + setting + "."
	case open:
		return fmt.Sprintf("%s That is too short to confirm %s, which takes at least %s.", found, setting,
			Length(evaluation.MeasureRate(r.Count, time.Hour.Seconds()).High/r.Set*time.Hour.Seconds()))
	}
	return found
}

func (b *builder) summariseIdle() {
	if b.Idle == nil {
		return
	}
	for _, rate := range b.Idle.Rates {
		if rate.Verdict == exceeded {
			b.warn("%s Check the signal and where the gaze rests, and calibrate again before "+
				"anything is driven.", rate.Sentence())
		} else {
			b.say("%s", rate.Sentence())
		}
	}
}
