package paradigm

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"
	"time"
)

// Idle stands for "no target" wherever a target's id is expected. No target may have this id.
const Idle = "idle"

// The paradigms.
const (
	CVEP  = "cvep"  // code-modulated visual evoked potentials
	SSVEP = "ssvep" // steady-state ones: each target has its frequency and phase
	P300  = "p300"  // the rows and columns of a matrix flash in random order
)

// Icon is a symbol drawn on a target.
type Icon string

// The icons.
const (
	ArrowUp    Icon = "arrow-up"
	ArrowDown  Icon = "arrow-down"
	ArrowLeft  Icon = "arrow-left"
	ArrowRight Icon = "arrow-right"
	StopSign   Icon = "stop"
	House      Icon = "house"
	Pencil     Icon = "pencil"
	Bubble     Icon = "bubble"
	Wheel      Icon = "wheel"
	Bell       Icon = "bell"
	Moon       Icon = "moon"
	Sun        Icon = "sun"
	Sliders    Icon = "sliders"
	Plus       Icon = "plus"
	Minus      Icon = "minus"
	Monitor    Icon = "monitor"
	Keyboard   Icon = "keyboard"
)

func icons() []Icon {
	return []Icon{
		ArrowUp, ArrowDown, ArrowLeft, ArrowRight, StopSign,
		House, Pencil, Bubble, Wheel, Bell, Moon, Sun, Sliders, Plus, Minus, Monitor, Keyboard,
	}
}

// Action is what a robot does while a target is the command. The zero Action is to stand still.
type Action string

// The actions.
const (
	Forward   Action = "forward"
	Backward  Action = "backward"
	TurnLeft  Action = "left"
	TurnRight Action = "right"
)

// Layout is a set of targets and the way they flicker.
type Layout struct {
	Paradigm string
	BitRate  float64 // bits or, for P300, flashes a second, as asked for; see [Layout.FramesPerBit]
	Targets  []Target
	// Patch is where a square for a photodiode shows the first target's level, in black and white.
	Patch Corner
	// Fillers flicker along with targets and cannot be chosen.
	Fillers []Filler
	// Reference is the id of the target that a c-VEP calibration shows, or empty for the first.
	Reference string
	// FlashFrames is how long a P300 flash lasts. At least one dark frame follows it.
	FlashFrames int
	Study       Study
	// Description tells whoever chooses a layout what this one is for. It may be empty.
	Description string
	// Language is that of its words, as a BCP 47 tag such as "de", or empty if it does not say.
	Language string

	// Pages are those that targets can open. The layout itself is the first page, and its paradigm, bit
	// rate and patch hold for all. Where a method does not speak of pages, it means that one page.
	Pages []Layout
	// Name is what a target opens a further page by, and Title stands at its top.
	Name, Title string
	Role        Role
	// Background hides the video behind this page, unless it is the zero value.
	Background color.RGBA
	// Outputs gives this page's commands to the outputs, though it does not drive.
	Outputs bool
	// Keys gives its choices to the output keys, and to no other. If the page writes, its text is the
	// other program's alone. A page whose targets need that output always has it.
	Keys bool
	// Board names the communication board whose buttons this page holds, or some of them. SplitFor is
	// the most targets on a page for which the layout's boards were split. Both are zero in any other
	// layout.
	Board    string
	SplitFor int
}

// Filler is a copy of a target in another place, with no label. It gives a target at the edge of a
// matrix the same neighbours as one in the middle (Bin et al. 2011).
type Filler struct {
	Centre Point
	Like   int // the target's position in the layout
}

// Copy returns the filler as a target.
func (f Filler) Copy(l *Layout) Target {
	t := l.Targets[f.Like]
	t.Centre, t.Label, t.Icon, t.Picture = f.Centre, "", "", ""
	return t
}

// Target is a rectangle that flickers.
type Target struct {
	ID            string
	Centre        Point
	Width, Height Length
	// Code is empty in a layout that only goes with a log of shown frames.
	Code  Code
	Shift int // bits by which the code is delayed
	Label string
	Icon  Icon
	// Light and Dark are the sRGB colours of levels 1 and 0.
	Light, Dark color.RGBA
	Opacity     float64 // 1 hides what is behind the target
	Action      Action

	Frequency   float64 // in Hz, for SSVEP
	Row, Column int     // from 1, for P300
	Key         Key
	// Phrase is what the target says on a speller's page of care phrases.
	Phrase string
	// PhaseDegrees is where in its cycle an SSVEP target starts a trial, from 0 up to 360. It is light
	// while sin(2πft + phase) ≥ 0.
	PhaseDegrees float64
	// Opens names the page that it turns to.
	Opens string
	Does  Function
	// Outline, unless it is the zero value, makes it a key: a still line gives it a shape in both phases,
	// and a choice builds up on it.
	Outline color.RGBA
	Texture Texture
	Input   Input
	Picture Picture
	Place   Place
}

// Level returns what the target shows in bit n of a trial: 1 for light, 0 for dark.
func (t *Target) Level(n int) float32 {
	if t.Code.At(n - t.Shift) {
		return 1
	}
	return 0
}

// IDs returns the targets' ids, in order.
func (l *Layout) IDs() []string {
	ids := make([]string, len(l.Targets))
	for k := range l.Targets {
		ids[k] = l.Targets[k].ID
	}
	return ids
}

// Find returns the position of the target with this id.
func (l *Layout) Find(id string) (index int, found bool) {
	for k := range l.Targets {
		if l.Targets[k].ID == id {
			return k, true
		}
	}
	return 0, false
}

// CheckCodes returns an error unless every target of every page has a code, as a c-VEP target must.
func (l *Layout) CheckCodes() error {
	if l.Paradigm != CVEP {
		return nil
	}
	for index, page := range l.AllPages() {
		if k := slices.IndexFunc(page.Targets, func(t Target) bool { return len(t.Code) == 0 }); k >= 0 {
			return l.onPage(index, fmt.Errorf(
				"target %q has no code: give the layout a <code>, or the target its own", page.Targets[k].ID))
		}
	}
	return nil
}

// minRateShare is the least share of its bit rate at which a layout is still shown. It lets a
// 60 bit/s layout run on a 50 Hz monitor, and refuses a 120 bit/s one at 75 Hz.
const minRateShare = 0.75

// FramesPerBit returns the whole number of frames nearest to one bit at this refresh rate. It
// refuses a monitor that is much too slow for the layout, or too slow to show its phases apart.
func (l *Layout) FramesPerBit(refreshHz float64) (int, error) {
	for k := range l.Targets {
		if t := &l.Targets[k]; t.Frequency > refreshHz/2*1.002 {
			return 0, fmt.Errorf("the target %q flickers at %g Hz, which needs a monitor of at least %g Hz, "+
				"and this one has %.1f", t.ID, t.Frequency, 2*t.Frequency, refreshHz)
		}
	}
	if l.Paradigm == SSVEP {
		if err := l.checkShownPhases(refreshHz); err != nil {
			return 0, err
		}
		return 1, nil
	}
	if frames := int(math.Round(refreshHz/l.BitRate + 0.01)); l.Paradigm == P300 &&
		frames <= l.FlashFrames {
		return 0, fmt.Errorf(
			"a flash of %d frames leaves no dark frame when %g flashes a second are shown "+
				"at %.1f Hz: lower the layout's flash-frames or bit-rate",
			l.FlashFrames,
			l.BitRate,
			refreshHz,
		)
	}
	if refreshHz < minRateShare*l.BitRate {
		return 0, fmt.Errorf("the layout needs %g bits a second, but the monitor shows only %.1f "+
			"frames a second: raise its refresh rate, or lower the layout's bit-rate",
			l.BitRate, refreshHz)
	}
	// At a tie, such as 90 Hz for 60 bit/s, the bias keeps measuring noise from choosing.
	return int(math.Round(refreshHz/l.BitRate + 0.01)), nil
}

// ClosestShift returns the least time by which one target's code is another's, delayed. A signal that
// comes so much later looks like the other target's. It is false if no page has two so alike.
func (l *Layout) ClosestShift() (apart time.Duration, isShifted bool) {
	closest := math.MaxInt
	written := func(t *Target) string {
		text := make([]byte, len(t.Code))
		for n := range text {
			text[n] = '0' + byte(t.Level(n))
		}
		return string(text)
	}
	for _, page := range l.AllPages() {
		var earlier []string
		for k := 0; l.Paradigm == CVEP && k < len(page.Targets); k++ {
			code := written(&page.Targets[k])
			for _, twice := range earlier {
				if bits := strings.Index(twice, code); len(code) > 0 && len(twice) == 2*len(code) && bits >= 0 {
					closest = min(closest, bits, len(code)-bits)
				}
			}
			earlier = append(earlier, code+code)
		}
	}
	if closest == math.MaxInt {
		return 0, false
	}
	return time.Duration(float64(closest) / l.BitRate * float64(time.Second)), true
}
