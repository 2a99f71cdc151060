package paradigm

import (
	"fmt"
	"io/fs"
	"reflect"
	"slices"
	"strings"
	"testing"
)

func link(id, opens string, x float64) string {
	return fmt.Sprintf(`<target id=%q opens=%q x="%g" y="0.5" width="0.1" height="0.1"/>`, id, opens, x)
}

func TestEveryPageOfHomeIsTwoChoicesFromACallAndLeadsBack(t *testing.T) {
	home := must(BuiltIn("home"))
	has := func(holds func(Target) bool) func(int) bool {
		return func(index int) bool { return slices.ContainsFunc(home.PageAt(index).Targets, holds) }
	}
	toCall := home.StepsTo(has(func(t Target) bool { return t.Does == Call }))
	toHome := home.StepsTo(func(index int) bool { return index == 0 })
	for index, page := range home.AllPages() {
		want := 1
		if page.Role == Resting {
			want = 2
		}
		if !slices.Contains([]int{0, 1}, toCall[index]) || index > 0 && toHome[index] != want {
			t.Errorf("%s: %d steps to a call, and %d home", home.PageName(index), toCall[index],
				toHome[index])
		}
		if home.HasOutputs(index) != (page.Name == "drive") {
			t.Errorf("%s: outputs are %t", home.PageName(index), home.HasOutputs(index))
		}
	}
}

func TestALayoutWithPagesIsWrittenWhole(t *testing.T) {
	home := must(BuiltIn("home"))
	if again, err := ParseLayout(home.XML()); !reflect.DeepEqual(again, home) {
		t.Errorf("got %+v, %v", again, err)
	}
	if drive := must(BuiltIn("drive")); home.Version() != 2 || drive.Version() != 1 {
		t.Errorf("the versions are %d and %d", home.Version(), drive.Version())
	}
}

func TestATargetOpensAnotherFileAsAPage(t *testing.T) {
	const head = `<layout><code family="gold"/>`
	files := map[string]string{
		"a.xml":    head + link("back", "main.xml", 0.2) + link("on", "b.xml", 0.8) + `</layout>`,
		"b.xml":    head + link("back", "a.xml", 0.2) + `</layout>`,
		"slow.xml": `<layout bit-rate="30"><code family="gold"/>` + link("back", "home", 0.2) + `</layout>`,
		"dead.xml": head + link("stay", "dead.xml", 0.2) + `</layout>`,
	}
	open := func(name string) (*Layout, error) {
		main := head + link("go", name, 0.5) + `</layout>`
		return ParseLinkedLayout("main.xml", []byte(main), func(name string) ([]byte, error) {
			if files[name] == "" {
				return nil, fs.ErrNotExist
			}
			return []byte(files[name]), nil
		})
	}
	layout := must(open("a.xml"))
	isFirst := func(index int) bool { return index == 0 }
	if got := layout.StepsTo(isFirst); !slices.Equal(got, []int{0, 1, 2}) {
		t.Errorf("the steps back are %v", got)
	}
	if again, err := ParseLayout(layout.XML()); !reflect.DeepEqual(again, layout) {
		t.Errorf("without the other files: %+v, %v", again, err)
	}
	for name, want := range map[string]string{
		"none.xml": `the target "go" opens "none.xml": file does not exist`,
		"slow.xml": "one model must serve both", "dead.xml": "would be stuck",
	} {
		if _, err := open(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", name, err, want)
		}
	}
}

func TestAWrongPageGetsItsCause(t *testing.T) {
	good := `<layout><code family="gold"/>` + link("go", "more", 0.5) +
		`<page name="more">` + link("back", "home", 0.2) + `</page></layout>`
	must(ParseLayout([]byte(good)))
	for _, c := range []struct{ old, new, want string }{
		{`name="more"`, `name="home"`, "needs a name of its own"},
		{`name="more"`, `name="more" role="sleep"`, `role="sleep"`},
		{`opens="more"`, `opens="nowhere"`, `opens "nowhere"`},
		{`opens="home"`, ``, `no target leads back from the page "more"`},
		{`opens="home"`, `opens="home" does="fly"`, `does="fly"`},
		{link("back", "home", 0.2), ``, "<page>"},
	} {
		_, err := ParseLayout([]byte(strings.Replace(good, c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
}
