package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestTheSpellersTextAppearsOnThePage(t *testing.T) {
	t.Parallel()
	chromium := findChromium(t)
	fovea := startProgram(t, "--headless", "--source", "sim:strong", "--layout", "speller", "--silent",
		"--cycles", "12", "--trials", "3")
	p := openPage(t, chromium, fovea.url)
	p.goOn("Next: Calibrate")
	p.goOn("Start the calibration")
	p.goOn("Next: Evaluate")
	p.goOn("Start the evaluation")
	p.await("#evaluate-result", "bits a minute")
	p.click("#go-use")
	p.goOn("Start free use")
	p.await("#written", "Hello")
}

func TestEachParadigmsLayoutTakesAnotherNumberOfTargets(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless")
	for _, layout := range []string{"ssvep", "p300", "bin32"} {
		p := openPage(t, chromium, fovea.url)
		p.choose("#layout", layout)
		p.click("#editor summary")
		p.enter("#count", "6"+kb.Tab)
		p.await(".stage", "6 targets")
		p.enter("#layout-name", "six "+layout)
		p.click("#save-layout") // which the server refuses unless the layout is sound
		p.await("#saved", "Saved as")
	}
}
