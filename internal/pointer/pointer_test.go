package pointer

import (
	"image"
	"math/rand/v2"
	"reflect"
	"testing"

	"fovea/internal/inject"
	"fovea/internal/keysym"
	"fovea/paradigm"
)

// screen is a second monitor, to the right of another.
var screen = image.Rect(1280, 0, 1280+1920, 1080)

// hand works the pointer through the targets of the layout home.
type hand struct {
	*Pointer
	t      *testing.T
	layout *paradigm.Layout
	page   int
}

func newHand(t *testing.T) *hand {
	home, err := paradigm.BuiltIn("home")
	if err != nil {
		t.Fatal(err)
	}
	page, _ := home.FindPage("computer")
	return &hand{New(), t, home, page}
}

func (h *hand) target(id string) *paradigm.Target {
	k, found := h.layout.PageAt(h.page).Find(id)
	if !found {
		h.t.Fatalf("the page %s has no %s", h.layout.PageName(h.page), id)
	}
	return &h.layout.PageAt(h.page).Targets[k]
}

func (h *hand) choose(ids ...string) (last inject.Stroke) {
	for _, id := range ids {
		t := h.target(id)
		if !h.Can(t.Input, screen) {
			h.t.Fatalf("%s cannot be chosen", id)
		}
		last, h.page = h.Do(t.Input, h.layout, h.page, screen)
		if to, opens := h.layout.FindPage(t.Opens); opens {
			h.page = to
		}
	}
	return last
}

// stepsTo narrows towards the middle of a rectangle until the pointer is in it.
func (h *hand) stepsTo(goal image.Rectangle) int {
	sum := goal.Min.Add(goal.Max).Sub(screen.Min.Mul(2))
	at := paradigm.Point{X: float64(sum.X) / 2 / 1920, Y: float64(sum.Y) / 2 / 1080}
	for steps := 1; ; steps++ {
		page, next := h.layout.PageAt(h.page), ""
		grid := *h.Grid(page)
		for k := range page.Targets {
			t := &page.Targets[k]
			if t.Input.Cell != (paradigm.Cell{}) && Narrowed(grid, t.Input.Cell).Contains(at) {
				next = t.ID
			}
			if steps > 1 && (paradigm.Viewing{}).Bounds(t).Overlaps(grid.Area) {
				h.t.Errorf("%s hides the grid on the way to %v", t.ID, goal)
			}
		}
		if h.choose(next).MoveTo.In(goal) {
			return steps
		}
	}
}

func TestAFieldTakesThreeStepsAndAPixelSix(t *testing.T) {
	h, random := newHand(t), rand.New(rand.NewPCG(1, 2))
	for size, most := range map[image.Point]int{{100, 24}: 3, {1, 1}: 6} {
		room := screen.Size().Sub(size)
		corners := []image.Point{{}, room, {room.X, 0}, {0, room.Y}}
		for range 1000 {
			corners = append(corners, image.Pt(random.IntN(room.X), random.IntN(room.Y)))
		}
		for _, corner := range corners {
			goal := image.Rectangle{Max: size}.Add(corner).Add(screen.Min)
			if steps := h.stepsTo(goal); steps > most || !h.choose("click").MoveTo.In(goal) {
				t.Fatalf("%v took %d steps, or the click missed", goal, steps)
			}
		}
	}
}

func TestEachActionGivesItsStroke(t *testing.T) {
	left, right := keysym.Chord{keysym.LeftButton}, keysym.Chord{keysym.RightButton}
	a1, d4 := &image.Point{1280 + 240, 135}, &image.Point{1280 + 1680, 945}
	for _, c := range []struct {
		ids  []string
		want inject.Stroke
	}{
		{[]string{"a1"}, inject.Stroke{MoveTo: a1}},
		{[]string{"a1", "click"}, inject.Stroke{MoveTo: a1, Press: left}},
		{[]string{"a1", "double-click"}, inject.Stroke{MoveTo: a1, Press: left, Times: 2}},
		{[]string{"d4", "right-click"}, inject.Stroke{MoveTo: d4, Press: right}},
		{[]string{"a1", "drag"}, inject.Stroke{MoveTo: a1}},
		{[]string{"a1", "drag", "d4", "drop"}, inject.Stroke{MoveTo: a1, Press: left, DragTo: d4}},
		{[]string{"a1", "b2", "back"}, inject.Stroke{MoveTo: a1}},
		{[]string{"a1", "back", "d4", "click"}, inject.Stroke{MoveTo: d4, Press: left}},
		{[]string{"a1", "click", "back", "click"}, inject.Stroke{MoveTo: a1, Press: left}},
		{[]string{"a1", "drag", "back", "click"}, inject.Stroke{MoveTo: a1, Press: left}},
	} {
		if got := newHand(t).choose(c.ids...); !reflect.DeepEqual(got, c.want) {
			t.Errorf("%q gave %+v, want %+v", c.ids, got, c.want)
		}
	}
}

func TestWhatWouldDoNothingCannotBeChosen(t *testing.T) {
	h := newHand(t)
	wantStill := func(id string) {
		t.Helper()
		if h.Can(h.target(id).Input, screen) {
			t.Errorf("%s can be chosen", id)
		}
	}
	wantStill("back")
	h.choose("a1")
	wantStill("drop")
	h.choose("drag", "a1", "a1", "a1", "a1", "a1", "a1")
	wantStill("click")
	wantStill("a1")
	h.Leave(h.page)
	wantStill("drop")
	if h.area != wholeScreen {
		t.Errorf("after leaving, the grid covers %v", h.area)
	}
}
