package inject

import (
	"bufio"
	"context"
	"encoding/hex"
	"image"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/keysym"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

// sentence has more characters that no key has than there are spare keycodes.
const sentence = "Zoë’s Café: 5 € + ß? Привет, 你好 שלום Ω 😀"

func keyboardOf(s *xvfbtest.Screen) xkb { return must(openXKB(s.Conn)) }

// useRussian makes it the second group and the active one, and turns Caps Lock on.
func useRussian(t *testing.T, s *xvfbtest.Screen) {
	run(t, "setxkbmap", "-layout", "us,ru", "-option", "grp:sclk_toggle")
	const nextGroup, capsLock = 0xfe08, 0xffe5
	s.Press(nextGroup)
	s.Press(capsLock)
	if locked, group, _ := keyboardOf(s).state(); locked != xproto.ModMaskLock || group != 1 {
		t.Fatalf("the locks are %b, and the group is %d", locked, group)
	}
}

// startXev returns what Xlib has made of the keys so far.
func startXev(t *testing.T, s *xvfbtest.Screen) (typed func() string) {
	if _, err := exec.LookPath("xev"); err != nil {
		t.Skip("xev is not installed: run scripts/setup.sh test")
	}
	xev := exec.Command("xev", "-geometry", "640x480+0+0", "-event", "keyboard")
	xev.Env = append(os.Environ(), "LC_ALL=C.UTF-8", "XMODIFIERS=@im=none")
	lines := bufio.NewScanner(must(xev.StdoutPipe()))
	must(0, xev.Start())
	var text list[string]
	done := make(chan struct{})
	go func() {
		defer close(done)
		for given := regexp.MustCompile(
			`XmbLookupString gives \d+ bytes: \(([0-9a-f ]+)\)`,
		); lines.Scan(); {
			if match := given.FindStringSubmatch(lines.Text()); match != nil {
				text.add(string(must(hex.DecodeString(strings.ReplaceAll(match[1], " ", "")))))
			}
		}
	}()
	t.Cleanup(func() {
		_ = xev.Process.Kill()
		<-done
		_ = xev.Wait()
	})
	await(t, "xev",
		func() bool { return must(xproto.QueryPointer(s.Conn.Conn, s.Root).Reply()).Child != 0 })
	return func() string { return strings.Join(text.all(), "") }
}

func TestTextArrivesWholeAndTheKeyboardIsPutBack(t *testing.T) {
	slow.Test(t)
	for _, c := range []struct {
		name, text string
		prepare    func(*testing.T, *xvfbtest.Screen)
	}{
		{"Russian with Caps Lock", "aA1?.жЖéÉ你😀", useRussian},
		{"French on the keyboard of XTEST alone", "aqzW1&é@", func(t *testing.T, _ *xvfbtest.Screen) {
			run(t, "setxkbmap", "-device", "5", "fr")
		}},
	} {
		t.Run(c.name, func(t *testing.T) {
			s := xvfbtest.NewScreen(t, xvfbtest.Bare, 640, 480)
			c.prepare(t, s)
			keyboard := func() string {
				locked, _, _ := keyboardOf(s).state()
				return run(t, "xkbcomp", "-i", "5", os.Getenv("DISPLAY"), "-") + string(locked)
			}
			before, typed, u := keyboard(), startXev(t, s), newUser(t)
			u.Strike(Stroke{Text: c.text + "\t"})
			await(t, "the text", func() bool { return strings.HasSuffix(typed(), "\t") })
			if u.Close(); typed() != c.text+"\t" || keyboard() != before {
				t.Errorf("it typed %q, and that the keyboard is as it was is %t", typed(), keyboard() == before)
			}
		})
	}
}

const testPage = `<meta charset=utf-8><body style="margin:0">
<textarea id=field style="position:fixed;left:0;top:0;width:600px;height:100px"></textarea>
<div draggable=true style="position:fixed;left:0;top:200px;width:100px;height:100px"
	ondblclick="seen.double=true" ondragstart="event.dataTransfer.setData('text','x')">a</div>
<div style="position:fixed;left:400px;top:200px;width:100px;height:100px"
	ondragover="event.preventDefault()" ondrop="event.preventDefault();seen.drop=true">b</div>
<script>seen = {}</script>`

func TestChromiumTakesTextShortcutsDoubleClicksAndDrags(t *testing.T) {
	slow.Test(t)
	chromium, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("there is no Chromium on the PATH: sh scripts/setup.sh browser installs it")
	}
	s := xvfbtest.NewScreen(t, xvfbtest.Openbox, 640, 480)
	useRussian(t, s)
	allocator, closeBrowser := chromedp.NewExecAllocator(context.Background(),
		append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(chromium), chromedp.DisableGPU,
			chromedp.Flag("headless",
				false), chromedp.Flag("kiosk", true), chromedp.StartTimeout(time.Minute),
			chromedp.Flag("ozone-platform", "x11"), chromedp.Flag("disable-component-update", true),
			chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-proxy-server", true),
			chromedp.Flag("no-sandbox", os.Geteuid() == 0))...) // as root it does not start with one
	defer closeBrowser()
	ctx, closeTab := chromedp.NewContext(allocator)
	defer closeTab()
	must(0, chromedp.Do(ctx, chromedp.Navigate("data:text/html,"+url.PathEscape(testPage))))
	u := newUser(t)
	expect := func(script, want string) {
		t.Helper()
		var got string
		defer func() {
			if got != want {
				t.Errorf("%s is %q, want %q. Refused: %v", script, got, want, u.refusals.all())
			}
		}()
		await(t, script, func() bool {
			got = must(chromedp.Run(ctx, chromedp.Evaluate[string](script)))
			return got == want
		})
	}
	await(t, "a click to land", func() bool { // a page takes none before its first frame
		s.Click(image.Pt(50, 80))
		return must(chromedp.Run(ctx, chromedp.Evaluate[bool]("document.activeElement === field")))
	})
	button, source := chord("left-button"), &image.Point{50, 280}
	await(t, "a drop", func() bool { // a browser that is short of CPU misses even a person's
		if !u.IsRecent() {
			u.Strike(Stroke{MoveTo: source, Press: button, DragTo: &image.Point{450, 280}})
			await(t, "the drag to begin", u.IsRecent)
		}
		return must(chromedp.Run(ctx, chromedp.Evaluate[bool]("seen.drop === true")))
	})
	u.Strike(Stroke{MoveTo: source, Press: button, Times: 2})
	expect("`${seen.double}`", "true")

	u.Strike(Stroke{MoveTo: &image.Point{50, 80}, Press: button, Text: sentence + "xy"})
	u.Strike(Stroke{Press: keysym.Chord{keysym.BackSpace}, Times: 2})
	for _, shortcut := range []string{"ctrl+a", "ctrl+c", "end", "ctrl+v"} {
		u.Strike(Stroke{Press: chord(shortcut)})
	}
	expect("field.value", sentence+sentence)
	run(t, "setxkbmap", "-layout", "ru") // with no Latin letter at all
	u.Strike(Stroke{Text: "a"})
	u.Strike(Stroke{Press: chord("ctrl+a")})
	u.Strike(Stroke{Text: "Ok"})
	expect("field.value", "Ok")

	must(chromedp.Run(ctx, chromedp.Evaluate[string]("document.title = 'Use · "+OperatorMark+"'")))
	await(t, "the operator's page to be known", func() bool {
		if len(u.strokes) == 0 {
			u.Strike(Stroke{Press: chord("shift")})
		}
		return len(u.refusals.all()) > 0
	})
}
