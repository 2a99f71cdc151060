package pipeline

import (
	"fmt"
	"slices"
	"strconv"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/record"
	"fovea/paradigm"
)

func (p *Pipeline) decode(next *analysis.Item) {
	if p.Follower.Item != nil {
		p.Follower.Item(next)
	}
	if p.Decoder == nil {
		return
	}
	if next.IsBlock() && !p.hasStarted {
		p.hasStarted, p.start = true, next.Block.Times[0]
	}
	p.followOperator()
	p.publish(next.Decode(p.Decoder))
	if next.IsBlock() {
		p.noteEvidence()
	}
	if p.Gate != nil && next.IsBlock() {
		p.followLearning()
	}
	p.news.Follow(p.Decoder.Health(), p.noticeNow, p.alarmNow)
	if now := p.Decoder.LeftOut(); !slices.Equal(now, p.leftOut) {
		p.leftOut = now
		p.Alarm(p.Decoder.Reached(), analysis.DescribeLeftOut(now))
	}
	if now := p.Decoder.Alignment(); now.Lost != p.isUnaligned {
		p.isUnaligned = now.Lost
		text := "The %s channel follows the screen again."
		if now.Lost {
			text = "The %s channel does not follow the screen, so the last delay holds: check its wiring."
		}
		p.Alarm(p.Decoder.Reached(), fmt.Sprintf(text, now.By))
	}
}

func (p *Pipeline) alarmNow(text string) { p.Alarm(p.Decoder.Reached(), text) }

func (p *Pipeline) noticeNow(text string) {
	p.AddEvent(p.Decoder.Reached(), record.NoticeEvent, text)
	p.Events.tell(p.Events.Observer.Notice, text)
}

// followOperator notes exactly where a new setting begins, so that the run repeats.
func (p *Pipeline) followOperator() {
	at, wanted := p.Decoder.Reached(), p.Rule()
	rate := wanted.FalseCommandsAnHour
	if rate != p.rule.FalseCommandsAnHour && p.Decoder.SetFalseCommands(at, rate) == nil {
		p.AddEvent(at, record.RateEvent, fmt.Sprint(rate))
	}
	if wanted.Adapt != p.rule.Adapt {
		p.Decoder.SetAdapting(at, wanted.Adapt)
		p.AddEvent(at, record.AdaptEvent, strconv.FormatBool(wanted.Adapt))
	}
	p.rule = wanted
}

func (p *Pipeline) publish(decisions []decode.Decision) {
	if p.Gate != nil { // the command comes first, for the disk or the observer may be slow
		p.Gate.Advance(p.Decoder.Reached()-p.Offset, p.Decoder.Page(), decisions)
	}
	for _, d := range decisions {
		p.writer.AddDecision(record.Decision(d))
		p.noteDecision(d)
		if p.Follower.Decided != nil {
			p.Follower.Decided(d)
		}
		if p.Gate == nil {
			continue
		}
		d.Time -= p.start
		if err := p.Events.Observer.Decided(d); err != nil {
			p.Fail(err)
		}
	}
}

// followLearning renews the status. It tells when a decoder with no model has become sure, and when
// adaptation was undone.
func (p *Pipeline) followLearning() {
	at, adaptation := p.Decoder.Reached(), p.Decoder.Adaptation()
	announce := func(kind, text string) {
		p.AddEvent(at, kind, text)
		p.Events.tell(p.Events.Observer.Notice, text)
	}
	isLearning := p.status.Learning && p.Decoder.Model() == nil
	if isLearning != p.status.Learning {
		announce(record.LearntEvent, fmt.Sprintf(
			"The response has been learnt, %.0f s into the run. Commands begin.", (at-p.start).Seconds()))
	}
	if adaptation.Fallbacks > p.status.Adaptation.Fallbacks {
		announce(record.FallbackEvent, "Adapting made the decoder worse, so it has gone back to the model "+
			"that it began with. If this happens again, check the electrodes and calibrate.")
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.status.Learning, p.status.Adaptation = isLearning, adaptation
}

func (p *Pipeline) noteEvidence() {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.status.Evidence, p.status.Page = p.Decoder.AppendEvidence(p.status.Evidence[:0]), p.Decoder.Page()
}

func (p *Pipeline) noteDecision(d decode.Decision) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if d.Target == paradigm.Idle {
		p.status.Latest.Stands = false
		return
	}
	p.status.Latest = Command{Target: d.Target, Page: p.Decoder.Page(), Stands: true}
	p.status.Commands++
}
