package figures

import (
	"fmt"
	"strings"

	"fovea/internal/record"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// Day is what a participant did by themselves in a free run, and what befell them.
type Day struct {
	// Seconds is when it ended, which is after the signal did if that never came back.
	Seconds float64 `json:"seconds"`
	// Replay is true if the calls, faults and settings are only in the original recording.
	Replay   bool      `json:"replay"`
	Pages    []PageUse `json:"pages"` // none for a layout with one
	Wakings  []Waking  `json:"wakings"`
	Calls    []Call    `json:"calls"`
	Faults   []Fault   `json:"faults"`
	Settings []Setting `json:"settings"`
}

// Call is one for help. At most one of the times after it is set.
type Call struct {
	Time float64 `json:"time"`
	Text string  `json:"text"`
	// IsFault marks Fovea's own, which it withdraws when the fault is over.
	IsFault           bool     `json:"fault"`
	AcknowledgedAfter *float64 `json:"acknowledged_after"`
	WithdrawnAfter    *float64 `json:"withdrawn_after"`
}

// IsOpen reports whether it still sounds, which in a report means when the run ended.
func (c Call) IsOpen() bool { return c.AcknowledgedAfter == nil && c.WithdrawnAfter == nil }

// Fault is a time in which the participant could not choose. Its name is the cause.
type Fault struct {
	Period
	// Ended is false if it lasted until the run's end.
	Ended bool `json:"ended"`
}

// Setting is a change that the participant made, or that was taken back for them.
type Setting struct {
	Time  float64 `json:"time"`
	Name  string  `json:"name"`
	Value float64 `json:"value"`
}

func (r *run) hasPages() bool { return r.Layout != nil && len(r.Layout.Pages) > 0 }

// day returns nil for a run that used no pages, and had no call, fault or setting.
func (r *run) day(free *Free) *Day {
	d := &Day{
		Seconds: r.seconds(r.Start + r.Duration), Replay: r.Noted().Replay,
		Pages: []PageUse{}, Wakings: []Waking{}, Calls: []Call{}, Faults: []Fault{}, Settings: []Setting{},
	}
	if len(r.Frames) > 0 {
		d.Seconds = max(d.Seconds, r.seconds(r.Frames[len(r.Frames)-1].Time))
	}
	if r.Run == paradigm.Free { // another program's markers may have any kind
		d.follow(r)
	}
	if r.hasPages() && free != nil {
		d.Pages, d.Wakings = r.pageUses(free), r.wakings()
	}
	if len(d.Pages)+len(d.Calls)+len(d.Faults)+len(d.Settings) == 0 {
		return nil
	}
	return d
}

func (d *Day) follow(r *run) {
	fault := ""
	for _, e := range r.EventsInOrder() {
		switch at := r.seconds(e.Time); e.Kind {
		case record.CallEvent:
			d.Calls = append(d.Calls, Call{Time: at, Text: e.Text, IsFault: e.IsCallFor(fault)})
		case record.AcknowledgedEvent:
			d.eachOpenCall(func(c *Call) { c.AcknowledgedAfter = new(tidy(at - c.Time)) })
		case record.FaultEvent:
			fault = e.Text
			d.changeFault(at, fault)
		case record.SettingEvent:
			name, number, _ := strings.Cut(e.Text, " ")
			if value, err := textfile.Number(number); err == nil {
				d.Settings = append(d.Settings, Setting{at, name, value})
			}
		}
	}
}

func (d *Day) eachOpenCall(change func(*Call)) {
	for i := range d.Calls {
		if d.Calls[i].IsOpen() {
			change(&d.Calls[i])
		}
	}
}

// changeFault takes the new cause, or "" for none.
func (d *Day) changeFault(at float64, cause string) {
	if last := len(d.Faults) - 1; last >= 0 && !d.Faults[last].Ended {
		d.Faults[last].To, d.Faults[last].Ended = at, true
	}
	if cause != "" {
		d.Faults = append(d.Faults, Fault{Period: Period{cause, at, max(at, d.Seconds)}})
		return
	}
	d.eachOpenCall(func(c *Call) {
		if c.IsFault {
			c.WithdrawnAfter = new(tidy(at - c.Time))
		}
	})
}

// Seconds is its length.
func (p Period) Seconds() float64 { return p.To - p.From }

// Outcome says how the call ended.
func (c Call) Outcome() string {
	switch {
	case c.AcknowledgedAfter != nil:
		return "after " + Length(*c.AcknowledgedAfter)
	case c.WithdrawnAfter != nil:
		return "no: the fault was over after " + Length(*c.WithdrawnAfter)
	}
	return "not before the run ended"
}

// Words gives the new value with its unit.
func (s Setting) Words() string {
	if s.Name == "Speed" {
		return fmt.Sprintf("%g false commands an hour", s.Value)
	}
	return Percent(s.Value)
}

// FaultSeconds is the length of all faults.
func (d *Day) FaultSeconds() (seconds float64) {
	for _, f := range d.Faults {
		seconds += f.Seconds()
	}
	return seconds
}

// OwnCalls counts those that the participant made.
func (d *Day) OwnCalls() (count int) {
	for _, c := range d.Calls {
		if !c.IsFault {
			count++
		}
	}
	return count
}

func (b *builder) summariseDay(r Recording) {
	d := r.Day
	if d == nil {
		return
	}
	if len(d.Pages) > 0 && r.Free.Missing == "" {
		b.say("In %s on %s there %s and %s.", Length(d.Seconds), Counted(len(d.Visited()), "page"),
			wasOrWere(d.Choices(), "choice"), Counted(d.Woken(), "waking"))
	}
	longest, unanswered := -1.0, 0
	for _, c := range d.Calls {
		if c.AcknowledgedAfter != nil && !c.IsFault {
			longest = max(longest, *c.AcknowledgedAfter)
		} else if c.IsOpen() {
			unanswered++
		}
	}
	if longest >= 0 {
		b.say("The participant made %s, and the longest wait for an acknowledgement was %s.",
			Counted(d.OwnCalls(), "call"), Length(longest))
	}
	if unanswered > 0 {
		b.warn("When %s ended, %s had not been acknowledged.", r.Name, Counted(unanswered, "call"))
	}
	if len(d.Faults) > 0 {
		b.say("There %s, of %s in all.", wasOrWere(len(d.Faults), "fault"), Length(d.FaultSeconds()))
	}
}
