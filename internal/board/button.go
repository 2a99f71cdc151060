package board

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"fovea/paradigm"
)

// actionKeys are the specification's actions that are a key, and CoughDrop's for a predicted word.
var actionKeys = map[string]paradigm.Key{
	":space": paradigm.Space, ":backspace": paradigm.Backspace, ":clear": paradigm.Clear,
	":speak": paradigm.Speak, ":suggestion": paradigm.Suggestion,
}

var actionForm = regexp.MustCompile(`^(:[a-z]{2}|\+\S)`)

// actionsOf prefers the list, beside which the single one is for programs that know no lists. CoughDrop
// keeps actions as the vocalization, and some of its exports leave them there.
func actionsOf(button object) (actions []string) {
	for _, action := range asList(button["actions"]) {
		actions = append(actions, asText(action))
	}
	if len(actions) == 0 {
		actions = []string{button.text("action")}
	}
	if said := button.text("vocalization"); actions[0] == "" && actionForm.MatchString(said) {
		actions = strings.Split(strings.ReplaceAll(said, " && ", "&&"), "&&")
	}
	return slices.DeleteFunc(actions, func(action string) bool { return action == "" })
}

// target returns what a button becomes, with no id, place or picture. It is false if that would do
// nothing.
func (c *converter) target(b *board, button object, words *wording) (t paradigm.Target, isUseful bool) {
	label, said := words.of(button)
	name, actions := cmp.Or(label, nameOf(button)), actionsOf(button)
	if len(actions) > 0 && actionForm.MatchString(said) {
		said = ""
	}
	t.Label, t.Phrase = cut(label, paradigm.MaxTextRunes), cut(said, paradigm.MaxPhraseRunes)
	if said == "" && t.Label != label {
		said, t.Phrase = label, cut(label, paradigm.MaxPhraseRunes)
	}
	if t.Phrase != said {
		c.notices.add("Very long texts are cut short", name)
	}
	for _, action := range actions {
		if !obey(&t, b, action) {
			c.notices.add("These actions are left out", tidy(action))
		}
	}
	if link := button.object("load_board"); len(link) > 0 {
		if to := c.linked(b, link); to != nil {
			t.Opens, t.Label = c.reach(to, b), cmp.Or(t.Label, cut(to.title(), paradigm.MaxTextRunes))
		} else {
			c.notices.add("These buttons link to a board that is not there, so they only speak", name)
		}
	}
	switch isAdded := button.isOn("ext_coughdrop_add_to_vocalization"); {
	case t.Key != "":
		t.Phrase = ""
	case t.Opens == "" && len(actions) > 0 && t.Phrase == "":
		c.notices.add("Buttons with nothing but such an action are left out", name)
		return t, false
	case t.Label == "" && t.Phrase == "" && t.Opens == "":
		if button.text("image_id") != "" || button.text("sound_id") != "" { // or else it is a mere gap
			c.notices.add("Buttons with no words are left out", name)
		}
		return t, false
	case t.Opens == "" || isAdded && t.Label != "":
		t.Key = paradigm.Word
	}
	if button.text("sound_id") != "" {
		c.notices.add("Recorded sounds are not played; the voice says the button's words", name)
	}
	if button.text("url") != "" {
		c.notices.add("Web pages are not opened", name)
	}
	return t, true
}

// obey reports whether a target can take on an action, besides those that it has. It can type or be one
// key, and then turn to a page.
func obey(t *paradigm.Target, b *board, action string) bool {
	typed, types := strings.CutPrefix(action, "+")
	if action == ":space" && t.Key == paradigm.Letter {
		typed, types = " ", true
	}
	switch key := actionKeys[action]; {
	case action == ":home":
		t.Opens = paradigm.FirstPage
	case action == ":back":
		t.Opens = cmp.Or(b.parent, b).page
	case types && (t.Key == "" || t.Key == paradigm.Letter):
		all := t.Input.Type + typed
		if all == "" || len(all) > paradigm.MaxTextRunes ||
			strings.ReplaceAll(all, " ", "") != strings.ReplaceAll(tidy(all), " ", "") {
			return false
		}
		t.Key, t.Input.Type = paradigm.Letter, all
	case key != "" && t.Key == "":
		t.Key = key
	default:
		return false
	}
	return true
}

// idPrefix also keeps a button's id apart from those of the keyboards and of the keys that turn pages.
func idPrefix(t *paradigm.Target) string {
	switch t.Key {
	case "":
		return "open"
	case paradigm.Word:
		return "say"
	case paradigm.Letter:
		return "type"
	}
	return "key"
}
