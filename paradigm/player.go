package paradigm

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Player turns a run into one scene for each vertical blank. The blank's number alone decides the
// bit, so a late frame never delays the code. One goroutine uses it, and it does not allocate.
type Player struct {
	layout       *Layout
	phases       []Phase
	refreshHz    float64
	framesPerBit int64

	phase      int   // -1 before the first scene
	start, end int64 // blanks of the present phase
	latest     int64
	trial      int
	page       int
	scene      Scene
	flasher    flasher
}

// NewPlayer prepares a run for a monitor with this measured refresh rate.
func NewPlayer(layout *Layout, run Run, refreshHz float64) (*Player, error) {
	if err := layout.CheckCodes(); err != nil {
		return nil, err
	}
	framesPerBit, err := layout.FramesPerBit(refreshHz)
	if err != nil {
		return nil, err
	}
	order := &flasher{random: rand.New(rand.NewPCG(run.Seed, 1))}
	if layout.Paradigm == P300 {
		order.order = layout.groups()
	}
	return &Player{
		flasher: *order,
		layout:  layout, phases: slices.Clone(run.Phases),
		refreshHz: refreshHz, framesPerBit: int64(framesPerBit),
		phase: -1, scene: Scene{Levels: make([]float32, layout.MostTargets())},
	}, nil
}

// Scene returns what to show at a blank, or nil when the run is over. The next call overwrites it.
// The feedback is shown if the phase allows it.
func (p *Player) Scene(blank int64, feedback string) *Scene {
	p.reach(blank)
	if p.phase < 0 || blank >= p.end {
		if p.phase+1 == len(p.phases) {
			return nil
		}
		p.begin(p.phase+1, blank)
	}
	phase := &p.phases[p.phase]
	targets := p.layout.PageAt(p.page).Targets
	p.scene = Scene{
		Levels: p.scene.Levels[:len(targets)], Alone: phase.Alone, Cue: phase.Cue, Text: phase.Text,
		Centred: phase.Centred, Page: p.page,
	}
	if phase.Feedback {
		p.scene.Feedback = feedback
	}
	for k := range targets {
		p.scene.Levels[k] = 0
		if target := &targets[k]; phase.Flicker && p.scene.Shows(target.ID) {
			p.scene.Levels[k] = p.level(target, blank-p.start)
		}
	}
	return &p.scene
}

func (p *Player) level(t *Target, frame int64) float32 {
	switch p.layout.Paradigm {
	case SSVEP:
		return t.SineLevel(frame, p.refreshHz)
	case P300:
		if frame%p.framesPerBit < int64(p.layout.FlashFrames) && p.flasher.at(frame/p.framesPerBit).has(t) {
			return 1
		}
		return 0
	}
	return t.Level(int(frame / p.framesPerBit))
}

// TurnTo shows the page at an index from the next scene on, in a new trial.
func (p *Player) TurnTo(page int) {
	p.page = page
	if p.phase >= 0 && p.phases[p.phase].Flicker {
		p.trial++
	}
}

// EndPhase makes the present phase's last scene the one before the next.
func (p *Player) EndPhase() { p.end = p.latest }

// Recue gives another cue to the present phase and the trial that follows it, if one does.
func (p *Player) Recue(id string) {
	if p.phase >= 0 && p.phase+1 < len(p.phases) && p.phases[p.phase+1].Flicker {
		p.phases[p.phase].Cue, p.phases[p.phase+1].Cue = id, id
	}
}

// Shown completes the log's entry for the last scene, of which the caller gives the Time and Blank
// at which it really appeared. The entry shares the scene's levels.
func (p *Player) Shown(frame Frame) Frame {
	p.reach(frame.Blank)
	frame.Levels, frame.Page = p.scene.Levels, p.scene.Page
	if phase := &p.phases[p.phase]; phase.Flicker {
		frame.Trial, frame.Watched = p.trial, phase.Cue
		frame.Bit = float64(frame.Blank-p.start) / float64(p.framesPerBit)
	}
	return frame
}

// Phase returns the phase of the last scene, and before the first the zero Phase.
func (p *Player) Phase() Phase {
	if p.phase < 0 {
		return Phase{}
	}
	return p.phases[p.phase]
}

// Progress returns the share of the run that is done, or 0 for a run without an end.
func (p *Player) Progress() float64 {
	var total, left int64
	for i := range p.phases {
		blanks := p.blanks(&p.phases[i])
		if blanks == 0 || p.phase < 0 {
			return 0
		}
		total += blanks
		if i > p.phase {
			left += blanks
		}
	}
	return 1 - float64(left+max(0, p.end-p.latest-1))/float64(total)
}

// reach gives back the time that a stalled display took, and starts a new trial after it.
func (p *Player) reach(blank int64) {
	lost := blank - p.latest
	if p.phase >= 0 && float64(lost) > MaxHold.Seconds()*p.refreshHz {
		p.end += lost
		if p.phases[p.phase].Flicker {
			p.trial++
		}
	}
	p.latest = max(p.latest, blank)
}

func (p *Player) begin(phase int, blank int64) {
	p.flasher.sequence = -1
	p.phase, p.start, p.end = phase, blank, math.MaxInt64/2
	if blanks := p.blanks(&p.phases[phase]); blanks > 0 {
		p.end = blank + blanks
	}
	if p.phases[phase].Flicker {
		p.trial++
	}
}

func (p *Player) blanks(phase *Phase) int64 {
	if phase.Bits > 0 {
		return int64(phase.Bits) * p.framesPerBit
	}
	if phase.Duration <= 0 {
		return 0
	}
	return max(1, int64(math.Round(phase.Duration.Seconds()*p.refreshHz)))
}
