package language

import (
	"cmp"
	"sync"

	"fovea/paradigm"
)

// wording is a text in its place. The id of a page's title is empty.
type wording struct{ page, id, text string }

// builtInWordings holds the texts of the built-in layouts. A first page goes by its layout's name, as
// it does when another layout opens it.
var builtInWordings = sync.OnceValue(func() map[wording]bool {
	all := map[wording]bool{}
	add := func(name string, layout *paradigm.Layout) {
		for _, page := range layout.AllPages() {
			place := cmp.Or(page.Name, name)
			all[wording{place, "", page.Title}] = true
			for _, t := range page.Targets {
				all[wording{place, t.ID, t.Label}], all[wording{place, t.ID, t.Phrase}] = true, true
			}
		}
	}
	home, _ := paradigm.BuiltIn("home") // every one is tested
	for _, name := range paradigm.BuiltInNames() {
		layout, _ := paradigm.BuiltIn(name)
		add(name, layout)
		if typing, err := home.WithKeyboard(layout); err == nil { // its pages for other programs
			add("home", typing)
		}
	}
	return all
})

// isAddedToBoards reports whether a text on a communication board's page is Fovea's: its menu, the keys
// that lead between pages, and the title of the list of boards.
func isAddedToBoards(board, id, text string) bool {
	leading := map[string]string{"menu": "Menu", "back": "Back", "next-page": "Next"}
	return board == "menu" || leading[id] == text || board == "other-boards" && id == ""
}

// TranslateLayout returns a copy of a named layout with Fovea's own words in this language. A label,
// phrase or title is Fovea's if a built-in layout has it on the same page and target. So a copy of home
// is translated but for what was changed in it, and a user's "Yes" stays as they wrote it.
func (c *Catalogue) TranslateLayout(name string, layout *paradigm.Layout) *paradigm.Layout {
	translated := layout.WithTargets(func(*paradigm.Target) {})
	if c == nil {
		return translated
	}
	isOwn := builtInWordings()
	if layout.Title != "" && isOwn[wording{"home", "", layout.Title}] && len(layout.Pages) > 0 {
		name = "home"
	}
	for _, page := range translated.AllPages() {
		translate := func(id string, text *string) {
			isFoveas := isOwn[wording{cmp.Or(page.Name, name), id, *text}]
			if page.Board != "" {
				isFoveas = isAddedToBoards(page.Board, id, *text)
			}
			if isFoveas {
				*text = cmp.Or(c.words[*text+" ["+id+"]"], c.Translate(*text))
			}
		}
		translate("", &page.Title)
		for k := range page.Targets {
			t := &page.Targets[k]
			translate(t.ID, &t.Label)
			translate(t.ID, &t.Phrase)
		}
	}
	return translated
}
