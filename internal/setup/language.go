package setup

import (
	"cmp"
	"fmt"
	"path/filepath"
	"strings"

	"fovea/internal/language"
	"fovea/paradigm"
)

// UseLanguage takes a tag, or the path of a catalogue's file.
func (s *Setup) UseLanguage(name string) error {
	if !strings.EqualFold(filepath.Ext(name), ".txt") {
		if name != s.Language {
			s.Language, s.Catalogue = name, ""
		}
		return nil
	}
	catalogue, err := language.Load(name)
	if err == nil {
		s.Language, s.Catalogue = catalogue.Tag, catalogue.Source
	}
	return err
}

// CatalogueFor returns Fovea's own words for a layout of this set-up, or nil if they stay English.
func (s *Setup) CatalogueFor(layout *paradigm.Layout) (*language.Catalogue, error) {
	if s.Catalogue == "" {
		return language.BuiltIn(cmp.Or(s.Language, layout.Language)), nil
	}
	catalogue, err := language.Parse(s.Catalogue)
	if err != nil {
		return nil, fmt.Errorf("the set-up's catalogue: %w", err)
	}
	return catalogue, nil
}

// inLanguage returns the layout with Fovea's own words translated, and then the operator's phrases.
func (s *Setup) inLanguage(layout *paradigm.Layout) (*paradigm.Layout, error) {
	if err := s.checkWords(); err != nil {
		return nil, err
	}
	catalogue, err := s.CatalogueFor(layout)
	if err != nil {
		return nil, err
	}
	name := s.LayoutName
	if s.Layout == "" {
		name = DefaultLayout
	}
	layout = catalogue.TranslateLayout(name, layout)
	layout.Language = cmp.Or(s.Language, layout.Language)
	return layout, s.fillPhrases(layout, catalogue.Translate("More"))
}

func (s *Setup) checkWords() error {
	if err := language.CheckTag(cmp.Or(s.Language, "en")); err != nil {
		return Mistake{err}
	}
	return checkPhrases(s.Phrases)
}
