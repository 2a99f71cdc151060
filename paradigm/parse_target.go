package paradigm

import (
	"math"
	"strings"
)

func parseTarget(e *element, usual look, isOnKeyboard bool) Target {
	for _, name := range []string{"id", "x", "y", "width", "height"} {
		if !e.has(name) {
			e.fail("has no %s: every target needs id, x, y, width and height", name)
		}
	}
	t := Target{
		ID: e.id(), Centre: Point{e.number("x", 0, 0, 1), e.number("y", 0, 0, 1)},
		Width: e.length("width"), Height: e.length("height"),
		Key:    choice(e, "key", "", keys()...),
		Phrase: e.textUpTo("phrase", MaxPhraseRunes), Label: e.text("label"),
		Icon:   choice(e, "icon", "", icons()...),
		Action: choice(e, "action", "", Forward, Backward, TurnLeft, TurnRight),
		Opens:  e.text("opens"),
		Does: choice(e, "does", "",
			Call, Rest, Recalibrate, Faster, Slower, Stronger, Fainter, Louder, Quieter),
		Input: parseInput(e), Picture: Picture(e.take("picture")), Place: e.place("place"),
	}
	checkRoles(e, &t)
	own := parseLook(e, usual)
	dark, light, outline := own.colours(&t, isOnKeyboard)
	t.Light, t.Dark = e.colour("light", light), e.colour("dark", dark)
	t.Outline, t.Texture = e.colour("outline", outline), own.texture
	inwards := (1 - own.contrast) / 2
	t.Light, t.Dark, t.Opacity = mix(t.Light, t.Dark, inwards), mix(t.Dark, t.Light, inwards), own.opacity
	if strings.TrimSpace(e.content.String()) != "" {
		e.fail("holds text: put it in a label attribute")
	}
	return t
}

// checkRoles refuses a target that is given two things to do, of which only one could happen.
func checkRoles(e *element, t *Target) {
	switch isHeld := t.Action != "" || t.Input.Hold != ""; {
	case t.IsControl() && (t.Key != "" || t.Input != Input{}):
		e.fail("has does beside a key, press, hold, switch, type, cell or pointer: keep one of them")
	case isHeld && (t.Opens != "" || t.IsControl()):
		e.fail("has opens or does beside an action or hold: keep one of them")
	case t.Action != "" && t.Input.Hold == "" && t.Input != Input{}:
		e.fail("has an action, whose arrow key only hold can replace: use hold, or drop the action")
	case t.Key != "" && t.Input != Input{} && (t.Key != Letter || t.Input.Type == ""):
		e.fail("has a key beside press, hold, switch, type, cell or pointer: keep one of them")
	}
}

// flicker is the same for two c-VEP or P300 targets exactly if they always show the same level.
type flicker struct {
	cycle       string // the shortest that the shown bits repeat
	row, column int
}

// checkDistinct takes the ids of the earlier targets by their flicker, and adds this one.
func checkDistinct(e *element, t *Target, earlier map[flicker]string) {
	f := flicker{row: t.Row, column: t.Column}
	if n := len(t.Code); n > 0 {
		twice := strings.Repeat(t.Code.String(), 2)
		f.cycle = twice[(n-t.Shift%n)%n:][:1+strings.Index(twice[1:], twice[:n])]
	}
	if other, isTaken := earlier[f]; isTaken && f != (flicker{}) {
		e.fail("%q flickers exactly like %q, so no decoder can tell them apart: change its "+
			"shift, code, row or column", t.ID, other)
	}
	earlier[f] = t.ID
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
		t.PhaseDegrees = math.Mod(e.number("phase", 0, -360, 360), 360)
		if t.PhaseDegrees <= 0 {
			t.PhaseDegrees = math.Mod(t.PhaseDegrees+360, 360)
		}
	case P300:
		t.Row, t.Column = e.whole("row", 0, 1, maxTargets), e.whole("column", 0, 1, maxTargets)
	default:
		t.Shift = e.whole("shift", 0, -maxCodeBits, maxCodeBits)
		if e.has("code") {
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
