package overlay

import (
	"image"
	"slices"
	"testing"
	"time"

	"fovea/paradigm"
)

// composer is an overlay without OpenGL, on the pages of a keyboard.
type composer struct {
	*Overlay
	scene paradigm.Scene
}

func newComposer(t testing.TB, name string) *composer {
	layout, err := paradigm.BuiltIn(name)
	if err != nil {
		t.Fatal(err)
	}
	c := &composer{Overlay: &Overlay{atlas: &atlas{}, typesetter: newTypesetter()}}
	if err := c.SetLayout(layout); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(c.typesetter.close)
	return c
}

func (c *composer) turn(page, text string) {
	c.scene.Page, _ = c.layout.FindPage(page)
	c.scene.Levels = make([]float32, len(c.layout.PageAt(c.scene.Page).Targets))
	c.scene.Writing = &paradigm.Writing{Text: text}
}

func (c *composer) next() {
	viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
	c.compose(&c.scene, image.Pt(1920, 1080), viewing)
}

// picture returns the next frame without the places in the atlas, which depend on the order of packing.
func (c *composer) picture() []quad {
	c.next()
	all := slices.Clone(c.quads)
	for i := range all {
		all[i].mask = image.Rectangle{}
	}
	return all
}

// settle composes frames until no text is awaited.
func (c *composer) settle() {
	for range 3 { // the written text waits for the status's width
		c.next()
		c.typesetter.working.Wait()
	}
}

// slowFont holds the typesetter up until it is closed.
type slowFont chan struct{}

func (j slowFont) set(*pen) lettering {
	<-j
	return lettering{}
}

func TestNoFrameWaitsForDeferredText(t *testing.T) {
	waiting, deferred := newComposer(t, "keyboard-ja-few"), newComposer(t, "keyboard-ja-few")
	both := func(do func(*composer)) { do(waiting); do(deferred) }
	deferred.DeferText()
	both(func(c *composer) { c.turn("write", "あ"); c.settle() })

	stall := make(slowFont)
	lettered(deferred.Overlay, stall)
	// The page has its labels at once, and the text stays as it was.
	waiting.turn("write-2", "あ")
	deferred.turn("write-2", "あい")
	if !slices.Equal(deferred.picture(), waiting.picture()) {
		t.Error("while the typesetter is busy, a page that is opened lacks its labels or the old text")
	}
	both(func(c *composer) {
		c.turn("write-edit", "あい")
		c.scene.Text, c.scene.Caption = "待つ\nمرحبا", "Virtual"
		c.scene.State = &paradigm.PageState{
			Status: "Calling", Notes: []paradigm.Note{{Text: "a\nb"}},
			Grid: &paradigm.Grid{Area: paradigm.Rect{Max: paradigm.Point{X: .5, Y: .5}}, Columns: 2, Rows: 2},
		}
	})
	if len(deferred.picture()) >= len(waiting.picture()) {
		t.Error("text was set in the frame")
	}
	if n := testing.AllocsPerRun(20, deferred.next); n > 0 {
		t.Errorf("%g allocations a frame while text is awaited", n)
	}
	close(stall)
	deferred.settle()
	if !slices.Equal(deferred.picture(), waiting.picture()) {
		t.Error("in the end, deferred text is not drawn as other text is")
	}
}

func TestTextStillShowsOnceTheAtlasHasFilled(t *testing.T) {
	c := newComposer(t, "keyboard-en")
	c.turn("write", "a")
	c.next()
	c.atlas.next, c.atlas.bottom = image.Pt(0, maxAtlasHeightPx), maxAtlasHeightPx
	c.turn("write", "a€")
	if c.next(); c.header.quads[len(c.header.quads)-1].bounds.Empty() {
		t.Error("a new letter is blank")
	}
}

// BenchmarkNewText measures the frame loop's part when a choice turns the page and writes a character
// that has not been drawn before.
func BenchmarkNewText(b *testing.B) {
	for _, mode := range []string{"deferred", "waiting"} {
		b.Run(mode, func(b *testing.B) {
			c := newComposer(b, "keyboard-ja-few")
			c.next()
			if mode == "deferred" {
				c.DeferText()
			}
			var text []rune
			var frames []time.Duration
			for i := 0; b.Loop(); i++ {
				text = append(text[max(0, len(text)-300):], '一'+rune(i%5000))
				c.turn([]string{"write", "write-1", "write", "write-more"}[i%4], string(text))
				var longest time.Duration
				for range 2 { // the frame that asks for the text, and the one that takes it
					start := time.Now()
					c.next()
					longest = max(longest, time.Since(start))
					c.typesetter.working.Wait()
				}
				frames = append(frames, longest)
			}
			slices.Sort(frames)
			b.ReportMetric(frames[len(frames)/2].Seconds()*1000, "median-ms/frame")
			b.ReportMetric(frames[len(frames)-1].Seconds()*1000, "longest-ms/frame")
		})
	}
}
