package sim

import (
	"image/color"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/paradigm"
)

const (
	// mouseHold is how long after it last moved the mouse still stands for the gaze.
	mouseHold = 8 * time.Second
	// With no robot to drive, the participant looks at each target in turn, and rests in between.
	tourLook, tourRest = 4 * time.Second, 2 * time.Second
)

// Surroundings are what the virtual participant finds itself in.
type Surroundings struct {
	Now      func() time.Duration
	Layout   *paradigm.Layout
	HasMouse bool                    // whether a window of Fovea's hears of the mouse
	IsFree   func() bool             // whether it chooses for itself now
	Record   func(kind, text string) // adds an event to the recording
}

// Person decides where the virtual participant looks, and shows it the window's light.
type Person struct {
	*participant.Participant
	Surroundings
	seed   uint64
	leaks  bool // whether the screen leaks into the leads
	pilot  atomic.Pointer[arena.Pilot]
	intent atomic.Pointer[intent] // nil unless it has a text to write
	wish   atomic.Pointer[paradigm.Target]
	page   atomic.Pointer[paradigm.Layout] // that it last saw
	hand   hand
	plan   plan

	// The render loop's own.
	light       []float64
	fields      fields
	patch       [1]paradigm.Point
	patchLight  [1]float64
	screenLight float64
	pointer     paradigm.Point
	gaze        paradigm.Point
	mouseUntil  time.Duration
}

// NewPerson returns one who tours the targets until it is given something to do. On a layout with pages
// it browses any boards, writes and drives instead.
func NewPerson(profile participant.Profile, around Surroundings) *Person {
	p := &Person{Participant: participant.New(profile, around.Now()), Surroundings: around}
	p.seed, p.hand.random = profile.Seed, rand.New(rand.NewPCG(profile.Seed, 0))
	p.leaks = profile.PickupMicrovolts > 0
	p.SetCounting(around.Layout.Paradigm == paradigm.P300)
	p.page.Store(around.Layout)
	if len(around.Layout.Pages) > 0 {
		p.Intend(paradigm.Idle, 0)
		p.plan.errands = append(browse(around.Layout), Write(practiceText), Steer(time.Minute))
	}
	return p
}

// CueSeed is fixed, so that its runs repeat.
func (p *Person) CueSeed() uint64 { return p.seed }

// Drive starts a driver who has yet to learn how late the robot obeys.
func (p *Person) Drive(a *arena.Arena) {
	if p.Layout.AnyPage(func(page *paradigm.Layout) bool {
		return slices.ContainsFunc(page.Targets, func(t paradigm.Target) bool {
			return t.Action == paradigm.Forward
		})
	}) {
		p.pilot.Store(arena.NewPilot(a))
	}
}

// Think makes up its mind, and records each new wish.
func (p *Person) Think(now time.Duration) {
	page := p.page.Load()
	targets, k := page.Targets, -1
	switch pilot, intent := p.pilot.Load(), p.intent.Load(); {
	case !p.IsFree():
	case intent != nil:
		if now < intent.from {
			return
		}
		if intent.page == page { // on another, the same id is another target
			k = slices.IndexFunc(targets, func(t paradigm.Target) bool { return t.ID == intent.id })
		}
	case pilot != nil:
		if action := pilot.Wish(now); action != "" {
			k = slices.IndexFunc(targets, func(t paradigm.Target) bool { return t.Action == action })
		}
	case now%(tourLook+tourRest) < tourLook:
		k = int(now/(tourLook+tourRest)) % len(targets)
	}
	wish, id := (*paradigm.Target)(nil), paradigm.Idle
	if k >= 0 {
		wish, id = &targets[k], targets[k].ID
	}
	if p.wish.Swap(wish) != wish {
		p.Record(record.WishEvent, id)
	}
}

type intent struct {
	id   string
	page *paradigm.Layout
	from time.Duration
}

// Intend makes it want a key of the page that it sees, or idle, from a time on.
func (p *Person) Intend(id string, from time.Duration) {
	p.intent.Store(&intent{id, p.page.Load(), from})
}

// Point hands the gaze to the mouse. In a cued run it would only spoil the data.
func (p *Person) Point(at paradigm.Point) {
	if p.IsFree() {
		p.pointer, p.mouseUntil = at, p.Now()+mouseHold
	}
}

func (p *Person) followsMouse() bool {
	return p.IsFree() && p.Now() < p.mouseUntil
}

// MouseUntil returns when the mouse gives the gaze back.
func (p *Person) MouseUntil() time.Duration { return p.mouseUntil }

// Gaze returns where it looked in the last frame. Only the render loop may call it.
func (p *Person) Gaze() paradigm.Point { return p.gaze }

// Caption labels the window.
func (p *Person) Caption() string {
	switch {
	case p.followsMouse():
		return "Virtual participant: the mouse is its gaze."
	case p.IsFree() && p.HasMouse:
		return "Virtual participant: move the mouse to take over its gaze."
	}
	return "Virtual participant"
}

// Look aims the gaze, and reads the light there from the scene that has just been drawn.
func (p *Person) Look(scene *paradigm.Scene, window display.Surface) {
	now, page := p.Now(), p.Layout.PageAt(scene.Page)
	p.page.Store(page)
	cue, isCued := p.Layout.Find(scene.Cue)
	switch wish := p.wish.Load(); {
	case p.followsMouse():
		p.Follow(now, p.pointer)
	case isCued && !scene.Centred:
		p.Attend(now, p.Layout.Targets[cue].Centre)
	case wish != nil:
		p.Attend(now, wish.Centre)
	case !isCued && (page.Writes() || page.Title != "" && !page.Drives()):
		p.Attend(now, paradigm.Point{X: 0.5, Y: 0.03})
	default:
		p.Attend(now, paradigm.Point{X: 0.5, Y: 0.5})
	}
	points := p.Retina(now, window.Viewing())
	p.gaze = points[0]
	p.light = slices.Grow(p.light[:0], len(points))[:len(points)]
	p.fields.read(page, window, points, p.light)
	if p.leaks {
		p.screenLight = drawnLight(page, scene)
	}
	if p.Layout.Patch != "" {
		r := window.Viewing().PatchBounds(p.Layout.Patch)
		p.patch[0] = paradigm.Point{X: (r.Min.X + r.Max.X) / 2, Y: (r.Min.Y + r.Max.Y) / 2}
		window.Light(p.patch[:], p.patchLight[:])
	}
}

// drawnLight adds up the luminance of every target and filler that a scene draws.
func drawnLight(layout *paradigm.Layout, scene *paradigm.Scene) (sum float64) {
	light := func(k int) float64 {
		return paradigm.Luminance(layout.Targets[k].Colour(scene.Drawn(k), color.RGBA{A: 255}))
	}
	for k := range layout.Targets {
		if scene.Shows(layout.Targets[k].ID) {
			sum += light(k)
		}
	}
	if scene.Alone == "" && len(scene.Levels) > 0 {
		for _, filler := range layout.Fillers {
			sum += light(filler.Like)
		}
	}
	return sum
}

// See is called once the light that was read has been shown.
func (p *Person) See(shown time.Duration) {
	p.Participant.See(shown, p.light)
	p.Illuminate(shown, p.patchLight[0])
	p.Leak(shown, p.screenLight)
}
