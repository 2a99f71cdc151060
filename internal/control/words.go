package control

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/freeuse"
	"fovea/internal/language"
	"fovea/internal/setup"
	"fovea/internal/speller"
	"fovea/internal/voice"
	"fovea/paradigm"
)

const voiceSample = "This is the voice of Fovea."

// Words is what a set-up's language, voice and word lists come to on this computer.
type Words struct {
	// Voices are those for the language. Automatic names the one that speaks unless another is chosen.
	Voices    []voice.Voice `json:"voices"`
	Automatic string        `json:"automatic"`
	// Note says who wrote the translation.
	Note string `json:"note"`
	// Problems are sentences about what the participant would lack. None keeps a session from starting.
	Problems []string `json:"problems"`
}

// languages returns the built-in catalogues, but for those that one in the data folder replaces.
func (c *Controller) languages() (all []*language.Catalogue) {
	own, problems := c.options.DataDir.Catalogues()
	for _, problem := range problems {
		c.addEntry("notice", "A language is left out of the list. "+analysis.Sentence(problem))
	}
	english := &language.Catalogue{Tag: "en", Name: "English"}
	all = slices.Concat(own, language.AllBuiltIn(), []*language.Catalogue{english})
	slices.SortStableFunc(all,
		func(a, b *language.Catalogue) int { return strings.Compare(a.Tag, b.Tag) })
	return slices.CompactFunc(all, func(a, b *language.Catalogue) bool { return a.Tag == b.Tag })
}

// spoken is a set-up's layout, words and voice.
type spoken struct {
	layout    *paradigm.Layout
	catalogue *language.Catalogue
	voice     voice.Choice
	// hasOtherKeyboard is for a layout that was made for writing another language.
	hasOtherKeyboard bool
}

func (c *Controller) spokenIn(chosen *setup.Setup) (s spoken, err error) {
	if s.layout, err = chosen.ShownLayout(); err != nil {
		return s, err
	}
	s.voice = voice.Choice{
		Language: s.layout.Language, ID: chosen.Voice, Folder: c.options.DataDir.Voices(),
	}
	own, _ := chosen.ChosenLayout() // it has just been shown
	s.hasOtherKeyboard = setup.SpellerOf(own) != "" &&
		language.Base(own.Language) != language.Base(s.layout.Language)
	s.voice = s.voice.Remembering()
	s.catalogue, err = chosen.CatalogueFor(s.layout)
	return s, err
}

// Words asks the synthesisers, which may take a moment.
func (c *Controller) Words(ctx context.Context, chosen *setup.Setup) (w Words, _ error) {
	s, err := c.spokenIn(chosen)
	if err != nil {
		return w, err
	}
	w.Voices, w.Problems = s.voice.Installed(ctx), s.problems(ctx, chosen.WordLists, true)
	s.voice.ID = ""
	automatic, _ := s.voice.Check(ctx) // it is among the problems
	w.Automatic = automatic.Name
	if s.catalogue != nil {
		w.Note = s.catalogue.Note
	}
	return w, nil
}

func (s spoken) problems(ctx context.Context, wordLists []string, isHeard bool) (all []string) {
	add := func(format string, values ...any) { all = append(all, fmt.Sprintf(format, values...)) }
	tag, name := s.layout.Language, language.InEnglish(s.layout.Language)
	if s.catalogue == nil && language.Base(tag) != "en" {
		add("Fovea has no catalogue for %s, so its own words stay English. Copy one, and translate it.",
			name)
	} else if s.catalogue != nil && len(s.catalogue.Missing()) > 0 {
		missing := s.catalogue.Missing()
		add("The catalogue leaves %d of Fovea's own texts in English, such as %q.", len(missing),
			strings.ReplaceAll(missing[0], "\n", " | "))
	}
	if s.layout.AnyPage((*paradigm.Layout).Writes) && !speller.HasVocabulary(tag) && len(wordLists) == 0 {
		add("No words of %s are built in, so suggestions come only from what is written. Add a word list.",
			name)
	}
	if _, isBuiltIn := speller.KeyboardName("", tag); !isBuiltIn && s.hasOtherKeyboard {
		add("No keyboard for %s is built in, so the layout's own letters stay. Copy one, and change them.",
			name)
	}
	for _, path := range wordLists {
		if !datadir.Exists(path) {
			add("The word list %s is gone from %s. Add it again, or remove it.", filepath.Base(path),
				filepath.Dir(path))
		}
	}
	if !isHeard || !s.layout.AnyPage(freeuse.Speaks) {
		return all
	}
	speaking, err := s.voice.Check(ctx)
	if err != nil {
		all = append(all, analysis.Sentence(err))
	}
	if phrase := withKanji(
		s.layout,
	); phrase != "" && language.Base(tag) == "ja" && !speaking.ReadsKanji() {
		add("This voice cannot read the kanji in “%s”. Write that in kana, or choose another voice.",
			phrase)
	}
	return all
}

// withKanji returns the first phrase that has any.
func withKanji(layout *paradigm.Layout) string {
	for _, page := range layout.AllPages() {
		for _, t := range page.Targets {
			if strings.ContainsFunc(t.Phrase, func(r rune) bool { return unicode.Is(unicode.Han, r) }) {
				return t.Phrase
			}
		}
	}
	return ""
}

// checkWords names on connecting what the participant would lack. It does not wait.
func (c *Controller) checkWords(chosen setup.Setup) {
	s, err := c.spokenIn(&chosen)
	if err != nil || chosen.IsReplay() || s.layout.Language == "" && chosen.Voice == "" {
		return
	}
	lists := slices.Concat(chosen.WordLists, c.options.Writing.Vocabulary)
	c.sounding.Go(func() {
		for _, problem := range s.problems(c.ctx, lists, !c.options.Writing.Silent) {
			if c.ctx.Err() == nil {
				c.observer.Notice(problem)
			}
		}
	})
}

// TryVoice speaks a sentence in a set-up's language and voice on this computer, and returns when it has
// been spoken.
func (c *Controller) TryVoice(ctx context.Context, chosen *setup.Setup) error {
	s, err := c.spokenIn(chosen)
	if err != nil {
		return err
	}
	return s.voice.Try(ctx, s.catalogue.Translate(voiceSample))
}

// VoiceSample returns that sentence as a WAV file.
func (c *Controller) VoiceSample(ctx context.Context, chosen *setup.Setup) ([]byte, error) {
	s, err := c.spokenIn(chosen)
	if err != nil {
		return nil, err
	}
	return s.voice.Sample(ctx, s.catalogue.Translate(voiceSample))
}

// WordList is one that has been saved.
type WordList struct {
	Path    string `json:"path"`
	Warning string `json:"warning"`
}

// SaveWordList checks that words can be learnt from a file, and keeps it in the data folder.
func (c *Controller) SaveWordList(name string, data []byte) (saved WordList, err error) {
	warn := func(warning string) { saved.Warning = warning }
	if err := speller.CheckVocabulary(filepath.Base(name), data, warn); err != nil {
		return saved, err
	}
	saved.Path, err = c.options.DataDir.SaveWordList(name, data)
	return saved, err
}
