package task

import (
	"encoding/json"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/datadir"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// Writing says how a free run with a speller's layout is done.
type Writing struct {
	// Vocabulary names text files to learn from, besides the participant's own earlier texts.
	Vocabulary []string
	// Unaided turns off the suggestions and the letter prior, and Silent the voice.
	Unaided, Silent bool
	// Dictation is what the virtual participant writes. The run then ends with it.
	Dictation string
}

// spelling turns a free run's commands into text.
type spelling struct {
	session  *session.Session
	pipeline *pipeline.Pipeline
	speller  *speller.Speller
	journal  *speller.Journal
	voice    *speller.Voice // nil for none
	noVoice  error          // why there is none, unless the operator chose so
	react    func(pressed string) (isDone bool)
	isDone   atomic.Bool
}

func addSpeller(s *session.Session, run *session.Run, how Writing) (err error) {
	var vocabulary *speller.Vocabulary
	if !how.Unaided {
		vocabulary = speller.NewVocabulary()
		paths := append(s.DataDir.Texts(s.Participant), how.Vocabulary...)
		if err := speller.LearnFiles(vocabulary, s.Observer.Notice, paths...); err != nil {
			return err
		}
	}
	w := &spelling{session: s, speller: speller.New(s.Layout, vocabulary)}
	begin := func(p *pipeline.Pipeline) error { return w.begin(p, how.Silent) }
	run.Follower = pipeline.Follower{Begin: begin, Decided: w.decided, End: w.end}
	run.Ends = func(paradigm.Phase) bool { return w.isDone.Load() }
	instruct(run, "Writing\nLook at a key until it gets a border. Look at the text to rest.")
	w.react, err = s.Watcher.Write(w.speller, how.Dictation, !how.Unaided)
	return err
}

func (w *spelling) begin(p *pipeline.Pipeline, isSilent bool) (err error) {
	if w.journal, err = speller.OpenJournal(datadir.TextOf(p.Path)); err != nil {
		return err
	}
	if !isSilent {
		if w.voice, w.noVoice = speller.NewVoice(); w.noVoice != nil {
			p.Events.Notice("The speller is silent, since " + w.noVoice.Error() + ".")
		}
	}
	w.pipeline = p
	w.show("")
	return nil
}

func (w *spelling) decided(d decode.Decision) {
	p := w.pipeline
	if k, isKey := p.Layout.Find(d.Target); isKey {
		if key := p.Layout.Targets[k].Key; key == paradigm.Backspace || key == paradigm.Undo {
			at := p.Decoder.Reached()
			p.Decoder.Undo(at)
			p.AddEvent(at, record.UndoEvent, d.Target)
		}
		if say := w.speller.Press(d.Target); say != "" {
			w.say(d.Time, say)
		}
		if err := w.journal.Save(w.speller.Text()); err != nil {
			p.Alarm(d.Time, fmt.Sprintf("The text is only in the recording: %v.", err))
		}
	}
	w.show(d.Target)
}

// say records a text as said only once it has been spoken, unless the operator chose silence.
func (w *spelling) say(at time.Duration, text string) {
	p := w.pipeline
	done := func(err error) {
		if err == nil {
			p.AddEvent(at, record.SaidEvent, text)
			return
		}
		p.AddEvent(at, record.UnsaidEvent, text)
		// The diagnostic log leaves out what stands between curly quotes.
		if errors.Is(err, speller.ErrCutOff) {
			p.Events.Notice(fmt.Sprintf("The run ended before “%s” was spoken.", text))
		} else {
			p.Alarm(at, fmt.Sprintf("The voice could not speak “%s” for the participant: %v.", text, err))
		}
	}
	if w.voice == nil {
		done(w.noVoice)
	} else {
		w.voice.Say(text, done)
	}
}

// show passes the speller's state to the decoder, the screen and the virtual participant.
func (w *spelling) show(pressed string) {
	if p := w.pipeline; pressed != paradigm.Idle {
		at, priors := p.Decoder.Reached(), w.speller.Priors()
		if text, err := json.Marshal(priors); err == nil && p.Decoder.SetPriors(at, priors) == nil {
			p.AddEvent(at, record.PriorsEvent, string(text))
		}
		w.session.Display.Writing.Store(w.speller.Writing())
	}
	w.isDone.Store(w.react(pressed))
}

func (w *spelling) end(error) {
	if text := w.speller.Text(); text != "" {
		w.session.Events.Add(record.TextEvent, text)
	}
	if w.voice != nil {
		w.voice.Close()
	}
}
