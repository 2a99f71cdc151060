package browsertest

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// page is the operator's page in a browser of its own. It is worked by mouse and keyboard alone.
type page struct {
	t   *testing.T
	ctx context.Context
}

func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("there is no Chromium on the PATH: sh scripts/setup.sh browser installs it")
	return ""
}

// openPage fails the test at any error in the console, but for those that hold an expected text.
func openPage(t *testing.T, chromium, url string, expected ...string) *page {
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(chromium), chromedp.DisableGPU, chromedp.StartTimeout(patience),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"),
		chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("autoplay-policy", "document-user-activation-required"),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0)) // as root it does not start with one
	allocator, closeBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	messages, heard := chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(heard)
		for message, err := range messages {
			isError := err == nil && (message.IsException() || message.Type == chromedp.ConsoleError)
			for _, text := range expected {
				isError = isError && !strings.Contains(message.Text, text)
			}
			if isError && t.Context().Err() == nil { // the end of the test takes the program away first
				t.Errorf("in the console: %v (%s)", message, message.URL)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
		<-heard
	})
	p := &page{t, ctx}
	p.do("opening the page", chromedp.EmulateViewport(1440, 900), chromedp.Navigate(url))
	return p
}

func (p *page) do(what string, actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	if err := chromedp.Do(ctx, actions...); err != nil {
		p.t.Fatalf("%s: %v", what, err)
	}
}

func evaluate[T any](p *page, format string, values ...any) T {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	result, err := chromedp.Run(ctx, chromedp.Evaluate[T](fmt.Sprintf(format, values...)))
	if err != nil {
		p.t.Fatalf("%s: %v", fmt.Sprintf(format, values...), err)
	}
	return result
}

// shown is a script's list of the visible elements that match a selector.
func shown(selector string) string {
	return fmt.Sprintf("[...document.querySelectorAll(%q)].filter((e) => e.checkVisibility())", selector)
}

func (p *page) count(selector string) int {
	p.t.Helper()
	return evaluate[int](p, "%s.length", shown(selector))
}

// await waits until a visible element holds a text.
func (p *page) await(selector, text string) {
	p.t.Helper()
	if !eventually(func() bool {
		return evaluate[bool](p, "%s.some((e) => e.textContent.includes(%q))", shown(selector), text)
	}) {
		p.t.Fatalf("no %s shows %q. The page reads:\n%s", selector, text,
			evaluate[string](p, "document.body.innerText"))
	}
}

// find returns the middle of an element, once it is enabled and nothing covers it.
func (p *page) find(selector string) (x, y float64) {
	p.t.Helper()
	var at []float64
	if !eventually(func() bool {
		at = evaluate[[]float64](p, `%s.slice(0, 1).flatMap((e) => {
			e.scrollIntoView({block: "nearest"});
			const box = e.getBoundingClientRect(), at = [box.x + box.width / 2, box.y + box.height / 2];
			return !e.disabled && e.contains(document.elementFromPoint(...at)) ? at : [];
		})`, shown(selector))
		return len(at) == 2
	}) {
		p.t.Fatalf("%s cannot be clicked. The page reads:\n%s", selector,
			evaluate[string](p, "document.body.innerText"))
	}
	return at[0], at[1]
}

func (p *page) click(selector string) {
	p.t.Helper()
	p.do("clicking "+selector, chromedp.MouseClickXY(p.find(selector)))
}

// goOn clicks the step's one primary button.
func (p *page) goOn(label string) {
	p.t.Helper()
	p.await(".primary", label)
	if count := p.count(".primary"); count != 1 {
		p.t.Errorf("there are %d primary buttons, want only %q", count, label)
	}
	p.click(".primary")
}

func (p *page) press(keys string) {
	p.t.Helper()
	p.do("typing", chromedp.KeyEvent(keys))
}

// enter types over a field's text.
func (p *page) enter(selector, text string) {
	p.t.Helper()
	p.find(selector)
	p.do("focusing "+selector, chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(kb.End),
		chromedp.KeyEvent(kb.Home, chromedp.KeyModifiers(chromedp.ModifierShift)), chromedp.KeyEvent(text))
}

// choose picks from a list by typing the start of a choice.
func (p *page) choose(selector, start string) {
	p.t.Helper()
	p.find(selector)
	p.do("choosing in "+selector, chromedp.Focus(chromedp.CSS(selector)), chromedp.KeyEvent(start))
}
