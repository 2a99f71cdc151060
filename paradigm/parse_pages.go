package paradigm

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"slices"
)

const (
	maxPages       = 4096
	maxPageTargets = 32 * maxTargets // on all pages together
)

// parsePages reads a layout's own pages. The layouts that its targets open are not yet among them.
func parsePages(root *element) (*Layout, error) {
	layout := parseHeader(root)
	usual := parseLook(root, look{contrast: 1, opacity: 1})
	parsePageHeader(root, layout)
	if err := root.finish(); err != nil {
		return nil, err
	}
	pages, most := root.all("page"), len(root.all("target"))
	for _, e := range pages {
		if len(e.all("code")) == 0 {
			most = max(most, len(e.all("target")))
		}
	}
	shared, err := codesOf(root, most, nil)
	if err != nil {
		return nil, err
	}
	bits := 0
	if err := parseTargets(root, layout, usual, shared, &bits); err != nil {
		return nil, err
	}
	for _, e := range pages {
		page := Layout{Paradigm: layout.Paradigm, BitRate: layout.BitRate, Name: e.text("name")}
		page.Role = choice(e, "role", "", Resting, Waking)
		parsePageHeader(e, &page)
		own := parseLook(e, usual)
		if _, isTaken := layout.FindPage(page.Name); isTaken || page.Name == "" {
			e.fail("needs a name of its own, and %q is the first page's", FirstPage)
		}
		codes, err := codesOf(e, len(e.all("target")), shared)
		if err = cmp.Or(e.finish(), err); err != nil {
			return nil, err
		}
		if err := parseTargets(e, &page, own, codes, &bits); err != nil {
			return nil, err
		}
		layout.Pages = append(layout.Pages, page)
	}
	return layout, nil
}

func parsePageHeader(e *element, page *Layout) {
	page.Title, page.Background = e.text("title"), e.colour("background", color.RGBA{})
	page.Board = e.text("board")
	outputs := choice(e, "outputs", "off", "on", "keys", "off")
	page.Outputs, page.Keys = outputs == "on", outputs == "keys"
	placeInRows(e)
}

// addOpened makes a page of each layout that a target opens, and of each of that one's pages whose name
// is new.
func (l *Layout) addOpened(name string, read func(name string) ([]byte, error)) error {
	for index := 0; index <= len(l.Pages); index++ {
		targets := l.PageAt(index).Targets
		for k := range targets {
			t := &targets[k]
			if t.Opens == name && name != "" {
				t.Opens = FirstPage
			}
			if _, isThere := l.FindPage(t.Opens); isThere || t.Opens == "" {
				continue
			}
			if err := l.addLayout(t.Opens, read); err != nil {
				return l.onPage(index, fmt.Errorf("the target %q opens %q: %w", t.ID, t.Opens, err))
			}
		}
	}
	return nil
}

func (l *Layout) addLayout(name string, read func(name string) ([]byte, error)) error {
	data, err := read(name)
	if err != nil {
		return err
	}
	opened, err := parseWithKeyboard(data, read)
	if err != nil {
		return err
	}
	if opened.Paradigm != l.Paradigm || opened.BitRate != l.BitRate {
		return errors.New("it has another paradigm or bit-rate, and one model must serve both: " +
			"make them the same")
	}
	first := Layout{
		Paradigm: l.Paradigm, BitRate: l.BitRate, Targets: opened.Targets, Fillers: opened.Fillers,
		Name: name, Title: opened.Title, Background: opened.Background, Outputs: opened.Outputs,
		Keys: opened.Keys,
	}
	for _, page := range slices.Insert(opened.Pages, 0, first) {
		if _, isThere := l.FindPage(page.Name); !isThere {
			l.Pages = append(l.Pages, page)
		}
	}
	return l.checkSize()
}

// checkSize keeps a layout small enough to be stored as one file.
func (l *Layout) checkSize() error {
	targets, bits := 0, 0
	for _, page := range l.AllPages() {
		targets += len(page.Targets) + len(page.Fillers)
		for k := range page.Targets {
			bits += len(page.Targets[k].Code)
		}
	}
	if len(l.Pages) > maxPages || targets > maxPageTargets || bits > maxLayoutBits {
		return fmt.Errorf("the layout is over the limit of %d pages, %d targets or %d bits of code in "+
			"all: remove some", maxPages, maxPageTargets, maxLayoutBits)
	}
	return nil
}

func (l *Layout) checkPages() error {
	if len(l.Pages) > 0 && l.Paradigm != CVEP {
		return fmt.Errorf("only the paradigm %s can have pages, since one model must serve them all: "+
			"remove them, or change the paradigm", CVEP)
	}
	return cmp.Or(l.checkSize(), l.checkWaysBack())
}
