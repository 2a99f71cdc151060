package session

import (
	"fmt"
	"slices"
	"strconv"
	"sync/atomic"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/paradigm"
)

// pipeline records and decodes one run. One goroutine may record while another decodes.
type pipeline struct {
	writer   *record.Writer
	decoder  *decode.Decoder // nil when nothing is decoded
	observer Observer
	gate     *gate // nil unless the run's commands count
	fail     func(error)
	follower follower          // may be nil
	examiner *examiner         // may be nil
	notice   func(text string) // does not wait
	board    *board
	// rule is the decoder's, and wantedRule gives the operator's.
	rule       decode.Rule
	wantedRule func() decode.Rule
	// offset turns the session's time into the recording's. It is 0 but in a replay.
	offset time.Duration

	recorded atomic.Int64 // the time of the last sample

	hasStarted  bool
	start       time.Duration
	leftOut     []decode.LeftOut
	isUnaligned bool
	isLearning  bool
	adaptation  decode.Adaptation
}

func (p *pipeline) record(next *offline.Item) {
	if !next.IsBlock() {
		p.writer.AddFrame(next.Frame)
		return
	}
	p.writer.AddBlock(next.Block)
	p.recorded.Store(int64(next.Block.Times[len(next.Block.Times)-1]))
}

func (p *pipeline) decode(next *offline.Item) {
	if p.examiner != nil {
		p.examiner.add(next)
	}
	if p.decoder == nil {
		return
	}
	if next.IsBlock() && !p.hasStarted {
		p.hasStarted, p.start = true, next.Block.Times[0]
	}
	p.followOperator()
	if p.publish(next.Decode(p.decoder)); p.gate != nil && next.IsBlock() {
		p.board.postEvidence(p.decoder.AppendEvidence)
		p.followLearning()
	}
	if now := p.decoder.LeftOut(); !slices.Equal(now, p.leftOut) {
		p.leftOut = now
		p.alarm(p.decoder.Reached(), DescribeLeftOut(now))
	}
	if now := p.decoder.Alignment(); now.Lost != p.isUnaligned {
		text := "The %s channel follows the screen again."
		if p.isUnaligned = now.Lost; now.Lost {
			text = "The %s channel does not follow the screen, so the last delay holds: check its wiring."
		}
		p.alarm(p.decoder.Reached(), fmt.Sprintf(text, now.By))
	}
}

// followOperator notes exactly where a new setting begins, so that the run repeats.
func (p *pipeline) followOperator() {
	at, wanted := p.decoder.Reached(), p.wantedRule()
	if rate := wanted.FalseCommandsAnHour; rate != p.rule.FalseCommandsAnHour &&
		p.decoder.SetFalseCommands(at, rate) == nil {
		p.writer.AddEvent(record.Event{Time: at, Kind: record.RateEvent, Text: fmt.Sprint(rate)})
	}
	if on := wanted.Adapt; on != p.rule.Adapt {
		p.decoder.SetAdapting(at, on)
		p.writer.AddEvent(record.Event{Time: at, Kind: record.AdaptEvent, Text: strconv.FormatBool(on)})
	}
	p.rule = wanted
}

func (p *pipeline) publish(decisions []decode.Decision) {
	if p.gate != nil {
		// The command comes first, for the disk or the observer may be slow.
		if len(decisions) > 0 {
			p.gate.set(decisions[len(decisions)-1])
		}
		if p.gate.reached.Store(int64(p.decoder.Reached() - p.offset)); len(decisions) > 0 {
			p.gate.wakeWatchers()
		}
	}
	for _, d := range decisions {
		if p.writer.AddDecision(record.Decision(d)); p.follower != nil {
			p.follower.decided(p, d)
		}
		if d.Time -= p.start; p.gate != nil {
			if err := p.observer.Decided(d); err != nil {
				p.fail(err)
			}
		}
	}
}

func (p *pipeline) alarm(at time.Duration, text string) {
	p.writer.AddEvent(record.Event{Time: at, Kind: record.AlarmEvent, Text: text})
	p.observer.Alarm(text)
}

// supervise is called a few times a second. A run that is not being recorded must not go on.
func (p *pipeline) supervise(work string, progress float64) {
	if err := p.writer.Err(); err != nil {
		p.fail(fmt.Errorf("the run was stopped because recording failed: %w", err))
	}
	if progress > 0 {
		p.observer.Progress(work, progress)
	}
}

// finish is called once nothing more is being recorded or decoded.
func (p *pipeline) finish() error {
	if p.decoder != nil {
		p.publish(p.decoder.Flush())
	}
	if p.gate != nil {
		p.gate.set(decode.Decision{Target: paradigm.Idle})
	}
	if p.follower != nil {
		p.follower.end(p)
	}
	return p.writer.Close()
}

// inline returns the sink for simulated time, which takes each frame and the samples up to it
// straight through the pipeline.
func (s *Session) inline(p *pipeline, work string) sink {
	const superviseEvery = 15
	s.virtual.Poll(s.Clock.Now()) // what came before the run
	return func(frame paradigm.Frame, progress float64) {
		next := offline.Item{Frame: frame}
		p.record(&next)
		p.decode(&next)
		if block, isDue := s.virtual.Poll(s.Clock.Now()); isDue {
			next = offline.Item{Block: block}
			p.record(&next)
			p.decode(&next)
			s.gate.rateSource(s.signal.add(block))
		}
		if frame.Blank%superviseEvery == 0 {
			p.supervise(work, progress)
		}
	}
}
