package browsertest

import (
	"slices"
	"testing"

	"github.com/chromedp/chromedp/kb"
)

func TestTheTrackIsDrivenFromThePage(t *testing.T) {
	t.Parallel()
	chromium := findChromium(t)
	fovea := startProgram(t, "--headless", "--source", "sim:strong", "--cycles", "12")
	p := openPage(t, chromium, fovea.url)
	p.goOn("Next: Calibrate")
	p.goOn("Start the calibration")
	p.await("#calibrate-result", "expected accuracy")
	p.click("#go-use")

	p.click("#track-keyboard")
	p.await(".keypad", "Forward")
	// The virtual participant presses keys too, so the page's own are told from what it sends.
	evaluate[bool](p, `((send) => (window.sent = [], window.fetch = (url, options) =>
		(sent.push(options?.body), send(url, options)), true))(fetch)`)
	p.press(kb.ArrowUp)
	want := []string{`{"do":"steer","text":"forward"}`, `{"do":"steer","text":""}`}
	if sent := slices.Compact(evaluate[[]string](p, "sent.filter(Boolean)")); !slices.Equal(sent, want) {
		t.Errorf("a key press sent %q, want %q", sent, want)
	}
	start := fovea.now().Seconds
	fovea.await("some driving", func(m moment) bool {
		if m.Flickering {
			t.Fatal("the targets flicker for the keyboard")
		}
		return m.Seconds > start+6
	})
	p.click("#finish")
	p.await("#drives", "Keyboard")

	p.click("#track-decoder")
	p.await("#command:not(.resting)", "Forward")
	p.click("#finish")
	p.await("#drives", "Decoder")
	if drives := fovea.now().Drives; len(drives) != 2 || !drives[0].Keyboard || drives[1].Keyboard {
		t.Errorf("the attempts are %+v, want the keyboard's and then the decoder's", drives)
	}
}
