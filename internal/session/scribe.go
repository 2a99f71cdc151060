package session

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/record"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// The time that the virtual participant takes to see what was typed, and to read the suggestions.
const checkingTime, readingTime = 300 * time.Millisecond, 400 * time.Millisecond

// practiceText is what the virtual participant writes when it is given no dictation.
const practiceText = "hello from the virtual participant"

// Writing says how a free run with a speller's layout is done.
type Writing struct {
	// Vocabulary names text files to learn from, besides the participant's own earlier texts.
	Vocabulary []string
	// Unaided turns off the suggestions and the letter prior.
	Unaided bool
	// Silent turns off the voice.
	Silent bool
	// Dictation is what the virtual participant writes. The run then ends with it.
	Dictation string
}

// scribe turns a free run's commands into text. It runs on the decoder's goroutine, so each new prior
// is in place before the next sample.
type scribe struct {
	*Session
	speller *speller.Speller
	journal *speller.Journal
	voice   *speller.Voice  // nil for none
	typist  *speller.Typist // nil but for the virtual participant
	isDone  atomic.Bool
}

const textSuffix = ".txt"

func (s *Session) newScribe() (w *scribe, err error) {
	w = &scribe{Session: s}
	var vocabulary *speller.Vocabulary
	if !s.Writing.Unaided {
		vocabulary = speller.NewVocabulary()
		paths := s.Writing.Vocabulary
		if s.Participant != "" { // without a code they may be anybody's
			paths = append(earlierTexts(record.Folder(s.DataDir, s.Participant)), paths...)
		}
		if err := speller.LearnFiles(vocabulary, paths...); err != nil {
			return nil, err
		}
	}
	w.speller = speller.New(s.Layout, vocabulary)
	text := s.Writing.Dictation
	if _, canType := s.Layout.Spell(practiceText); text == "" && canType {
		text = practiceText
	}
	if s.virtual != nil && text != "" {
		if w.typist, err = speller.NewTypist(s.Layout, text); err != nil {
			return nil, err
		}
	}
	if !s.Writing.Silent && !s.isSimulated() {
		if w.voice, err = speller.NewVoice(); err != nil {
			s.notice("The speller is silent, since " + err.Error() + ".")
		}
	}
	return w, nil
}

// earlierTexts matches names alone, for the folder's path may hold a pattern's characters.
func earlierTexts(folder string) (paths []string) {
	names, _ := fs.Glob(os.DirFS(folder), "*_free*"+textSuffix) // the pattern is well formed
	for _, name := range names {
		paths = append(paths, filepath.Join(folder, name))
	}
	return paths
}

func (w *scribe) begin(p *pipeline, recording string) (err error) {
	w.journal, err = speller.OpenJournal(strings.TrimSuffix(recording, ".xdf") + textSuffix)
	if err == nil {
		w.show(p, "")
	}
	return err
}

func (w *scribe) decided(p *pipeline, d decode.Decision) {
	if d.Target != paradigm.Idle {
		if w.takesBack(d.Target) {
			at := p.decoder.Reached()
			p.decoder.Undo(at)
			p.writer.AddEvent(record.Event{Time: at, Kind: record.UndoEvent, Text: d.Target})
		}
		if say := w.speller.Press(d.Target); say != "" {
			p.writer.AddEvent(record.Event{Time: d.Time, Kind: record.SaidEvent, Text: say})
			if w.voice != nil {
				w.voice.Say(say)
			}
		}
		if err := w.journal.Save(w.speller.Text()); err != nil {
			p.alarm(d.Time, fmt.Sprintf("The text is only in the recording: %v.", err))
		}
	}
	w.show(p, d.Target)
}

func (w *scribe) takesBack(id string) bool {
	k, found := w.Layout.Find(id)
	keys := w.Layout.Targets
	return found && (keys[k].Key == paradigm.Backspace || keys[k].Key == paradigm.Undo)
}

// show passes the speller's state to the decoder, the screen and the virtual participant.
func (w *scribe) show(p *pipeline, pressed string) {
	if pressed != paradigm.Idle {
		at, priors := p.decoder.Reached(), w.speller.Priors()
		if text, err := json.Marshal(priors); err == nil && p.decoder.SetPriors(at, priors) == nil {
			p.writer.AddEvent(record.Event{Time: at, Kind: record.PriorsEvent, Text: string(text)})
		}
		w.writing.Store(w.speller.Writing())
	}
	if w.typist == nil {
		return
	}
	next, isDone := w.typist.Next(w.speller)
	if w.isDone.Store(isDone && w.Writing.Dictation != ""); isDone || next == pressed {
		next = paradigm.Idle // to press a key again, it must look away first
	}
	delay := checkingTime
	if !w.Writing.Unaided {
		delay += readingTime
	}
	w.virtual.intend(next, w.Clock.Now()+delay)
}

func (w *scribe) end(p *pipeline) {
	if text := w.speller.Text(); text != "" {
		p.writer.AddEvent(record.Event{Time: w.Clock.Now(), Kind: record.TextEvent, Text: text})
	}
	if w.voice != nil {
		w.voice.Close()
	}
}

// Written returns what the speller shows, or showed at the end of the last run, and else nil. Any
// goroutine may call it.
func (s *Session) Written() *paradigm.Writing { return s.writing.Load() }
