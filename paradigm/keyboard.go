package paradigm

import (
	"errors"
	"fmt"
	"image/color"
	"slices"
	"strings"
)

// A keyboard is a layout with a page WritingPage, and perhaps more whose names begin with that and a
// hyphen. A layout that takes them and opens TypingPage gets a copy of each for other programs.
const (
	WritingPage = "write"
	TypingPage  = "type"
)

func isPartOf(name, first string) bool { return name == first || strings.HasPrefix(name, first+"-") }

// WithKeyboard returns a copy of the layout that writes on the pages of a keyboard, in place of its
// own.
func (l *Layout) WithKeyboard(keyboard *Layout) (*Layout, error) {
	changed := l.WithTargets(func(*Target) {})
	if !changed.opens(WritingPage) {
		return nil, fmt.Errorf("no target of the layout opens a page %q, so it has no use for a keyboard: "+
			"choose the layout home", WritingPage)
	}
	if err := changed.takeKeyboard(keyboard); err != nil {
		return nil, err
	}
	return changed, changed.checkPages()
}

func (l *Layout) opens(name string) bool {
	return l.AnyPage(func(page *Layout) bool {
		return slices.ContainsFunc(page.Targets, func(t Target) bool { return t.Opens == name })
	})
}

func (l *Layout) takeKeyboard(keyboard *Layout) error {
	if _, found := keyboard.FindPage(WritingPage); !found || keyboard.Paradigm != CVEP {
		return errors.New(`it is no keyboard, since it has no page "write": copy one such as keyboard-en`)
	}
	if l.Language == "" && keyboard.Language != "en" { // or it would be offered English words
		l.Language = keyboard.Language
	}
	l.Pages = slices.DeleteFunc(l.Pages, func(page Layout) bool {
		return isPartOf(page.Name, WritingPage) || isPartOf(page.Name, TypingPage)
	})
	var writing, typing []Layout
	for _, page := range keyboard.WithTargets(func(*Target) {}).Pages {
		if !isPartOf(page.Name, WritingPage) {
			continue
		}
		page.BitRate = l.BitRate
		writing = append(writing, page)
		if l.opens(TypingPage) && !page.hasKey(Earlier) {
			typing = append(typing, keyboard.forTyping(page, l))
		}
	}
	l.Pages = slices.Concat(writing, l.Pages, typing)
	// A keyboard may be taken into a layout that lacks what it opens, such as a page of rest.
	for _, page := range l.AllPages() {
		for k := range page.Targets {
			t := &page.Targets[k]
			if _, found := l.FindPage(t.Opens); !found && t.Opens != "" && page.Writes() &&
				(isPartOf(page.Name, WritingPage) || isPartOf(page.Name, TypingPage)) {
				t.Opens = FirstPage
			}
		}
	}
	return nil
}

func (l *Layout) hasKey(key Key) bool {
	return slices.ContainsFunc(l.Targets, func(t Target) bool { return t.Key == key })
}

// forTyping returns a copy of one of this keyboard's pages that leaves the upper part of the screen in
// view. What speaks or rests gives way to Enter and the pointer.
func (l *Layout) forTyping(page Layout, into *Layout) Layout {
	const newTop = 0.4
	renamed := func(name string) string { return TypingPage + strings.TrimPrefix(name, WritingPage) }
	page.Name, page.Keys, page.Background = renamed(page.Name), true, color.RGBA{}
	page.Targets, page.Fillers = slices.Clone(page.Targets), nil
	top := newTop
	for k := range page.Targets {
		if t := &page.Targets[k]; t.Height.Unit == Fraction {
			top = min(top, t.Centre.Y-t.Height.Value/2)
		} else {
			top = newTop // such targets cannot shrink with the page
			break
		}
	}
	scale := (1 - newTop) / (1 - top)
	for k := range page.Targets {
		t := &page.Targets[k]
		t.Centre.Y, t.Height.Value = rounded(1-(1-t.Centre.Y)*scale), rounded(t.Height.Value*scale)
		switch to, opens := l.FindPage(t.Opens); {
		case t.Key == Speak, t.Key == NewLine:
			t.Key, t.Label, t.Icon, t.Input, t.Opens = "", "Enter", "", Input{Press: "enter"}, ""
		case t.Does == Rest && t.Phrase == "", opens && l.PageAt(to).hasKey(Earlier):
			t.Label, t.Icon, t.Does, t.Opens = "Point", Monitor, "", into.pointingPage()
		case isPartOf(t.Opens, WritingPage):
			t.Opens = renamed(t.Opens)
		}
	}
	return page
}

// pointingPage returns the name of the first page with a grid, or else of the first page.
func (l *Layout) pointingPage() string {
	for index, page := range l.AllPages() {
		if columns, _ := page.GridSize(); columns > 0 {
			return l.PageName(index)
		}
	}
	return FirstPage
}
