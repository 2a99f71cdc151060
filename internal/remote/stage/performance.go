package stage

import (
	"fmt"
	"time"

	"fovea/internal/blank"
	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

// performance plays one layout. The network prepares it, and then the render thread owns it.
type performance struct {
	id         int
	layout     *paradigm.Layout
	isAccepted bool
	sequencer  *paradigm.Sequencer

	rated              paradigm.Viewing
	tooStrong, tooFast error
	checkedHz          float64

	state   wire.State
	player  *paradigm.Player // nil while the targets are still
	scene   paradigm.Scene
	isDrawn bool
	last    paradigm.Frame
	// played is the trial in the last frame, or -1 when one still frame is owed. That frame keeps two
	// starts of a trial apart in the log, and takes the cost of drawing a new layout.
	played int
}

func newPerformance(request wire.Layout, viewing paradigm.Viewing) (*performance, error) {
	layout, err := paradigm.ParseLayout([]byte(request.XML))
	if err != nil {
		return nil, err
	}
	if err := layout.CheckCodes(); err != nil {
		return nil, err
	}
	p := &performance{
		id: request.ID, layout: layout, isAccepted: request.AcceptFlicker, played: -1,
		sequencer: paradigm.NewSequencer(layout),
		scene:     paradigm.Scene{Levels: make([]float32, len(layout.Targets))},
	}
	p.rate(viewing)
	return p, p.tooStrong
}

// rate rates the layout again whenever the view has changed.
func (p *performance) rate(viewing paradigm.Viewing) {
	if p.isAccepted || viewing == p.rated {
		return
	}
	p.rated, p.tooStrong = viewing, nil
	if rating := p.layout.Rate(viewing); rating.Exceeds() {
		p.tooStrong = fmt.Errorf("in the host's view the layout is %v. Flicker can trigger seizures: use "+
			"smaller, fainter or more widely spaced targets, or have the operator accept the flicker", rating)
	}
}

func (p *performance) refusal() error {
	if p.tooStrong != nil {
		return p.tooStrong
	}
	return p.tooFast
}

func (p *performance) sceneAt(meant int64, state wire.State, pacer *blank.Pacer) *paradigm.Scene {
	if hz := pacer.RefreshHz(); hz != p.checkedHz && hz > 0 {
		p.checkedHz = hz
		_, p.tooFast = p.layout.FramesPerBit(hz)
	}
	if state.Trial != p.state.Trial || p.refusal() != nil {
		p.player = nil
	}
	p.state = state
	isDue := state.Trial != 0 && state.Trial != p.played && p.played >= 0
	if p.player == nil && isDue && p.refusal() == nil && pacer.IsReady() {
		endless := paradigm.Run{Phases: []paradigm.Phase{{Flicker: true}}}
		p.player, p.tooFast = paradigm.NewPlayer(p.layout, endless, pacer.RefreshHz())
	}

	p.scene = paradigm.Scene{
		Levels: p.scene.Levels, Alone: state.Alone, Cue: state.Cue, Feedback: state.Feedback,
		Text: state.Text, Caption: state.Caption,
	}
	clear(p.scene.Levels)
	if p.player != nil {
		for k, level := range p.player.Scene(meant, "").Levels {
			if p.scene.Shows(p.layout.Targets[k].ID) {
				p.scene.Levels[k] = level
			}
		}
	}
	p.isDrawn = true
	return &p.scene
}

// shown returns the log's entry for the last scene, unless the host swapped without drawing one.
func (p *performance) shown(number int64, at time.Duration) (frame *paradigm.Frame, wasDrawn bool) {
	if !p.isDrawn {
		p.player, p.played = nil, -1
		return nil, false
	}
	p.last = paradigm.Frame{Time: at, Blank: number, Levels: p.scene.Levels}
	if p.player != nil {
		if played := p.player.Shown(p.last); played.Trial == 1 {
			p.last.Trial, p.last.Bit, p.last.Watched = p.state.Trial, played.Bit, p.state.Watched
		} else {
			p.player = nil // the display stalled, which ends a trial
		}
	}
	p.isDrawn, p.played = false, p.last.Trial
	return &p.last, true
}
