package paradigm

import (
	"reflect"
	"slices"
	"strings"
	"testing"
)

func TestRowsPlaceTargetsInOrder(t *testing.T) {
	layout := must(ParseLayout([]byte(`<layout columns="3" rows="2" top="0.2" gap="0">
		<code family="gold"/>
		<keys>A É</keys><target id="own" x="0.1" y="0.1" width="0.1" height="0.1"/><gap/>
		<target id="small" width="0.1"/><keys key="accent">´</keys></layout>`)))
	width, height := Length{Value: 0.3253}, Length{Value: 0.3893}
	for k, want := range []Target{
		{ID: "a", Label: "A", Key: Letter, Centre: Point{0.1747, 0.3947}, Width: width, Height: height},
		{ID: "é", Label: "É", Key: Letter, Centre: Point{0.5, 0.3947}, Width: width, Height: height},
		{ID: "own", Centre: Point{0.1, 0.1}, Width: Length{Value: 0.1}, Height: Length{Value: 0.1}},
		{ID: "small", Centre: Point{0.1747, 0.784}, Width: Length{Value: 0.1}, Height: height},
		{ID: "´", Label: "´", Key: Accent, Centre: Point{0.5, 0.784}, Width: width, Height: height},
	} {
		t0 := layout.Targets[k]
		got := Target{
			ID: t0.ID, Label: t0.Label, Key: t0.Key, Centre: t0.Centre, Width: t0.Width, Height: t0.Height,
		}
		if !reflect.DeepEqual(got, want) {
			t.Errorf("got %+v, want %+v", got, want)
		}
	}
}

func TestWrongRowsOrAWrongKeyboardGetTheirCause(t *testing.T) {
	const code = `<code family="gold"/>`
	for text, want := range map[string]string{
		`<layout columns="2">` + code + `<keys>A</keys>`:                    "only one of columns and rows",
		`<layout columns="1" rows="1">` + code + `<keys>A B</keys>`:         "one too many",
		`<layout columns="9" rows="1" gap="0.2">` + code + `<keys>A</keys>`: "no room",
		`<layout columns="2" rows="1">` + code + `<keys>A a</keys>`:         "a second time",
		`<layout columns="2" rows="1">` + code + `<keys size="1">A</keys>`:  `unknown attribute "size"`,
		`<layout>` + code + `<keys>A</keys>`:                                "has no x",
		`<layout language="english!">` + code + link("a", "home", 0.5):      "such as en",
		`<layout keyboard="drive">` + code + link("a", "write", 0.5):        "it is no keyboard",
		`<layout keyboard="keyboard-xx">` + code + link("a", "write", 0.5):  `the keyboard "keyboard-xx"`,
	} {
		if _, err := ParseLayout([]byte(text + "</layout>")); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func TestHomeTakesEveryKeyboard(t *testing.T) {
	for _, name := range BuiltInNames() {
		if !strings.HasPrefix(name, "keyboard-") {
			continue
		}
		home := must(must(BuiltIn("home")).WithKeyboard(must(BuiltIn(name))))
		toCall := home.StepsTo(func(index int) bool {
			return slices.ContainsFunc(home.PageAt(index).Targets,
				func(t Target) bool { return t.Does == Call })
		})
		for index, page := range home.AllPages() {
			isTyping := isPartOf(page.Name, TypingPage)
			switch {
			case !slices.Contains([]int{0, 1}, toCall[index]):
				t.Errorf("%s: %s is %d steps from a call", name, page.Name, toCall[index])
			case !isTyping && !isPartOf(page.Name, WritingPage):
			case strings.HasSuffix(name, "-few") && len(page.Targets) > 8:
				t.Errorf("%s: %s has %d targets", name, page.Name, len(page.Targets))
			case page.Keys != isTyping || isTyping && (page.hasKey(Speak) || page.Background.A != 0):
				t.Errorf("%s: %s mixes writing and typing", name, page.Name)
			}
		}
		again, err := ParseLayout(home.XML())
		if !reflect.DeepEqual(again, home) || home.CheckOverlap(Viewing{53, 30, 60}) != nil {
			t.Errorf("%s does not come back whole, or overlaps: %v", name, err)
		}
	}
}
