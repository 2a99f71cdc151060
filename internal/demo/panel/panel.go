package panel

import (
	"image"
	"sync/atomic"

	"fovea/internal/session"
	"fovea/internal/sim"
	"fovea/internal/video"
	"fovea/paradigm"
	"fovea/render"
)

// Panel is a [session.Panel] for a session with the virtual participant. The zero Panel is ready.
type Panel struct {
	*render.Window
	pictures video.Feed
	marker   atomic.Pointer[image.RGBA] // until the render loop takes it

	// The render loop posts these for the painter.
	size    pair // of the window
	watched pair // a page, and the position of the target under the gaze or else nothing

	// The render loop's own.
	person *sim.Person
	layout *paradigm.Layout
	scene  *paradigm.Scene
}

// nothing is the position of no target.
const nothing = -1

// pair is two numbers that change together.
type pair struct{ word atomic.Uint64 }

func (p *pair) store(a, b int) { p.word.Store(uint64(uint32(a))<<32 | uint64(uint32(b))) }

func (p *pair) load() (a, b int) {
	word := p.word.Load()
	return int(int32(word >> 32)), int(int32(word))
}

// Open implements [session.Panel].
func (p *Panel) Open(layout *paradigm.Layout, options render.Options) (_ *render.Window, err error) {
	options.Width, options.Height, options.Margin = designWidth, designHeight, marginShare
	p.Window, err = render.Open(layout, options)
	return p.Window, err
}

// Watch implements [session.Panel].
func (p *Panel) Watch(s *session.Session) (paint func()) {
	p.person, p.layout = s.Virtual, s.Layout
	p.post(0, nothing)
	story, painter := newStory(s.Layout, s.Info), &painter{language: s.Layout.Language}
	paint = func() {
		page, position := p.watched.load()
		story.follow(observe(s, &story.traces, page, position))
		canvas := p.pictures.Canvas(p.size.load())
		if painter.fit(canvas.Rect.Size()) {
			p.marker.Store(painter.marker())
		}
		painter.paint(canvas, story)
		p.pictures.Publish(s.Clock.Now())
	}
	paint()
	return paint
}

func (p *Panel) post(page, position int) {
	size, _ := p.Pixels()
	p.size.store(max(1, size.X), max(1, size.Y))
	p.watched.store(page, position)
}

// Draw keeps the scene, to tell what the gaze is on.
func (p *Panel) Draw(scene *paradigm.Scene) {
	p.scene = scene
	p.Window.Draw(scene)
}

// Swap finishes the frame and shows it.
func (p *Panel) Swap() {
	p.Finish()
	p.Window.Swap()
}

// Finish draws the panel and the gaze marker. It neither allocates nor waits.
func (p *Panel) Finish() {
	gaze := p.person.Gaze()
	p.post(p.scene.Page, targetAt(gaze, p.layout.PageAt(p.scene.Page), p.scene, p.Viewing()))
	if picture, isFresh := p.pictures.Newest(); isFresh {
		p.SetMargin(picture, p.marker.Swap(nil))
	}
	p.DrawMargin(gaze)
}

// targetAt returns the position of the target that a scene shows at a point.
func targetAt(at paradigm.Point, page *paradigm.Layout, scene *paradigm.Scene, v paradigm.Viewing) int {
	for k := range page.Targets {
		target := &page.Targets[k]
		bounds := v.Bounds(target)
		if scene.Centred {
			bounds = v.CentredBounds(target)
		}
		if scene.Shows(target.ID) && bounds.Contains(at) {
			return k
		}
	}
	return nothing
}
