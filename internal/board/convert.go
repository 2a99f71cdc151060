package board

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"fovea/internal/language"
	"fovea/paradigm"
)

const maxButtons = 30000 // of all boards together

// converter makes one page of each board that can be reached, however many buttons it has.
type converter struct {
	*set
	reached   []*board // nearest to the root first
	made      int      // how many of them have their page
	pageNames names
	pictures  pictures
	buttons   int
}

// reach returns the name of a board's page, and has that made.
func (c *converter) reach(b, from *board) string {
	if b.page == "" {
		b.page, b.parent, c.reached = c.pageNames.next("board", b.title()), from, append(c.reached, b)
	}
	return b.page
}

func (s *set) convert(ctx context.Context, root *board) (*paradigm.Layout, error) {
	root.page = paradigm.FirstPage
	c := &converter{set: s, reached: []*board{root}, pageNames: names{}}
	var pages []paradigm.Layout
	tag := tagOf(root.text("locale"))
	makePages := func() error {
		for ; c.made < len(c.reached); c.made++ {
			words := newWording(c.reached[c.made], s.language)
			page, err := c.page(c.reached[c.made], words)
			if err != nil {
				return err
			}
			if words.isUsed && c.made == 0 {
				tag = tagOf(s.language)
			}
			pages = append(pages, page)
		}
		return nil
	}
	if err := makePages(); err != nil {
		return nil, err
	}
	if len(pages[0].Targets) == 0 {
		return nil, errors.New("the first board has no button to show: export one that has")
	}
	others, list := &board{page: othersPage}, len(pages)
	for _, b := range s.listed {
		if b.page != "" {
			continue
		}
		if list == len(pages) {
			pages = append(pages, paradigm.Layout{Name: othersPage, Board: othersPage, Title: othersLabel})
		}
		s.notices.add("No button leads to these boards, so they are in the menu, under "+othersLabel,
			b.title())
		name := c.reach(b, others)
		pages[list].Targets = append(pages[list].Targets, key(paradigm.Target{
			ID: "open-" + name, Label: cut(b.title(), paradigm.MaxTextRunes), Opens: name,
		}))
		if err := makePages(); err != nil {
			return nil, err
		}
	}
	if s.language != "" && tag != "" && language.Base(tag) != language.Base(s.language) {
		s.notices.add("The boards have no words in the participant's language, and stay in their own", tag)
	}
	c.pictures.finish(ctx, &s.notices)
	for _, page := range pages {
		for k := range page.Targets {
			t := &page.Targets[k]
			if t.Label == "" && t.Picture == "" && t.Key != paradigm.Suggestion {
				t.Label = cut(cmp.Or(t.Phrase, tidy(t.Input.Type), string(t.Key), "Back"),
					paradigm.MaxTextRunes)
			}
		}
	}
	return withMenu(pages, tag)
}

func (c *converter) page(b *board, words *wording) (page paradigm.Layout, _ error) {
	if b.err != nil {
		return page, b.err
	}
	all, err := c.placeButtons(b)
	if err != nil {
		return page, err
	}
	if c.buttons += len(all); c.buttons > maxButtons {
		return page, fmt.Errorf("the boards are over the limit of %d buttons: export fewer", maxButtons)
	}
	page = paradigm.Layout{
		Name: b.page, Board: b.page, Title: cut(words.translated(b.text("name")), paradigm.MaxTextRunes),
		Targets: make([]paradigm.Target, 0, len(all)), // so that the pictures' pointers last
	}
	ids := names{}
	for _, p := range all {
		t, isUseful := c.target(b, p.button, words)
		if !isUseful {
			continue
		}
		t.ID, t.Place = ids.next(idPrefix(&t), cmp.Or(t.Label, t.Phrase, string(t.Key))), p.Place
		paint(&t, p.button)
		page.Targets = append(page.Targets, t)
		if err := c.addPicture(b, p.button, &page.Targets[len(page.Targets)-1]); err != nil {
			return page, err
		}
	}
	// Where whole words are chosen, one choice should take back as much.
	spells := slices.ContainsFunc(page.Targets, func(t paradigm.Target) bool {
		return t.Key == paradigm.Letter
	})
	for k := range page.Targets {
		if t := &page.Targets[k]; t.Key == paradigm.Backspace && !spells {
			t.Key = paradigm.DeleteWord
		}
	}
	return page, nil
}
