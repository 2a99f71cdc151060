package board

import (
	"slices"

	"fovea/internal/language"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// menuPage takes the place of home's first page. It is split as a board is.
const menuPage = "menu"

// othersPage lists the boards to which no button leads.
const othersPage, othersLabel = "other-boards", "Other boards"

// withMenu returns the layout home, with the boards' pages in front.
func withMenu(boards []paradigm.Layout, tag string) (*paradigm.Layout, error) {
	layout, err := paradigm.BuiltIn("home")
	if err != nil {
		return nil, err
	}
	if name, isBuiltIn := speller.KeyboardName(speller.Full, language.Base(tag)); isBuiltIn {
		keyboard, err := paradigm.BuiltIn(name)
		if err == nil {
			layout, err = layout.WithKeyboard(keyboard)
		}
		if err != nil {
			return nil, err
		}
	}
	menu := paradigm.Layout{Name: menuPage, Board: menuPage, Targets: []paradigm.Target{
		key(paradigm.Target{ID: "speak", Label: "Speak", Icon: paradigm.Bubble, Key: paradigm.Speak}),
		key(paradigm.Target{ID: "delete-word", Label: "Delete word", Key: paradigm.DeleteWord}),
		key(paradigm.Target{ID: "clear", Label: "Clear all", Key: paradigm.Clear}),
	}}
	// With few targets the menu has several pages, and these belong on the first.
	isEarly := func(t paradigm.Target) bool {
		return t.Opens == paradigm.WritingPage || t.Opens == "rest"
	}
	for _, early := range []bool{true, false} {
		for _, t := range layout.Targets {
			if isEarly(t) == early && t.Does != paradigm.Call {
				menu.Targets = append(menu.Targets, t)
			}
		}
	}
	if slices.ContainsFunc(boards, func(b paradigm.Layout) bool { return b.Name == othersPage }) {
		menu.Targets = append(menu.Targets,
			key(paradigm.Target{ID: othersPage, Label: othersLabel, Opens: othersPage}))
	}
	root := boards[0]
	layout.Targets, layout.Title, layout.Board = root.Targets, root.Title, root.Board
	layout.Description, layout.Language = "", tag
	layout.Pages = slices.Concat(boards[1:], []paradigm.Layout{menu}, layout.Pages)
	return layout, nil
}

func key(t paradigm.Target) paradigm.Target {
	t.Dark, t.Light, t.Outline = t.KeyColours()
	return t
}

// leadToMenu turns the Home of home's pages to the menu, so that Call is as near as it is without
// boards. Waking leads to the first board.
func leadToMenu(layout *paradigm.Layout) {
	if _, hasMenu := layout.FindPage(menuPage); !hasMenu {
		return
	}
	for _, page := range layout.AllPages() {
		for k := range page.Targets {
			if t := &page.Targets[k]; t.Opens == paradigm.FirstPage && page.Board == "" && page.Role == "" {
				t.Opens = menuPage
			}
		}
	}
}

// sideKeys lead to other pages, from a column at the left. Each keeps its slot there on every page, and
// the menu has none that is wanted next in the slot of Menu.
type sideKeys [3]paradigm.Target

const nextID = "next-page"

func isSideKey(t paradigm.Target) bool {
	return slices.Contains([]string{"menu", "back", "boards", "call", nextID}, t.ID)
}

// sideKeysOf returns those of a board's page. The two pages that it leads to may be empty.
func sideKeysOf(board, parent, next string) (keys sideKeys) {
	onward := key(paradigm.Target{ID: nextID, Label: "Next", Icon: paradigm.ArrowRight, Opens: next})
	if board == menuPage {
		keys[1] = key(paradigm.Target{
			ID: "boards", Label: "Board", Icon: paradigm.ArrowLeft, Opens: paradigm.FirstPage,
		})
		keys[2] = key(paradigm.Target{ID: "call", Label: "Call", Icon: paradigm.Bell, Does: paradigm.Call})
		if next != "" {
			keys[0] = onward
		}
		return keys
	}
	keys[0] = key(paradigm.Target{ID: "menu", Label: "Menu", Icon: paradigm.House, Opens: menuPage})
	if parent != "" {
		keys[1] = key(paradigm.Target{ID: "back", Label: "Back", Icon: paradigm.ArrowLeft, Opens: parent})
	}
	if next != "" {
		keys[2] = onward
	}
	return keys
}

func (keys sideKeys) count() (n int) {
	for k := range keys {
		if keys[k].ID != "" {
			n++
		}
	}
	return n
}
