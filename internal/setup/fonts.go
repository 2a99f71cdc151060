package setup

import (
	"fmt"

	"fovea/internal/language"
	"fovea/internal/typeset"
	"fovea/paradigm"
)

// FontWarning names the characters that no installed font has, of a layout and of its window's own
// sentences, with the remedy.
func FontWarning(layout *paradigm.Layout, catalogue *language.Catalogue) typeset.Warning {
	var texts []typeset.Text
	for index, page := range layout.AllPages() {
		var onPage string
		if len(layout.Pages) > 0 {
			onPage = fmt.Sprintf(" of page %q", layout.PageName(index))
		}
		texts = append(texts, typeset.Text{Text: page.Title, Where: "the title" + onPage})
		for k := range page.Targets {
			t := &page.Targets[k]
			where := fmt.Sprintf("target %q%s", t.ID, onPage)
			texts = append(texts, typeset.Text{Text: t.Label + " " + t.Phrase, Where: where})
		}
	}
	texts = append(texts, typeset.Text{Text: catalogue.Text(), Where: "the window's own sentences"})
	return typeset.System().Warning(layout.Language, texts)
}
