package browsertest

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fovea/internal/record/recordtest"
	"fovea/internal/setup"
	"fovea/paradigm"
)

func save(p *page, fovea *program, name string) *paradigm.Layout {
	p.t.Helper()
	p.enter("#layout-name", name)
	p.click("#save-layout")
	p.await("#saved", "Saved as “"+name)
	layout, err := paradigm.ParseLayout(fovea.file("layouts/" + name + ".xml"))
	if err != nil {
		p.t.Fatal(err)
	}
	return layout
}

func TestALayoutIsEditedAndSaved(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless")
	p := openPage(t, chromium, fovea.url)
	const label = `<b>"Up" & go`

	x, y := p.find("#preview .target")
	width := evaluate[float64](p, `document.querySelector("#preview").getBoundingClientRect().width`)
	p.do("dragging", chromedp.DragAndDropXY(x, y, x-width/5, y))
	p.press(kb.ArrowDown + kb.ArrowDown)
	p.enter("#target-label", label)
	p.enter("#target-opacity", "50")
	p.choose("#target-unit", "deg")
	p.enter("#count", "6"+kb.Tab)
	p.await("#preview", "6")
	p.await("#preview", label)

	six := save(p, fovea, "six")
	first := six.Targets[0]
	if math.Abs(first.Centre.X-0.3) > 0.01 || first.Centre.Y != 0.14 || first.Label != label {
		t.Errorf("the first target is %q at %v, want it at 0.3, 0.14", first.Label, first.Centre)
	}
	var shifts []int
	for _, target := range six.Targets {
		// At 60 cm, 4.2 cm are 4.01 degrees.
		if target.Opacity != 0.5 || target.Width != (paradigm.Length{Value: 4.01, Unit: paradigm.Degrees}) {
			t.Errorf("%s has the opacity %v and the width %v", target.ID, target.Opacity, target.Width)
		}
		shifts = append(shifts, target.Shift)
	}
	if want := []int{0, 10, 21, 31, 42, 52}; !slices.Equal(shifts, want) {
		t.Errorf("the shifts are %v, want %v", shifts, want)
	}

	// 32 shifts of 63 bits would lie under 2 bits apart.
	p.enter("#count", "32"+kb.Tab)
	p.await("#preview", "32")
	many := save(p, fovea, "many")
	if _, isShared := many.SharedCode(); isShared || len(many.Targets) != 32 {
		t.Errorf("got %d targets, sharing a code: %v", len(many.Targets), isShared)
	}
	p.choose("#source-choice", "Virtual")
	p.goOn("Connect")
	if m := fovea.await("a connection", isConnected); len(m.Connection.Screen.Targets) != 32 {
		t.Errorf("connected with %d targets", len(m.Connection.Screen.Targets))
	}
}

func TestOnePageIsEditedAndTheOthersStayWhole(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless")
	p := openPage(t, chromium, fovea.url)
	p.await("#rating", "flash limits")
	if p.count("#restAfterSeconds, #mostVolume, #edited-page") > 0 {
		t.Error("a layout with no pages has their fields")
	}
	p.choose("#layout", "home")
	p.choose("#edited-page", "Page: drive")
	p.await("#preview", "Forward")
	p.click("#preview .target:nth-of-type(2)")
	p.enter("#target-label", "Go")
	p.enter("#count", "6"+kb.Tab)
	p.await("#preview", "6")

	got := save(p, fovea, "mine")
	want, _ := paradigm.BuiltIn("home")
	drive, _ := want.FindPage("drive")
	targets := got.PageAt(drive).Targets
	if len(targets) != 6 {
		t.Fatalf("the page has %d targets", len(targets))
	}
	want.Description, want.PageAt(drive).Targets[1].Label = "", "Go"
	want.PageAt(drive).Targets = append(want.PageAt(drive).Targets, targets[5])
	if !reflect.DeepEqual(got, want) {
		t.Errorf("more has changed than was edited:\n%s", got.XML())
	}

	p.enter("#restAfterSeconds", "300")
	p.enter("#mostVolume", "70")
	p.click("#recalibration")
	p.click("#faint")
	p.choose("#texture", "Gabor")
	p.choose("#source-choice", "Virtual")
	p.goOn("Connect")
	chosen := fovea.await("a connection", isConnected).Setup
	limits := setup.Limits{RestAfterSeconds: 300, MostVolume: 0.7, NoRecalibration: true}
	if chosen.Limits != limits || !chosen.Faint || chosen.Texture != paradigm.Gabor {
		t.Errorf("connected with %+v, faint %v and %q", chosen.Limits, chosen.Faint, chosen.Texture)
	}
	p.await("#step-signal", "")
	p.click("#go-setup")
	p.await(".primary", "Next: Signal") // so the form is taken for the set-up in use
}

func TestAReplaysStreamIsChosen(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless")
	formats := recordtest.Formats()
	xdf := formats[slices.IndexFunc(formats, func(f recordtest.Format) bool { return f.Name == "XDF" })]
	path := xdf.Write(t, recordtest.Signal{
		Names: []string{
			"Oz",
		}, RateHz: 100, Seconds: 4, Value: func(i, _ int) float32 { return float32(i % 9) },
		Periods: []recordtest.Period{{From: 100, To: 200, Target: "left"}},
	})
	p := openPage(t, chromium, fovea.url)
	p.choose("#source-choice", "Another")
	p.enter("#source", "replay:"+path)
	p.await("#stream", "Head")
	p.choose("#stream", "Head")
	p.goOn("Connect")
	if m := fovea.await("a connection", isConnected); m.Connection.Device != "Head" {
		t.Errorf("connected to %q", m.Connection.Device)
	}
}
