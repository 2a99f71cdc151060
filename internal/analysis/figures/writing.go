package figures

import (
	"fmt"
	"unicode/utf8"

	"fovea/internal/record"
	"fovea/paradigm"
)

// Writing is what a speller's run produced.
type Writing struct {
	Text       string  `json:"text"`
	Said       []Event `json:"said,omitempty"`
	Characters int     `json:"characters"`
	Presses    int     `json:"presses"`
	// Seconds run from the first flicker to the end of the last, or are those on the pages that write.
	Seconds           float64 `json:"seconds"`
	CharactersAMinute float64 `json:"characters_a_minute"`
}

// writing returns nil for a run that neither wrote nor said anything.
func (r *run) writing() *Writing {
	var w Writing
	hasText := false
	for _, e := range r.Events {
		switch e.Kind {
		case record.TextEvent:
			w.Text, hasText = e.Text, true
		case record.SaidEvent:
			w.Said = append(w.Said, Event{r.seconds(e.Time), e.Kind, e.Text})
		}
	}
	if !hasText && w.Said == nil {
		return nil
	}
	w.Characters = utf8.RuneCountInString(w.Text)
	if r.hasPages() {
		w.countOnPages(r)
	} else {
		w.count(r)
	}
	if w.Seconds > 0 {
		w.CharactersAMinute = 60 * float64(w.Characters) / w.Seconds
	}
	return &w
}

func (w *Writing) count(r *run) {
	for _, d := range r.Decisions {
		if d.Target != paradigm.Idle {
			w.Presses++
		}
	}
	if len(r.trials) > 0 {
		w.Seconds = (r.trials[len(r.trials)-1].End - r.trials[0].Onset).Seconds()
	}
}

// isSpeller leaves out a keyboard for other programs, whose text is not kept.
func isSpeller(page *paradigm.Layout) bool { return page.Writes() && !page.Keys }

// countOnPages leaves out the pages that do not write, and the targets that lead to them.
func (w *Writing) countOnPages(r *run) {
	for _, v := range r.Visits() {
		if isSpeller(r.Layout.PageAt(v.Page)) {
			w.Seconds = tidy(w.Seconds + (v.To - v.From).Seconds())
		}
	}
	for _, t := range r.trials {
		page := r.Layout.PageAt(t.Frames[0].Page)
		if !isSpeller(page) {
			continue
		}
		for _, d := range r.Decisions {
			if t.gave(d.Time, d.Target) {
				if k, _ := page.Find(d.Target); !page.Targets[k].IsControl() {
					w.Presses++
				}
			}
		}
	}
}

// IsOnlySpeech reports whether phrases were said and no key was pressed, so that there is no speed.
func (w *Writing) IsOnlySpeech() bool { return w.Text == "" && w.Presses == 0 && w.Said != nil }

// Sentence gives the result in plain words.
func (w *Writing) Sentence() string {
	presses := fmt.Sprint(w.Presses, " key presses")
	if w.Presses == 1 {
		presses = "1 key press"
	}
	return fmt.Sprintf("The speller wrote %s in %s with %s: %.1f characters a minute.",
		Counted(w.Characters, "character"), Length(w.Seconds), presses, w.CharactersAMinute)
}
