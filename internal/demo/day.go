package demo

import (
	"fmt"
	"strings"
	"sync/atomic"
	"time"

	"fovea/internal/sim"
	"fovea/internal/task"
	"fovea/paradigm"
)

// milestone is something that happened, in seconds from the start of free use.
type milestone struct {
	Seconds float64 `json:"seconds"`
	What    string  `json:"what"`
}

// day leaves the virtual participant alone with the layout home. Only a carer comes, to answer the
// call.
func day(s *stage) (any, string) {
	const patience, patienceACharacter = 5 * time.Minute, 15 * time.Second
	var result struct {
		calibrated
		Milestones []milestone `json:"milestones"`
		Text       string      `json:"text"` // on the screen after the amplifier's return
	}
	result.calibrated = s.calibrate(
		paradigm.Timing{Instruction: 2 * time.Second, Settle: 2 * time.Second, Cycles: 25, Centred: true})
	sentence, start, isOver := s.request.Writing.Dictation, s.session.Clock.Now(), false
	var planned int
	var passed atomic.Int32
	note := func(what func(*sim.Situation) string) sim.Errand {
		planned++
		return sim.Do(func(now *sim.Situation) {
			passed.Add(1)
			m := milestone{(now.Now - start).Seconds(), what(now)}
			result.Milestones = append(result.Milestones, m)
			s.tell("%4.0f s (simulated): %s.", m.Seconds, m.What)
		})
	}
	says := func(what string) sim.Errand { return note(func(*sim.Situation) string { return what }) }
	person, layout := s.session.Virtual, s.session.Layout
	person.Plan(
		sim.Write(sentence), sim.Choose("speak"), note(func(now *sim.Situation) string {
			return fmt.Sprintf("wrote and spoke %q", strings.TrimSpace(now.Speller.Text()))
		}),
		sim.Steer(12*time.Second), note(func(*sim.Situation) string {
			drive := s.session.Arena.Status() // a short cut counts as progress, so it needs its deviation
			return fmt.Sprintf("drove %.0f cm along the track, on average %.1f cm from it", drive.ProgressCm,
				drive.DeviationCm)
		}),
		sim.Choose("call"), says("called for help"), sim.Wait(3*time.Second),
		sim.Do(func(*sim.Situation) { s.session.Bell.Acknowledge() }),
		says("a carer acknowledged the call"),
		sim.Wait(time.Second), sim.Open("rest"), says("began to rest"), sim.Wait(6*time.Second),
		says("set out to wake"), sim.Open(paradigm.FirstPage), says("woke"),
		sim.Open("write"), sim.Do(func(now *sim.Situation) { person.Unplug(now.Now + 8*time.Second) }),
		says("lost the amplifier"), sim.Until(func(now *sim.Situation) bool {
			return now.IsFlickering && layout.PageAt(now.Page).Role == paradigm.Resting
		}),
		says("got it back, in rest"), sim.Open("write"), note(func(now *sim.Situation) string {
			result.Text, isOver = strings.TrimSpace(now.Speller.Text()), true
			return fmt.Sprintf("woke, and found %q still there", result.Text)
		}),
		sim.Wait(time.Second),
	)
	s.request.Writing.Dictation = ""
	s.request.Progress = func() float64 {
		const charactersAMilestone = 4 // take about as long
		writing := float64(len(sentence)) / charactersAMilestone
		done := writing*task.WrittenShare(s.session, sentence) + float64(passed.Load())
		return done / (writing + float64(planned))
	}
	limit := patience + time.Duration(len(sentence))*patienceACharacter
	if _, isWhole := s.run(paradigm.Free, limit); isWhole && !isOver {
		s.err = fmt.Errorf("the virtual participant did not get through its day in %v: choose a stronger "+
			"one with --source", limit)
	}
	return result, "It wrote, drove, called and rested by itself."
}
