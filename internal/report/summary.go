package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
		if r.Writing != nil {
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
			b.say("In %s without a cue the decoder chose: %s", counted(len(f.Choices), "trial"),
				strings.Join(f.Choices, " "))
		} else if f != nil && f.Missing == "" && r.Writing == nil {
			b.say("In %s of flicker without cues there %s, and %s of the time was idle.", length(f.Seconds),
				wasOrWere(len(f.Commands), "command"), percent(f.IdleShare))
		}
	}
	b.summariseIdle()
	b.summariseTrouble()
	if codes := b.participants(); len(codes) > 1 {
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
	if f := b.Model.HeldOut; b.Evaluation.Missing != "" {
		b.say("On held-out parts of it, %s of signal gave the right one of %d targets %s of the time. An "+
			"evaluation run is the real test.", secs(f.WindowSeconds), f.Targets, percent(f.Accuracy))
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
			counted(e.Interrupted, "trial"))
	}
	after := ""
	if median := d.Commands.MedianSeconds; median != nil {
		after = ", typically after " + secs(*median)
	}
	if e.Selects() {
		b.say("The right one of %d targets was chosen in %d of %s%s. Chance is %s.", len(e.Targets),
			d.Commands.Reached, counted(e.Trials, kind), after, percent(1/float64(len(e.Targets))))
		return
	}
	b.say("In the last 2 s of %s, the best of %d targets was the right one %s of the time. Chance is %s.",
		counted(e.Trials, kind), len(e.Targets), percent(d.Buffers[bufferCount-1].Accuracy),
		percent(1/float64(len(e.Targets))))
	b.say("The right command came in %d of them%s. There %s.", d.Commands.Reached, after,
		wasOrWere(d.Commands.Wrong, "wrong command"))
}

func (b *builder) summariseTrouble() {
	var late, shown, lost, alarms int
	for _, r := range b.Recordings {
		late, shown, lost = late+len(r.Frames.Late), shown+r.Frames.Shown, lost+r.Lost
		alarms += len(r.times(record.AlarmEvent))
		if share := r.lateShare(); share > usualTrouble {
			b.warn("In %s, %s of frames came late: close other programs, or use a smaller window.",
				r.Name, percent(share))
		}
		if share := r.lostShare(); share > usualTrouble {
			b.warn("In %s, %s of samples were lost: check the amplifier's link.", r.Name, percent(share))
		}
		for _, e := range r.Events {
			if e.Kind == record.EndEvent && r.Free == nil { // a free run has no other way to end
				b.warn("%s was cut short: %s.", r.Name, strings.TrimSuffix(e.Text, "."))
			}
		}
	}
	troubles := []string{counted(lost, "lost sample"), counted(alarms, "alarm")}
	if shown > 0 {
		troubles = slices.Insert(troubles, 0, counted(late, "late frame"))
	}
	b.say("The record shows %s.", listed(troubles))
}

func (r *Recording) lateShare() float64 {
	return float64(len(r.Frames.Late)) / float64(max(1, r.Frames.Shown))
}

func (r *Recording) lostShare() float64 { return float64(r.Lost) / float64(max(1, r.Samples+r.Lost)) }

func (r *Recording) times(kind string) (times []float64) {
	for _, e := range r.Events {
		if e.Kind == kind {
			times = append(times, e.Time)
		}
	}
	return times
}

func (r *Report) participants() (codes []string) {
	for _, recording := range r.Recordings {
		if code := recording.Participant; code != "" && !slices.Contains(codes, code) {
			codes = append(codes, code)
		}
	}
	return codes
}

func percent(share float64) string {
	return strings.TrimSuffix(fmt.Sprintf("%.1f", 100*share), ".0") + "\u00a0%"
}

func secs(seconds float64) string { return fmt.Sprintf("%.2f\u00a0s", seconds) }

func length(seconds float64) string {
	if seconds < 120 {
		return fmt.Sprintf("%.0f\u00a0s", seconds)
	}
	whole := int(seconds + 0.5)
	if minutes := (whole + 30) / 60; minutes >= 120 {
		return fmt.Sprintf("%d\u00a0h %d\u00a0min", minutes/60, minutes%60)
	}
	return fmt.Sprintf("%d\u00a0min %d\u00a0s", whole/60, whole%60)
}

func counted(count int, thing string) string {
	switch count {
	case 0:
		return "no " + thing + "s"
	case 1:
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", count, thing)
}

func wasOrWere(count int, thing string) string {
	if count == 1 {
		return "was " + counted(count, thing)
	}
	return "were " + counted(count, thing)
}

func listed(items []string) string {
	if len(items) < 2 {
		return strings.Join(items, "")
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}
