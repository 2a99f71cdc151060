package paradigm

import (
	"fmt"
	"reflect"
	"strings"
	"testing"
)

func withInputs(attributes ...string) (*Layout, error) {
	text := `<layout><code family="gold"/>`
	for k, own := range attributes {
		text += fmt.Sprintf(`<target id="t%d" x="0.%d" y="0.5" width="0.05" height="0.1" %s/>`, k, k+1, own)
	}
	return ParseLayout([]byte(text + "</layout>"))
}

func TestWhatATargetSendsIsReadAndWrittenWhole(t *testing.T) {
	layout := must(withInputs(`press="Ctrl+C"`, `hold="w" action="forward"`, `switch="space"`,
		`type=" Zoë &amp; 猫&#10;"`, `type=" "`, `pointer="click"`))
	want := []Input{
		{Press: "Ctrl+C"}, {Hold: "w"}, {Switch: "space"}, {Type: " Zoë & 猫\n"}, {Type: " "},
		{Pointer: Click},
	}
	for k, target := range layout.Targets {
		if target.Input != want[k] {
			t.Errorf("got %+v, want %+v", target.Input, want[k])
		}
	}
	again, err := ParseLayout(layout.XML())
	if !reflect.DeepEqual(again, layout) || layout.Version() != 2 {
		t.Errorf("version %d came back as %+v, %v", layout.Version(), again, err)
	}
}

func TestAWrongInputGetsItsCause(t *testing.T) {
	for attributes, want := range map[string]string{
		`press="ctrl+banana"`:                     `no key is called "banana"`,
		`press="shift+F9"`:                        "key for STOP",
		`hold="pause"`:                            "key for STOP",
		`press="a" type="b"`:                      "more than one of",
		`hold="a" opens="home"`:                   "beside an action or hold",
		`press="a" action="left"`:                 "only hold can replace",
		`press="a" key="space"`:                   "has a key beside",
		`press="a" does="call"`:                   "has does beside",
		`type="a&#127;"`:                          "control character",
		`cell="3B"`:                               "from A1 to I9",
		`cell="A2"`:                               "never narrows",
		`cell="B2"`:                               `no target has cell="A1"`,
		`type="` + strings.Repeat(" ", 201) + `"`: "limit of 200",
	} {
		if _, err := withInputs(attributes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40s: got %v, want %q", attributes, err, want)
		}
	}
}

func TestACommandLastsUnlessItKeepsSomethingMoving(t *testing.T) {
	for attributes, want := range map[string]bool{
		`action="left"`: false, `hold="a"`: false, `press="a"`: true, `switch="a"`: true,
		`key="space"`: true,
	} {
		if got := must(withInputs(attributes)).CommandsLast(0); got != want {
			t.Errorf("%s: got %t", attributes, got)
		}
	}
	home := must(BuiltIn("home"))
	for index := range home.AllPages() {
		if name := home.PageName(index); home.CommandsLast(index) == (name == "drive" || name == "scroll") {
			t.Errorf("on the page %s, %t", name, home.CommandsLast(index))
		}
	}
}

func TestOnlyComputerAndDriveSendKeys(t *testing.T) {
	home, got := must(BuiltIn("home")), ""
	for index := range home.AllPages() {
		if home.SendsKeys(index) {
			got += home.PageName(index) + " "
		}
	}
	if want := "drive computer point-left point-right edit media scroll type type-more "; got != want {
		t.Errorf("got %q", got)
	}
}
