package freeuse

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sound"
	"fovea/internal/voice"
	"fovea/paradigm"
)

// speech is the participant's voice, and the sound that confirms a choice.
type speech struct {
	isSilent bool
	hasChime bool
	pipeline *pipeline.Pipeline
	voice    *voice.Speaker // nil for none
	noVoice  error          // why there is none, unless the operator chose so

	ctx       context.Context
	cancel    context.CancelFunc
	chimes    sync.WaitGroup
	isChiming atomic.Bool
}

// Speaks reports whether a page has any use for a voice.
func Speaks(page *paradigm.Layout) bool {
	return page.Writes() ||
		slices.ContainsFunc(page.Targets, func(t paradigm.Target) bool { return t.Phrase != "" })
}

func (s *speech) open(of *session.Session, p *pipeline.Pipeline) {
	s.pipeline = p
	s.ctx, s.cancel = context.WithCancel(context.Background())
	if s.isSilent || !of.Layout.AnyPage(Speaks) {
		return
	}
	choice := voice.Choice{Language: of.Layout.Language, ID: of.Voice, Folder: of.DataDir.Voices()}
	fellBack := func(why error) { p.Events.Notice(fmt.Sprintf("The voice %v.", why)) }
	if s.voice, s.noVoice = voice.NewSpeaker(choice, fellBack); s.noVoice != nil {
		p.Events.Notice("The speller is silent, since " + s.noVoice.Error() + ".")
	}
}

// say records a text as said only once it has been spoken, unless the operator chose silence.
func (s *speech) say(text string, volume float64, at time.Duration) {
	p := s.pipeline
	done := func(err error) {
		if err == nil {
			p.AddEvent(at, record.SaidEvent, text)
			return
		}
		p.AddEvent(at, record.UnsaidEvent, text)
		if errors.Is(err, voice.ErrCutOff) {
			p.Events.Notice(fmt.Sprintf("The run ended before %s was spoken.", quoted(text)))
		} else {
			p.Alarm(at, fmt.Sprintf("The voice could not speak %s for the participant: %v.", quoted(text),
				err))
		}
	}
	if s.voice == nil {
		done(s.noVoice)
		return
	}
	s.voice.Volume = volume
	s.voice.Say(text, done)
}

// chime does not wait. Its failure is not told, for the mark says the same and the voice tells of its
// own.
func (s *speech) chime(volume float64) {
	if !s.hasChime || s.isChiming.Swap(true) {
		return
	}
	s.chimes.Go(func() {
		defer s.isChiming.Store(false)
		_ = sound.Play(s.ctx, sound.Choice, volume)
	})
}

func (s *speech) close() {
	if s.voice != nil {
		s.voice.Close()
	}
	if s.cancel != nil {
		s.cancel()
	}
	s.chimes.Wait()
}
