package speller

import "fovea/paradigm"

// Writing returns what to show, as a new value. On the page of care phrases the one last chosen takes
// the text's place, so that it can be read where there is no voice.
func (s *Speller) Writing() *paradigm.Writing {
	w := &paradigm.Writing{
		Text: s.Text(), After: len(s.after), Labels: make([]string, len(s.layout.Targets)),
	}
	if s.phrase != "" {
		w.Text, w.After = s.phrase, 0
	}
	for k := range w.Labels {
		w.Labels[k] = s.label(k)
		if s.SaysPhrase(k) && s.layout.Targets[k].Does == paradigm.Call {
			w.Urgent = append(w.Urgent, make([]bool, len(w.Labels)-len(w.Urgent))...)
			w.Urgent[k] = true
		}
	}
	return w
}

func (s *Speller) label(k int) string {
	t := &s.layout.Targets[k]
	switch {
	case s.paused && t.Key == paradigm.PauseKey:
		return "Resume"
	case s.paused:
		return ""
	case s.onPhrases && t.Key == paradigm.Page:
		return "Letters"
	case t.Key == paradigm.PauseKey, t.Key == paradigm.Undo, !isOwn(t):
		return t.Label
	case s.onPhrases && (t.Key != paradigm.Speak || t.Phrase != ""):
		return t.Phrase
	case t.Key == paradigm.Suggestion:
		if offer, found := s.offered(t); found {
			before, _ := splitWord(s.text)
			return s.cased(before, offer.spelling)
		}
		return ""
	case t.Key == paradigm.Earlier:
		if all := s.earlierSentences(); s.slots[t] < len(all) {
			return all[s.slots[t]]
		}
		return ""
	case t.Key == paradigm.Accent && s.edited(t) != s.text:
		return string(lastRune(s.edited(t)))
	case (t.Key == "" || t.Key == paradigm.Letter) && t.Icon == "" && t.Label == "":
		return t.Typed()
	}
	return t.Label
}
