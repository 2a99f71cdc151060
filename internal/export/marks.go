package export

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"fovea/internal/record"
	"fovea/paradigm"
)

const (
	// skipLabel is MNE's name for samples that were never acquired.
	skipLabel   = "BAD_ACQ_SKIP"
	flickerKind = "flicker"
	// maxTextBytes bounds a marker's text. Every record of an EDF file has room for the longest.
	maxTextBytes = 2000
	// minPeriod, in seconds, is the shortest flicker that an events table can hold.
	minPeriod = 0.002
)

// period is a trial, in the export's seconds.
type period struct {
	paradigm.Trial
	onset, end float64
}

// mark is an event, in the export's seconds and within its signal. Its texts are fit for one line.
type mark struct {
	onset, duration float64
	kind, text      string
	confidence      string // of a decision
}

// label returns the mark as one text. Kinds that only say that it is a text are left out.
func (m mark) label() string {
	switch {
	case m.text == "":
		return m.kind
	case m.kind == "annotation" || m.kind == "Comment":
		return m.text
	}
	return m.kind + "/" + m.text
}

func (j *job) findPeriods() {
	if j.recording.Layout == nil {
		return
	}
	trials := paradigm.Trials(j.recording.Frames)
	for _, t := range trials {
		if t.End == t.Frames[len(t.Frames)-1].Time { // no frame followed, and a decoder waits so long
			t.End += paradigm.MaxHold
		}
		end := min(j.signal.place(t.End), j.signal.seconds(j.signal.length))
		p := period{t, j.signal.place(t.Onset), end}
		if p.end-max(p.onset, 0) >= minPeriod {
			j.periods = append(j.periods, p)
		}
	}
}

// events returns the recording's events, but for those that the periods stand for.
func (j *job) events() []record.Event {
	return slices.DeleteFunc(slices.Clone(j.recording.Events), func(e record.Event) bool {
		return record.IsOwnMarker(e.Text) && len(j.periods) > 0 && e.Kind != record.NoteEvent
	})
}

// within brings a time into the signal, since other programs drop what lies outside.
func (j *job) within(seconds float64) float64 {
	return max(0, min(seconds, j.signal.seconds(j.signal.length-1)))
}

func (j *job) stretchMark(s stretch, kind string) mark {
	return mark{onset: j.signal.seconds(s.first), duration: j.signal.seconds(s.count), kind: kind}
}

// gatherMarks lists everything but the periods.
func (j *job) gatherMarks() {
	if j.recording.Info.Simulated {
		j.marks = append(j.marks, mark{kind: "simulated", text: "no person is behind this signal"})
	}
	for _, gap := range j.signal.filled {
		j.marks = append(j.marks, j.stretchMark(gap, skipLabel))
	}
	j.markEvents()
	for _, d := range j.recording.Decisions {
		j.marks = append(j.marks, mark{
			onset: j.within(j.signal.place(d.Time)), kind: "decision", text: oneLine(d.Target),
			confidence: decimal(d.Confidence),
		})
	}
	sortMarks(j.marks)
}

func (j *job) markEvents() {
	cut := 0
	latest := map[string]int{} // the annotation with each text
	for _, event := range j.events() {
		m := mark{onset: j.within(j.signal.place(event.Time)), kind: oneLine(event.Kind)}
		m.text = oneLine(event.Text)
		if len(m.kind) > maxTextBytes || len(m.text) > maxTextBytes {
			m.kind, m.text, cut = shorten(m.kind), shorten(m.text), cut+1
		}
		if i, ok := latest[event.Text]; ok && event.Kind == "annotation/end" {
			j.marks[i].duration = m.onset - j.marks[i].onset
			delete(latest, event.Text)
			continue
		}
		if event.Kind == "annotation" {
			latest[event.Text] = len(j.marks)
		}
		if m.kind == "" || strings.EqualFold(m.kind, flickerKind) { // it must not pass for a period
			m.kind = "Comment"
		}
		if m.kind != "New Segment" || m.onset > 0 {
			j.marks = append(j.marks, m)
		}
	}
	if cut > 0 {
		j.notef("Long texts (%d) are cut to %d bytes. They are whole in the %s file.",
			cut, maxTextBytes, record.SupplementSuffix)
	}
}

// markers returns the marks, and the start and end of each period, for the signal's own file.
func (j *job) markers() []mark {
	var all []mark
	for _, p := range j.periods {
		start := oneLine(record.StartMarker(p.Watched))
		all = append(all, mark{onset: j.within(p.onset), kind: "Comment", text: start},
			mark{onset: j.within(p.end), kind: "Comment", text: record.StopMarker})
	}
	all = append(all, j.marks...)
	sortMarks(all)
	return all
}

func sortMarks(marks []mark) {
	slices.SortStableFunc(marks, func(a, b mark) int { return cmp.Compare(a.onset, b.onset) })
}

// oneLine shows control characters, which the formats give a meaning, by their pictures: ␊ for a new
// line.
func oneLine(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r < ' ':
			return '␀' + r
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

func shorten(text string) string {
	if len(text) <= maxTextBytes {
		return text
	}
	return strings.ToValidUTF8(text[:maxTextBytes-len("…")], "") + "…"
}
