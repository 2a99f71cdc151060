package voice

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"

	"fovea/internal/language"
)

// Voice is one that is installed.
type Voice struct {
	// ID is the synthesiser's name, a colon and its own name for the voice, as in "espeak-ng:gmw/de".
	ID   string `json:"id"`
	Name string `json:"name"`

	language string   // in lower case
	others   []string // that it also serves
	rank     int      // among its synthesiser's for a language, from 0
	engine   engine
	name     string // the synthesiser's own, or empty for its default
}

// engine is a synthesiser.
type engine interface {
	// voices returns none if it cannot tell.
	voices(ctx context.Context, base string) []Voice
	// open returns at once.
	open(v Voice) output
}

// output is a voice in use.
type output interface {
	speak(ctx context.Context, text string, volume float64) error
	// render returns the speech as a WAV file.
	render(ctx context.Context, text string) ([]byte, error)
	close()
}

// Choice is how a participant is to sound.
type Choice struct {
	// Language is a BCP 47 tag. With none, the system's synthesisers use their default voices.
	Language string
	// ID is that of the voice to try first, or empty.
	ID string
	// Folder holds Piper's voices.
	Folder string

	listed map[string][]Voice // by synthesiser; nil unless it remembers
}

// Remembering returns a copy that asks each synthesiser for its voices only once, since
// speech-dispatcher lists thousands. One goroutine at a time uses it.
func (c Choice) Remembering() Choice {
	c.listed = map[string][]Voice{}
	return c
}

// engines returns those that are installed, the best first, and how to get one.
func (c Choice) engines() (found []engine, remedy string) {
	if path, err := exec.LookPath("piper"); err == nil && c.Folder != "" {
		found = append(found, piper{path, c.Folder})
	}
	known, remedy := synthesisers(runtime.GOOS)
	for _, s := range known {
		if path, err := exec.LookPath(s.program); err == nil {
			s.path = path
			found = append(found, s)
		}
	}
	return found, remedy
}

// voicesOf returns an engine's for the language, those of its region first.
func (c Choice) voicesOf(ctx context.Context, e engine) []Voice {
	base, tag := language.Base(c.Language), strings.ToLower(c.Language)
	s, _ := e.(synthesiser) // Piper is the one with no name
	all, isListed := c.listed[s.name]
	if !isListed {
		all = e.voices(ctx, base)
	}
	if c.listed != nil {
		c.listed[s.name] = all
	}
	found := slices.DeleteFunc(slices.Clone(all), func(v Voice) bool {
		return language.Base(v.language) != base && !slices.Contains(v.others, base)
	})
	distance := func(v Voice) int {
		if tag != base && (v.language == tag || slices.Contains(v.others, tag)) {
			return -1
		}
		return v.rank
	}
	slices.SortStableFunc(found, func(a, b Voice) int { return cmp.Compare(distance(a), distance(b)) })
	return found
}

// Installed returns the voices for the language, the best first.
func (c Choice) Installed(ctx context.Context) (all []Voice) {
	engines, _ := c.engines()
	for _, e := range engines {
		all = append(all, c.voicesOf(ctx, e)...)
	}
	return all
}

// InOrder returns the voices to try: the chosen one, and then each synthesiser's best. A voice of
// another language is never among them, since nobody would understand it.
func (c Choice) InOrder(ctx context.Context) (order []Voice, _ error) {
	engines, remedy := c.engines()
	for _, e := range engines {
		var own []Voice
		s, isSystems := e.(synthesiser)
		if !isSystems || c.Language != "" || strings.HasPrefix(c.ID, s.name+":") {
			own = c.voicesOf(ctx, e)
		}
		chosen := slices.IndexFunc(own, func(v Voice) bool { return v.ID == c.ID })
		if chosen >= 0 {
			order = slices.Insert(order, 0, own[chosen])
		}
		if isSystems && (c.Language == "" || s.hasDefaults && len(own) > 0) {
			order = append(order,
				Voice{Name: s.name + ": its default voice", language: c.Language, engine: s})
		} else if len(own) > 0 && chosen != 0 {
			order = append(order, own[0])
		}
	}
	switch {
	case len(order) > 0:
		return order, nil
	case len(engines) == 0 || c.Language == "":
		return nil, errors.New("no voice was found: " + remedy)
	}
	return nil, fmt.Errorf("no installed voice speaks %s: add one to the system, or install Piper and "+
		"put one of its voices in %s", language.InEnglish(c.Language), c.Folder)
}

// Check returns the voice that will speak, and why that is none or not the chosen one.
func (c Choice) Check(ctx context.Context) (Voice, error) {
	order, err := c.InOrder(ctx)
	if err != nil {
		return Voice{}, err
	}
	if c.ID != "" && order[0].ID != c.ID {
		var ids []string
		for _, v := range c.Installed(ctx) {
			ids = append(ids, v.ID)
		}
		return order[0], fmt.Errorf("the voice %.80q is not installed for %s, so another speaks: choose "+
			"among %s", c.ID, language.InEnglish(c.Language), strings.Join(ids[:min(len(ids), 10)], ", "))
	}
	return order[0], nil
}

// ReadsKanji is false for a voice that says "Chinese letter" for each.
func (v Voice) ReadsKanji() bool { return !strings.HasPrefix(v.ID, "espeak") }

// Try speaks a sentence, and returns when it has been spoken. It fails if the first voice does, unless
// that is only one of the system's defaults.
func (c Choice) Try(ctx context.Context, text string) error {
	var fellBack error
	s, err := NewSpeaker(c, func(failure error) { fellBack = failure })
	if err != nil {
		return err
	}
	defer s.Close()
	outcome := make(chan error, 1)
	s.Say(text, func(err error) { outcome <- err })
	select {
	case err := <-outcome:
		return cmp.Or(err, fellBack)
	case <-ctx.Done():
		return errors.New("the voice did not finish its sentence: " + soundRemedy)
	}
}

// Sample returns a sentence in the first voice, as a WAV file.
func (c Choice) Sample(ctx context.Context, text string) ([]byte, error) {
	order, err := c.InOrder(ctx)
	if err != nil {
		return nil, err
	}
	out := order[0].engine.open(order[0])
	defer out.close()
	return out.render(ctx, plain(text))
}
