package voice

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
)

const maxWaiting = 4 // sentences; the oldest gives way

// ErrCutOff is the outcome of a text that was still to be spoken when the speaker was closed.
var ErrCutOff = errors.New("the run ended first")

// Speaker says texts, one after another. One goroutine at a time uses it.
type Speaker struct {
	// Volume is that of the next texts, up to 1.
	Volume float64

	choice   Choice
	fellBack func(error)
	waiting  chan utterance
	stop     context.CancelFunc
	stopped  chan struct{}
}

type utterance struct {
	text   string
	volume float64
	done   func(error)
}

// inUse is a voice that a speaker may try.
type inUse struct {
	Voice
	output output // nil until it is needed
}

func (v *inUse) open() output {
	if v.output == nil {
		v.output = v.engine.open(v.Voice)
	}
	return v.output
}

func (v *inUse) close() {
	if v.output != nil {
		v.output.close()
	}
	v.output = nil
}

// NewSpeaker returns at once, and gets the first voice ready meanwhile. If Piper or the chosen voice
// fails and another speaks instead, fellBack is told why, from any goroutine. The caller must close it.
func NewSpeaker(c Choice, fellBack func(error)) (*Speaker, error) {
	if engines, remedy := c.engines(); len(engines) == 0 {
		return nil, errors.New("no voice was found: " + remedy)
	}
	c.listed = nil
	ctx, stop := context.WithCancel(context.Background())
	s := &Speaker{
		Volume: 1, choice: c, fellBack: fellBack, stop: stop,
		waiting: make(chan utterance, maxWaiting), stopped: make(chan struct{}),
	}
	go s.run(ctx)
	return s, nil
}

// plain leaves out what synthesisers take for commands: control characters, [[...]] and <...>.
func plain(text string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune("[]<>", r) {
			return ' '
		}
		return r
	}, text))
}

// Say returns at once, and has the text spoken after what was said before. Unless the speaker is
// closed already, done is called once, from any goroutine, with nil or why the text was not spoken.
func (s *Speaker) Say(text string, done func(error)) {
	for {
		select {
		case s.waiting <- utterance{plain(text), s.Volume, done}:
			return
		default:
		}
		select {
		case oldest := <-s.waiting:
			oldest.done(errors.New("too many sentences were waiting"))
		default:
		}
	}
}

// Close ends the synthesiser. When it returns, every text has had its outcome.
func (s *Speaker) Close() {
	s.stop()
	<-s.stopped
	for range len(s.waiting) {
		(<-s.waiting).done(ErrCutOff)
	}
}

func (s *Speaker) run(ctx context.Context) {
	defer close(s.stopped)
	var voices []*inUse
	defer func() {
		for _, v := range voices {
			v.close()
		}
	}()
	// A synthesiser that had no voice to list may have one later, once its server is up.
	find := func() error {
		order, err := s.choice.InOrder(ctx)
		for _, v := range order {
			voices = append(voices, &inUse{Voice: v})
		}
		return err
	}
	if find() == nil {
		voices[0].open()
	}
	for {
		select {
		case <-ctx.Done():
			return
		case next := <-s.waiting:
			var err error
			if len(voices) == 0 {
				err = find()
			}
			if err == nil {
				err = s.speak(ctx, voices, next)
			}
			if err != nil && ctx.Err() != nil {
				err = ErrCutOff
			}
			next.done(err)
		}
	}
}

// speak tries each voice in turn, since a synthesiser may be installed and yet have no server. If Piper
// or the chosen voice has failed, the one that spoke goes first from then on: each try costs time.
func (s *Speaker) speak(ctx context.Context, voices []*inUse, u utterance) (err error) {
	var preferred error
	for k, v := range voices {
		err = v.open().speak(ctx, u.text, u.volume)
		switch _, isPiper := v.engine.(piper); {
		case err == nil && preferred != nil:
			s.fellBack(fmt.Errorf("“%s” spoke in place of %w", v.Name, preferred))
			copy(voices, slices.Concat(voices[k:], voices[:k]))
			return nil
		case err == nil || ctx.Err() != nil:
			return err
		case errors.Is(err, errUnspeakable):
			continue
		case preferred == nil && (isPiper || v.ID == s.choice.ID && v.ID != ""):
			preferred = fmt.Errorf("“%s”, since %w", v.Name, err)
		}
		v.close()
	}
	return err
}
