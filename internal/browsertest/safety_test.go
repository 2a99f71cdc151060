package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fovea/internal/control"
	"fovea/internal/testutil/xvfbtest"
)

func TestAChangeVoidsTheConfirmation(t *testing.T) {
	t.Parallel()
	chromium := findChromium(t)
	xvfbtest.Do(t, func() {}) // without a monitor there is nothing to confirm
	fovea := startProgram(t)
	p := openPage(t, chromium, fovea.url)
	p.choose("#source-choice", "Another")
	p.enter("#source", "lsl:nobody")

	p.await(".confirmation", "seizure")
	p.goOn("Connect")
	p.await(".confirmation.missed", "")
	if m := fovea.now(); m.Activity != control.Disconnected || m.Failure != "" {
		t.Errorf("without a confirmation the program went to %s, %q", m.Activity, m.Failure)
	}
	for name, change := range map[string]func(){
		"participant": func() { p.enter("#participant", "P2") },
		"source":      func() { p.enter("#source", "lsl:other") },
		"distance":    func() { p.enter("#distanceCm", "45") },
		"screen":      func() { p.click("#fullscreen") },
		"layout":      func() { p.choose("#preview .target", kb.ArrowLeft) },
	} {
		p.click("#acceptFlicker")
		p.await("#acceptFlicker:checked", "")
		if change(); p.count("#acceptFlicker:checked") != 0 {
			t.Fatalf("the confirmation outlived a change of the %s", name)
		}
	}
}

func TestADisplayWithoutVsyncIsNamedOnEveryStep(t *testing.T) {
	t.Parallel()
	chromium := findChromium(t)
	xvfbtest.Do(t, func() {}) // which has no vertical blank
	fovea := startProgram(t, "--source", "sim", "--video", "none", "--accept-flicker")
	p := openPage(t, chromium, fovea.url)
	for _, step := range []string{"signal", "calibrate", "setup"} {
		p.click("#go-" + step)
		p.await("#vsync", "will not do for a real participant")
	}
}

func TestATabletPausesAndStopsAndSeesTheProgramGo(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless", "--source", "sim:ecog")
	p := openPage(t, chromium, fovea.url, "WebSocket connection", "ERR_CONNECTION_", "ERR_EMPTY_RESPONSE")
	p.do("turning into a tablet", chromedp.EmulateViewport(768, 1024))
	p.await("#rows", "E98")
	if p.count("#vsync .banner") != 0 {
		t.Error("with no window, the page warns of its vsync")
	}
	p.goOn("Next: Calibrate")
	p.goOn("Start the calibration")
	fovea.await("flicker", isFlickering)

	p.goOn("Pause")
	fovea.await("a pause", func(m moment) bool { return m.Paused && !m.Flickering })
	p.goOn("Resume")
	fovea.await("more flicker", isFlickering)

	p.enter("#note", "half a thought"+kb.Escape)
	if m := fovea.await("the run to end", isReady); m.Flickering || m.Calibration != nil {
		t.Errorf("Escape did not cut the calibration short: %+v", m)
	}
	p.await(".primary", "Start the calibration")

	if err := fovea.process.Kill(); err != nil {
		t.Fatal(err)
	}
	p.await("#lost", "No connection")
	p.await("#vital-flicker", "Unknown")
	p.click("#stop")
	p.await("#refusal", "STOP did not get through")
}
