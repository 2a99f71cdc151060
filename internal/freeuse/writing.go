package freeuse

import (
	"fmt"
	"time"

	"fovea/internal/datadir"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// Writing says how a free run with a speller is done.
type Writing struct {
	// Vocabulary names text files to learn from, besides the participant's own earlier texts.
	Vocabulary []string
	// Unaided turns off the suggestions and the letter prior, and Silent the voice and the soft sounds.
	Unaided, Silent bool
	// NoChime turns off the soft sounds alone.
	NoChime bool
	// Draft is the text to go on from. With none, it is the one in the participant's folder.
	Draft string
	// Dictation is what the virtual participant writes, on an empty line. The run then ends with it.
	Dictation string
}

// writing turns choices into text, and keeps that.
type writing struct {
	session *session.Session
	speller *speller.Speller
	// keyboard holds what has been typed in another program since its cursor last moved. It is not kept.
	keyboard *speller.Speller
	journal  *speller.Journal
	draft    string // as it was last saved
	// react is the virtual participant on a layout with one page, or else nil.
	react func(pressed string) (isDone bool)
}

func newWriting(s *session.Session, how Writing) (w *writing, err error) {
	var vocabulary *speller.Vocabulary
	if !how.Unaided {
		vocabulary = speller.VocabularyOf(s.Layout.Language)
		paths := append(s.DataDir.Texts(s.Participant), how.Vocabulary...)
		if err := speller.LearnFiles(vocabulary, s.Observer.Notice, paths...); err != nil {
			return nil, err
		}
		for _, path := range s.WordLists { // one that has gone must not keep them from writing
			if err := speller.LearnFiles(vocabulary, s.Observer.Notice, path); err != nil {
				s.Observer.Notice(fmt.Sprintf("A word list is left out: %v.", err))
			}
		}
	}
	w = &writing{session: s, speller: speller.New(s.Layout, vocabulary)}
	w.keyboard = speller.NewKeyboard(s.Layout, vocabulary)
	if how.Dictation == "" && s.Layout.Study == "" && s.Layout.Paradigm == paradigm.CVEP {
		w.resume(how.Draft)
	}
	if s.Virtual != nil && len(s.Layout.Pages) == 0 {
		w.react, err = s.Virtual.Write(w.speller, how.Dictation, !how.Unaided)
	}
	return w, err
}

func (w *writing) resume(draft string) {
	var err error
	if draft == "" {
		draft, err = w.session.DataDir.Draft(w.session.Participant)
	}
	if err != nil {
		w.session.Observer.Notice(fmt.Sprintf("The participant's last text is not shown again: %v.", err))
	}
	w.speller.Resume(draft)
	w.draft = w.speller.Draft()
}

func (w *writing) open(p *pipeline.Pipeline) (err error) {
	w.journal, err = speller.OpenJournal(datadir.TextOf(p.Path))
	return err
}

// noteUndo keeps the decoder from learning a choice that a key takes back.
func (*writing) noteUndo(p *pipeline.Pipeline, t *paradigm.Target) {
	if t.Key == paradigm.Backspace || t.Key == paradigm.Undo {
		at := p.Decoder.Reached()
		p.Decoder.Undo(at)
		p.AddEvent(at, record.UndoEvent, t.ID)
	}
}

// loseCursor follows whatever may have moved the other program's, after which the keyboard's own text
// would delete the wrong letters. w may be nil.
func (w *writing) loseCursor() {
	if w != nil && w.keyboard.Text() != "" {
		w.keyboard.Resume("")
	}
}

// speller returns that of the present page, which must write.
func (u *Use) speller() *speller.Speller {
	if speller.IsKeyboard(u.layout, u.page()) {
		return u.writing.keyboard
	}
	return u.writing.speller
}

// press returns what the k-th target of a page that writes says, and what else it does.
func (u *Use) press(k int, at time.Duration) (say string, does paradigm.Function) {
	t, s := &u.page().Targets[k], u.speller()
	if s.SaysPhrase(k) {
		does = t.Does
	}
	before, whole := s.Before(), s.Text()
	say = s.Press(t.ID)
	u.retype(t, before, s.Before(), whole == s.Text())
	if s == u.writing.speller {
		u.writing.save(u.pipeline, at)
	}
	return say, does
}

func (w *writing) save(p *pipeline.Pipeline, at time.Duration) {
	err := w.journal.Save(w.speller.Written())
	if draft := w.speller.Draft(); err == nil && draft != w.draft {
		w.draft, err = draft, w.session.DataDir.SaveDraft(w.session.Participant, draft)
	}
	if err != nil {
		p.Alarm(at, fmt.Sprintf("The text is only in the recording: %v.", err))
	}
}

func (w *writing) close(p *pipeline.Pipeline) {
	if text := w.speller.Written(); text != "" {
		p.Events.Add(record.TextEvent, text)
	}
}

// dictate follows each decision.
func (u *Use) dictate(pressed string) {
	if u.writing != nil && u.writing.react != nil && u.writing.react(pressed) {
		u.isOver.Store(true)
	}
}
