package setup

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"fovea/internal/speller"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// PhrasesPage is the name of the page that care phrases fill. Further ones add a hyphen and a number.
const PhrasesPage = "phrases"

const maxPhrases, maxPhraseRunes = 100, 120

// Phrase is a care phrase. An urgent one also calls.
type Phrase struct {
	Text   string `json:"text"`
	Urgent bool   `json:"urgent"`
}

func checkPhrases(phrases []Phrase) error {
	if len(phrases) > maxPhrases {
		return Mistakef("there are %d care phrases: keep at most %d", len(phrases), maxPhrases)
	}
	for _, p := range phrases {
		if utf8.RuneCountInString(p.Text) > maxPhraseRunes {
			return Mistakef("the care phrase that begins %.30q is too long: keep it to %d characters", p.Text,
				maxPhraseRunes)
		}
	}
	return nil
}

// isPhrase leaves out "Stop the flicker", which no operator may take away.
func isPhrase(t paradigm.Target) bool {
	return t.Phrase != "" && t.Opens == "" && t.Key == "" && (t.Does == "" || t.Does == paradigm.Call)
}

// PhrasesOf returns the care phrases on a layout's pages for them.
func PhrasesOf(layout *paradigm.Layout) (phrases []Phrase) {
	for _, page := range layout.Pages {
		for _, t := range page.Targets {
			if name, _, _ := strings.Cut(page.Name, "-"); name == PhrasesPage && isPhrase(t) {
				phrases = append(phrases, Phrase{t.Phrase, t.Does == paradigm.Call})
			}
		}
	}
	return phrases
}

// SpellerOf returns the kind of a layout's keyboard, or "" if it has none.
func SpellerOf(layout *paradigm.Layout) string {
	switch index, writes := layout.FindPage(paradigm.WritingPage); {
	case !writes:
		return ""
	case len(layout.PageAt(index).Targets) <= fewTargets:
		return speller.Few
	}
	return speller.Full
}

// fillPhrases puts the set-up's phrases in the places of the layout's own. With few targets they take
// the places of that keyboard's keys. What does not fit goes on further pages, behind a key labelled
// more.
func (s *Setup) fillPhrases(layout *paradigm.Layout, more string) error {
	index, _ := layout.FindPage(PhrasesPage)
	page, hasFew := *layout.PageAt(index), SpellerOf(layout) == speller.Few
	own := slices.DeleteFunc(slices.Clone(page.Targets),
		func(t paradigm.Target) bool { return !isPhrase(t) })
	mustShrink := hasFew && len(page.Targets) > fewTargets
	if index == 0 || len(own) == 0 || s.Phrases == nil && !mustShrink {
		return nil
	}
	keys, places := own, page.Targets
	if s.Phrases != nil {
		keys = phraseKeys(s.Phrases, own)
	}
	if mustShrink {
		writing, _ := layout.FindPage(paradigm.WritingPage)
		keys, places = shrink(keys, page.Targets, layout.PageAt(writing).Targets)
	}
	room := len(places) - len(slices.DeleteFunc(slices.Clone(places), isPhrase))
	if len(keys) > room && room < 2 {
		return Mistakef("the page %s has no room for the care phrases: give it more targets with a phrase",
			PhrasesPage)
	}
	var pages []paradigm.Layout
	for n := 2; len(pages) == 0 || len(keys) > 0; n++ {
		shown, next := keys, fmt.Sprintf("%s-%d", PhrasesPage, n)
		if keys = nil; len(shown) > room {
			opener := styled(own[0], paradigm.Target{Opens: next})
			opener.ID, opener.Label, opener.Phrase, opener.Does, opener.Opens = "more", more, "", "", next
			shown, keys = append(slices.Clone(shown[:room-1]), opener), shown[room-1:]
		}
		if _, isTaken := layout.FindPage(next); isTaken && len(keys) > 0 {
			return Mistakef("the care phrases need a page %s, and the layout has its own: rename that", next)
		}
		page.Targets, page.Fillers = placed(shown, places), nil
		pages, page.Name = append(pages, page), next
	}
	layout.Pages = slices.Replace(layout.Pages, index-1, index, pages...)
	return nil
}

// phraseKeys keeps the target of a phrase that is unchanged. Blank phrases are left out.
func phraseKeys(phrases []Phrase, own []paradigm.Target) (keys []paradigm.Target) {
	plain := styled(own[0], paradigm.Target{Key: paradigm.Word})
	urgent := styled(own[0], paradigm.Target{Does: paradigm.Call})
	for n, p := range phrases {
		text, key := textfile.OneLine(p.Text), plain
		if key.Does = ""; p.Urgent {
			key = urgent
			key.Does = paradigm.Call
		}
		key.ID, key.Label, key.Phrase = fmt.Sprint("phrase-", n+1), text, text
		isSame := func(t paradigm.Target) bool { return t.Phrase == text && t.Does == key.Does }
		if slices.ContainsFunc(keys, isSame) || text == "" {
			continue
		}
		if k := slices.IndexFunc(own, isSame); k >= 0 {
			key = own[k]
		}
		keys = append(keys, key)
	}
	return keys
}

// styled returns a target that looks like a key, but in the colours of another kind, unless that key is
// a plain target.
func styled(key, kind paradigm.Target) paradigm.Target {
	made := paradigm.Target{
		Light: key.Light, Dark: key.Dark, Opacity: key.Opacity, Texture: key.Texture,
	}
	if key.Outline.A != 0 {
		made.Dark, made.Light, made.Outline = kind.KeyColours()
	}
	return made
}

// shrink returns the page's targets in a keyboard's few large places. Only the way home is on every
// page. The urgent phrases come first, and then what else the page has.
func shrink(keys, targets, large []paradigm.Target) (ordered, places []paradigm.Target) {
	isUrgent := func(t paradigm.Target) bool { return t.Does == paradigm.Call }
	home := slices.IndexFunc(targets, func(t paradigm.Target) bool { return t.Opens != "" })
	ordered = slices.DeleteFunc(slices.Clone(keys), func(t paradigm.Target) bool { return !isUrgent(t) })
	for k, t := range targets {
		if !isPhrase(t) && k != home {
			ordered = append(ordered, t)
		}
	}
	for k, place := range large {
		t := paradigm.Target{Phrase: "free"}
		if k == 0 {
			t = targets[home] // every page has a way back
		}
		places = append(places, inPlace(t, place))
	}
	return append(ordered, slices.DeleteFunc(slices.Clone(keys), isUrgent)...), places
}

// placed puts keys in the places that have a phrase, and keeps the others as they are.
func placed(keys, places []paradigm.Target) (targets []paradigm.Target) {
	for _, place := range places {
		if !isPhrase(place) {
			targets = append(targets, place)
		} else if len(keys) > 0 {
			targets, keys = append(targets, inPlace(keys[0], place)), keys[1:]
		}
	}
	return targets
}

// inPlace gives a target the position, size and flicker of another.
func inPlace(t, place paradigm.Target) paradigm.Target {
	t.Centre, t.Width, t.Height = place.Centre, place.Width, place.Height
	t.Code, t.Shift = place.Code, place.Shift
	return t
}
