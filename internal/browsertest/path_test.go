package browsertest

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fovea/paradigm"
)

const markedUpNote = `<img src=x onerror="throw 1"> & blinked`

func TestTheWholePathByClicking(t *testing.T) {
	t.Parallel()
	chromium := findChromium(t)
	robot, triggers := listen(t), listen(t)
	fovea := startProgram(t, "--headless", "--trials", "4")
	p := openPage(t, chromium, fovea.url)

	setUp(p, robot, triggers)
	checkSignal(p, fovea)
	calibrate(p, fovea)

	p.goOn("Start the evaluation")
	p.await(".mirror .target.cue", "")
	p.await("#evaluate-result", "of 4")
	p.await("#evaluate-result", "(simulated)")
	p.click("#go-use")

	useAndStop(p, fovea, robot, triggers)
	readReports(p, fovea)
	comeBack(p)

	if twice := evaluate[[]string](p, `[...document.querySelectorAll("[id]")].map((e) => e.id)
		.filter((id, i, all) => id && all.indexOf(id) < i)`); len(twice) > 0 {
		t.Errorf("these ids are on the page twice: %q", twice)
	}

	p.click("#end")
	p.click("#really-end")
	p.await("#ended", "The session has ended")
	if <-fovea.ended; fovea.exit != nil {
		t.Errorf("the program ended with %v", fovea.exit)
	}
}

func setUp(p *page, robot, triggers *receiver) {
	p.await("#brand", "not a medical device")
	p.await("#go-signal", "Connect the amplifier")
	p.enter("#participant", "P07")
	p.choose("#source-choice", "Another")
	p.enter("#source", "sim:strong")
	p.choose("#output-kind", "Lab")
	p.click("#add-output")
	p.choose("#output-kind", "A program, by UDP")
	p.click("#add-output")
	p.enter("#outputs input", robot.address)
	p.click("#rare summary")
	p.enter("#triggers", "udp:"+triggers.address)
	p.goOn("Connect")
}

func checkSignal(p *page, fovea *program) {
	p.await("#quality", "of 8 channels good")
	p.await(".badge", "Simulated")
	// The last channel's lane has ink in the colour of a trace, which the rules lack.
	if !eventually(func() bool {
		return evaluate[bool](p, `((canvas) => canvas.getContext("2d")
			.getImageData(0, canvas.height * 0.9, canvas.width, canvas.height * 0.1).data
			.some((value, i, all) => i %% 4 === 0 && value < 50 && all[i + 3] > 100)
		)(document.querySelector(".scope canvas"))`)
	}) {
		p.t.Error("no trace is drawn")
	}
	p.click("#rows button")
	p.press(kb.ArrowDown + " ")
	fovea.await("two channels to be left out", func(m moment) bool {
		return slices.Equal(m.LeftOut, []string{"Fz", "Pz"})
	})
	p.goOn("Next: Calibrate")
}

func calibrate(p *page, fovea *program) {
	p.goOn("Start the calibration")
	before := fovea.await("the calibration's flicker", isFlickering)
	p.do("reloading", chromedp.Navigate("about:blank"), chromedp.Navigate(fovea.url))
	p.await("#step-calibrate", "Abort")
	if after := fovea.now(); after.Recording != before.Recording || after.Progress <= before.Progress {
		p.t.Errorf("a reload took the run from %+v to %+v", before.Live, after.Live)
	}
	p.await(".growth", "or better, after")
	p.await("#calibrate-result", "expected accuracy")
	p.await("#calibrate-result .carriers", "Oz")
	p.await("#calibrate-result", "Left out: Fz")
	p.goOn("Next: Evaluate")
}

func useAndStop(p *page, fovea *program, robot, triggers *receiver) {
	p.goOn("Start free use")
	p.await("#command:not(.resting)", "")
	if fovea.now().Armed || robot.commands.Load() > 0 {
		p.t.Error("the outputs armed themselves")
	}
	before := triggers.all.Load()
	p.click("#arm")
	p.await("#vital-outputs", "Armed")

	p.enter("#note", markedUpNote+kb.Enter)
	p.await("#latest", markedUpNote)
	p.choose("#pace", kb.ArrowRight)
	fovea.await("a faster pace", func(m moment) bool { return m.FalseCommands == 3 })
	p.await("#adaptation", "update")
	p.click("#adapt")
	fovea.await("adaptation to end", func(m moment) bool { return !m.Adapts && !m.Adapting })
	p.await("#evidence .chosen", "")
	fovea.await("something to stop", func(m moment) bool {
		return m.Flickering && m.Armed && triggers.all.Load() > before && robot.commands.Load() > 0
	})

	p.click("#stop")
	stopped := fovea.await("the run to end", isReady)
	p.await("#vital-flicker", "Off")
	p.await("#vital-outputs", "Not armed")
	sent := func() [2]int64 { return [2]int64{triggers.all.Load(), robot.commands.Load()} }
	atStop, messages := sent(), robot.all.Load()
	const twoCycles = 2.1 // seconds, each of which would send a trigger
	fovea.await("time to pass", func(m moment) bool {
		if m.Flickering || m.Armed || m.Command != paradigm.Idle || sent() != atStop {
			p.t.Fatalf("after STOP, triggers and commands went from %v to %v: %+v", atStop, sent(), m.Live)
		}
		return m.Seconds > stopped.Seconds+twoCycles && robot.all.Load() > messages
	})
	if !bytes.Contains(fovea.file("P07/*free*.xdf"), []byte("blinked")) {
		p.t.Error("the note is not in the recording")
	}
	p.goOn("Next: Report")
}

func comeBack(p *page) {
	for _, code := range []string{`=../<b>"P08"`, "P07"} {
		p.click("#go-setup")
		p.enter("#participant", code)
		p.goOn("Connect again")
		p.await("#vital-participant", code)
		p.await(".primary", "Next: Calibrate")
	}
	p.await("#step-signal .earlier", "last model")
	p.click("#afresh-at-signal")
	p.await("#go-evaluate", "Calibrate first")
	p.click("#reuse-at-signal")
	p.await("#calibrate-result", "expected accuracy")
}

func readReports(p *page, fovea *program) {
	for _, kind := range []string{"Calibration", "Evaluation", "Free use"} {
		p.await("#runs", kind)
	}
	address := evaluate[string](p, `document.querySelector("#runs a").getAttribute("href")`)
	report := string(fovea.get(address))
	if !strings.Contains(report, "&lt;img src=x") || strings.Contains(report, "<img src=x") {
		p.t.Error("the newest report does not hold the note as text")
	}
}

func TestAFreeRunBeginsWithNoCalibration(t *testing.T) {
	t.Parallel()
	chromium := findChromium(t)
	fovea := startProgram(t, "--headless", "--source", "sim:strong")
	p := openPage(t, chromium, fovea.url)
	p.await("#quality", "channels good")
	p.click("#go-use")
	p.await("#learning", "There is no calibration")
	p.goOn("Start free use")
	p.await("#learning", "Still learning")
	p.await("#command", "Learning")
	p.click("#finish")
	p.await("#latest", "before the response was learnt")
}
