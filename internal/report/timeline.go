package report

import (
	"fmt"
	"slices"
	"strings"

	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/paradigm"
)

// lane is one row of a timeline.
type lane struct {
	name, class string
	periods     []figures.Period
}

func moments(times []float64) (periods []figures.Period) {
	for _, at := range times {
		periods = append(periods, figures.Period{From: at, To: at})
	}
	return periods
}

func named(periods []figures.Period, name string) []figures.Period {
	return slices.DeleteFunc(slices.Clone(periods), func(p figures.Period) bool { return p.Name != name })
}

// timeUnit keeps a whole day from being counted in seconds.
func timeUnit(until float64) (name string, seconds float64) {
	switch {
	case until > 4*3600:
		return "h", 3600
	case until > 3600:
		return "min", 60
	}
	return "s", 1
}

func timeline(label string, from, to float64, lanes []lane) *drawing {
	const left, right, row, least = 104, fullWidth - 16, 18, 1.5
	unit, seconds := timeUnit(to)
	x := axis{"Time in the recording (" + unit + ")", from / seconds, max(to, from+1) / seconds}
	bottom := row*float64(len(lanes)) + 2
	place := func(at float64) float64 { return left + max(0, min(1, x.share(at/seconds)))*(right-left) }
	pic := &drawing{Label: label, Width: fullWidth, Height: bottom + 36}
	for _, tick := range x.ticks(12) {
		at := tick * seconds
		pic.path("grid", line(point{place(at), 0}, point{place(at), bottom + 4}))
		pic.text("soft middle", place(at), bottom+16, number(tick))
	}
	pic.text("soft middle", (left+right)/2, bottom+32, x.title)
	for i, l := range lanes {
		y := row * float64(i)
		pic.text("end", left-8, y+13, shortened(l.name, left-8, 11))
		pic.path("grid", line(point{left, y + row/2}, point{right, y + row/2}))
		// What is already covered is not drawn again, so that hours of marks stay small.
		var bars strings.Builder
		drawn := 0.0
		for _, p := range l.periods {
			if start, end := place(p.From), place(p.To); end > drawn && p.To >= from && p.From <= to {
				drawn = max(end, start+least)
				bars.WriteString(box(start, y+3, drawn-start, row-6))
			}
		}
		pic.path(l.class, bars.String())
	}
	pic.path("axis", line(point{left, bottom}, point{right, bottom}))
	return pic
}

func eventLanes(r *figures.Recording) []lane {
	return []lane{
		{"Alarms", "trouble", moments(r.Times(record.AlarmEvent))},
		{"Notes", "mark", moments(r.Times(record.NoteEvent))},
	}
}

func runName(kind string) string {
	return map[string]string{
		paradigm.Calibrate: "Calibration", paradigm.Evaluate: "Evaluation", paradigm.Free: "No cues",
	}[kind]
}

func recordingChart(r figures.Recording) *drawing {
	var lanes []lane
	for _, kind := range []string{paradigm.Calibrate, paradigm.Evaluate, paradigm.Free} {
		if trials := named(r.Trials, kind); len(trials) > 0 {
			lanes = append(lanes, lane{runName(kind), "shade3", trials})
		}
	}
	lanes = append(lanes, learningLanes(&r)...)
	if r.Frames.Missing == "" {
		lanes = append(lanes, lane{"Late frames", "trouble", moments(r.Frames.Late)})
	}
	lanes = append(lanes, lane{"Lost samples", "trouble", moments(r.Gaps)})
	lanes = append(lanes, eventLanes(&r)...)
	return timeline("Flicker, losses and events over time", 0, r.Seconds, lanes)
}

func commandChart(r figures.Recording) *drawing {
	var targets []string
	var all []figures.Period
	for _, command := range r.Free.Commands {
		all = append(all, command.Period)
		if !slices.Contains(targets, command.Name) {
			targets = append(targets, command.Name)
		}
	}
	flicker := named(r.Trials, paradigm.Free)
	lanes := []lane{{"Flicker", "shade2", flicker}}
	if r.Writing != nil { // a lane for each key would fill the page
		targets, lanes = nil, append(lanes, lane{"Key presses", "shade5", all})
	}
	for _, target := range targets {
		commands := named(all, target)
		count := fmt.Sprintf(" (%d)", len(commands))
		name := shortened(target, 96-7*float64(len(count)), 11)
		lanes = append(lanes, lane{name + count, "shade5", commands})
	}
	isEmpty := func(l lane) bool { return len(l.periods) == 0 }
	return timeline("Commands over time", flicker[0].From, flicker[len(flicker)-1].To,
		append(lanes, slices.DeleteFunc(eventLanes(&r), isEmpty)...))
}

// learningLanes is empty for a run whose model stayed as it was.
func learningLanes(r *figures.Recording) (lanes []lane) {
	l := r.Learning
	if l == nil {
		return nil
	}
	if l.FromNothing {
		until := r.Seconds
		if l.Learnt != nil {
			until = *l.Learnt
		}
		lanes = append(lanes, lane{"No model yet", "shade3", []figures.Period{{To: until}}})
	}
	if len(l.Adapting) > 0 {
		lanes = append(lanes, lane{"Adaptation on", "shade3", l.Adapting},
			lane{"Fallbacks", "trouble", moments(r.Times(record.FallbackEvent))})
	}
	return lanes
}
