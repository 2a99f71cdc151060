package figures

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fovea/internal/analysis"
	"fovea/internal/record"
)

// usualTrouble is the share of late frames or of lost samples above which there is a warning.
const usualTrouble = 0.05

func (b *builder) say(format string, args ...any) {
	b.Summary = append(b.Summary, fmt.Sprintf(format, args...))
}

func (b *builder) summarise() {
	for _, r := range b.Recordings {
		if r.Track != nil {
			b.say("%s", r.Track.Sentence())
		}
		b.summariseDay(r)
		if r.Writing != nil && !r.Writing.IsOnlySpeech() {
			b.say("%s", r.Writing.Sentence())
		}
	}
	if len(b.responding()) > 0 || len(b.trialsOf(uncued)) > 0 {
		b.summariseModel()
		b.summariseEvaluation()
	} else if len(b.Summary) == 0 {
		b.say("Only the signal was recorded, or it is not known what was shown, so nothing was decoded.")
	}
	for _, r := range b.Recordings {
		b.summariseLearning(r)
		if f := r.Free; f != nil && len(f.Choices) > 0 {
			b.say("In %s without a cue the decoder chose: %s", Counted(len(f.Choices), "trial"),
				strings.Join(f.Choices, " "))
		} else if f != nil && f.Missing == "" && r.Writing == nil && r.Pages == 0 {
			b.say("In %s of flicker without cues there %s, and %s of the time was idle.", Length(f.Seconds),
				wasOrWere(len(f.Commands), "command"), Percent(f.IdleShare))
		}
	}
	b.summariseIdle()
	b.summariseTrouble()
	if codes := b.Participants(); len(codes) > 1 {
		b.warn("The recordings are of different participants: %s.", strings.Join(codes, ", "))
	}
}

func (b *builder) summariseModel() {
	if b.model == nil {
		needsOne := func(r *run) bool { return !r.Noted().Learns }
		if slices.ContainsFunc(b.runs, needsOne) {
			b.say("%s", b.Model.Missing)
		}
		return
	}
	if b.Model.HeldOut.SelfTaught {
		b.say("The model takes the response chiefly from %s. One that was learnt in use is scored against "+
			"its own guesses, so an evaluation run is the real test.", listed(b.strongest()))
		return
	}
	b.say("The calibration found a response to the %s, chiefly at %s.", b.Stimulus(),
		listed(b.strongest()))
	if b.Evaluation.Missing != "" {
		b.say("%s An evaluation run is the real test.", analysis.DescribeAccuracy(b.Model.HeldOut))
	}
}

// strongest names up to three channels, fewer if they have most of the weight.
func (r *Report) strongest() (names []string) {
	used := slices.DeleteFunc(slices.Clone(r.Channels), func(c Channel) bool { return c.Weight == nil })
	slices.SortStableFunc(used, func(a, b Channel) int { return cmp.Compare(*b.Weight, *a.Weight) })
	total := 0.0
	for _, c := range used[:min(3, len(used))] {
		if total < 0.8 {
			names, total = append(names, c.Name), total+*c.Weight
		}
	}
	return names
}

func (b *builder) summariseEvaluation() {
	e := b.Evaluation
	if e.Missing != "" {
		if len(b.trialsOf(cued)) > 0 {
			b.say("%s", e.Missing)
		}
		return
	}
	d, kind := e.Decoders[0], "cued trial"
	if e.Basis == crossValidated {
		kind = "cross-validated calibration trial"
	}
	if e.Interrupted > 0 {
		b.warn("A pause or a stalled display broke up %s, left out of the scores.",
			Counted(e.Interrupted, "trial"))
	}
	after := ""
	if median := d.Commands.MedianSeconds; median != nil {
		after = ", typically after " + Seconds(*median)
	}
	if e.Selects() {
		b.say("The right one of %d targets was chosen in %d of %s%s. Chance is %s.", len(e.Targets),
			d.Commands.Reached, Counted(e.Trials, kind), after, Percent(1/float64(len(e.Targets))))
		return
	}
	b.say("In the last 2 s of %s, the best of %d targets was the right one %s of the time. Chance is %s.",
		Counted(e.Trials, kind), len(e.Targets), Percent(d.Buffers[BufferCount-1].Accuracy),
		Percent(1/float64(len(e.Targets))))
	b.say("The right command came in %d of them%s. There %s.", d.Commands.Reached, after,
		wasOrWere(d.Commands.Wrong, "wrong command"))
}

func (b *builder) summariseTrouble() {
	var late, shown, lost, alarms int
	for _, r := range b.Recordings {
		late, shown, lost = late+len(r.Frames.Late), shown+r.Frames.Shown, lost+r.Lost
		alarms += len(r.Times(record.AlarmEvent))
		if share := r.LateShare(); share > usualTrouble {
			b.warn("In %s, %s of frames came late: close other programs, or use a smaller window.",
				r.Name, Percent(share))
		}
		if share := r.LostShare(); share > usualTrouble {
			b.warn("In %s, %s of samples were lost: check the amplifier's link.", r.Name, Percent(share))
		}
		for _, e := range r.Events {
			if e.Kind == record.EndEvent && r.Free == nil { // a free run has no other way to end
				b.warn("%s was cut short: %s.", r.Name, strings.TrimSuffix(e.Text, "."))
			}
		}
	}
	troubles := []string{Counted(lost, "lost sample"), Counted(alarms, "alarm")}
	if shown > 0 {
		troubles = slices.Insert(troubles, 0, Counted(late, "late frame"))
	}
	b.say("The record shows %s.", listed(troubles))
}

// LateShare is the share of frames that missed their blank.
func (r *Recording) LateShare() float64 {
	return float64(len(r.Frames.Late)) / float64(max(1, r.Frames.Shown))
}

// LostShare is the share of samples that were lost.
func (r *Recording) LostShare() float64 { return float64(r.Lost) / float64(max(1, r.Samples+r.Lost)) }

// Times returns when the events of a kind happened.
func (r *Recording) Times(kind string) (times []float64) {
	for _, e := range r.Events {
		if e.Kind == kind {
			times = append(times, e.Time)
		}
	}
	return times
}

// Participants returns the codes in the recordings.
func (r *Report) Participants() (codes []string) {
	for _, recording := range r.Recordings {
		if code := recording.Participant; code != "" && !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}
