package paradigm

import (
	"image/color"
	"strings"
)

// look is what a layout may set for all its targets, and a target for itself.
type look struct{ contrast, opacity float64 }

func parseLook(e *element, usual look) look {
	return look{
		contrast: e.number("contrast", usual.contrast, 0.01, 1),
		opacity:  e.number("opacity", usual.opacity, 0.01, 1),
	}
}

func parseTarget(e *element, usual look) Target {
	for _, name := range []string{"id", "x", "y", "width", "height"} {
		if !e.has(name) {
			e.fail("has no %s: every target needs id, x, y, width and height", name)
		}
	}
	t := Target{
		ID:     e.id(),
		Centre: Point{e.number("x", 0, 0, 1), e.number("y", 0, 0, 1)},
		Width:  e.length("width"),
		Height: e.length("height"),
		Key:    choice(e, "key", "", Space, Backspace, Undo, Again, PauseKey, Page, Speak, Suggestion),
		Phrase: e.text("phrase"),
		Label:  e.text("label"),
		Icon:   choice(e, "icon", "", ArrowUp, ArrowDown, ArrowLeft, ArrowRight, StopSign),
		Light:  e.colour("light", color.RGBA{255, 255, 255, 255}),
		Dark:   e.colour("dark", color.RGBA{0, 0, 0, 255}),
		Action: choice(e, "action", "", Forward, Backward, TurnLeft, TurnRight),
	}
	own := parseLook(e, usual)
	inwards := (1 - own.contrast) / 2
	t.Light, t.Dark, t.Opacity = mix(t.Light, t.Dark, inwards), mix(t.Dark, t.Light, inwards), own.opacity
	if strings.TrimSpace(e.content.String()) != "" {
		e.fail("holds text: put it in a label attribute")
	}
	return t
}

func checkDistinct(e *element, t *Target, earlier []Target) {
	for k := range earlier {
		switch other := &earlier[k]; {
		case other.ID == t.ID:
			e.fail("has the id %q a second time: give each target its own", t.ID)
		case flickerAlike(t, other):
			e.fail("%q flickers exactly like %q, so no decoder can tell them apart: change its "+
				"shift, code, frequency, row or column", t.ID, other.ID)
		}
	}
}

func flickerAlike(a, b *Target) bool {
	if len(a.Code) == 0 || len(b.Code) == 0 {
		return a.Frequency+float64(a.Row) > 0 && a.Frequency == b.Frequency && a.Row == b.Row &&
			a.Column == b.Column
	}
	// Two periodic sequences that agree for the sum of their periods agree for ever.
	for n := range len(a.Code) + len(b.Code) {
		if a.Level(n) != b.Level(n) {
			return false
		}
	}
	return true
}

// parseFlicker reads what makes the k-th target flicker in a paradigm.
func parseFlicker(e *element, t *Target, paradigm string, codes sharedCodes, k int) {
	for _, name := range map[string][]string{SSVEP: {"frequency"}, P300: {"row", "column"}}[paradigm] {
		if !e.has(name) {
			e.fail("has no %s, which every target needs in the paradigm %s", name, paradigm)
		}
	}
	switch paradigm {
	case SSVEP:
		t.Frequency = e.number("frequency", 0, 1, 250)
	case P300:
		t.Row, t.Column = e.whole("row", 0, 1, maxTargets), e.whole("column", 0, 1, maxTargets)
	default:
		if t.Shift = e.whole("shift", 0, -maxCodeBits, maxCodeBits); e.has("code") {
			t.Code = e.code(e.take("code"))
		} else {
			t.Code = codes.forTarget(k, e)
		}
	}
}

func parseFiller(e *element, layout *Layout) Filler {
	isPlaced, id := e.has("x") && e.has("y"), e.text("like")
	like, found := layout.Find(id)
	if !found || !isPlaced {
		e.fail("needs x, y, and as like the id of the target that it copies")
	}
	return Filler{Point{e.number("x", 0, 0, 1), e.number("y", 0, 0, 1)}, like}
}
