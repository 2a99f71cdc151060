package systemtest

import (
	"context"
	"image"
	"image/color"
	"net/url"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"fovea/decode"
	"fovea/internal/datadir"
	"fovea/internal/keysym"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

// atDesktop has the strong participant do errands through the real overlay and the real output keys.
// Time moves on by the frame, so that a busy computer changes nothing.
func atDesktop(t *testing.T, layout *paradigm.Layout, model *decode.Model, afterFrame func(*system),
	errands ...sim.Errand,
) {
	chosen := setup.Setup{
		Source: "sim:strong", Video: "desktop", Outputs: []string{"keys"}, AcceptFlicker: true,
		ScreenWidthCm: 53, DistanceCm: 60,
	}
	chosen.UseLayout("test", layout)
	w := &recorder{}
	config := must(session.Configure(&chosen, w))
	config.Clock, config.DataDir = monotonic.SimulatedTime(), datadir.Dir(t.TempDir())
	xvfbtest.Do(t, func() {
		if err := config.OpenDevices(t.Context(), &chosen); err != nil {
			t.Fatal(err)
		}
		attachMonitor(&config, 60)
		s := &system{Session: must(session.Start(t.Context(), config))}
		defer s.Close()
		moveWorld := s.Display.AfterFrame
		s.Display.AfterFrame = func() {
			moveWorld()
			if err := s.Outputs[0].Send(s.Gate.OutgoingKeys(s.Clock.Now())); err != nil {
				t.Error(err)
			}
			afterFrame(s)
		}
		isDone := false
		s.Virtual.Plan(slices.Concat([]sim.Errand{sim.Do(func(*sim.Situation) { _ = s.Arm() })}, errands,
			[]sim.Errand{sim.Do(func(*sim.Situation) { isDone = true })})...)
		if err := s.Free(paradigm.Timing{}, 3*time.Minute, model); err != nil || !isDone {
			t.Fatalf("it did not get through its errands: %v, %v, %q", err, w.decisions, w.notices)
		}
	})
}

// pressed returns the keys that are down in a program, and those that have been, in order.
func pressed(p *xvfbtest.Program) (down keysym.Key, all []keysym.Key) {
	for _, e := range p.Events() {
		if down = 0; e.IsDown {
			down, all = e.Key, append(all, e.Key)
		}
	}
	return down, slices.Compact(all)
}

func TestItSteersAnotherProgramByArrowKeys(t *testing.T) {
	slow.Test(t)
	trainHomeModel(t)
	for _, kind := range xvfbtest.Kinds {
		t.Run(string(kind), func(t *testing.T) {
			screen := xvfbtest.NewScreen(t, kind, 480, 270)
			game := screen.OpenProgram(image.Rectangle{Max: screen.Size}, color.RGBA{90, 120, 90, 255})
			// The game's figure takes a step in each frame for which an arrow key is down.
			var figure image.Point
			steps := map[keysym.Key]image.Point{
				keysym.Up: {0, -1}, keysym.Right: {1, 0}, keysym.Down: {0, 1}, keysym.Left: {-1, 0},
			}
			play := func(*system) {
				down, _ := pressed(game)
				figure = figure.Add(steps[down])
			}
			steer := func(id string, isThere func() bool) sim.Errand {
				look := sim.Choose(id)
				return func(p *sim.Person, s *sim.Situation) bool {
					if s.Command != id { // while it stands, the gaze stays
						look(p, s)
					}
					return isThere()
				}
			}
			atDesktop(t, home(), homeModel.Model, play,
				steer("forward", func() bool { return figure.Y < -20 }),
				steer("right", func() bool { return figure.X > 20 }),
				steer("backward", func() bool { return figure.Y > 0 }),
				steer("left", func() bool { return figure.X < 0 }),
				sim.Until(func(*sim.Situation) bool { down, _ := pressed(game); return down == 0 }))
			want := []keysym.Key{keysym.Up, keysym.Right, keysym.Down, keysym.Left}
			if _, got := pressed(game); !slices.Equal(got, want) || game.FocusLosses() > 0 {
				t.Errorf("the game got %v, and lost the focus %d times", got, game.FocusLosses())
			}
		})
	}
}

// openChromium fills the screen with a page, and returns a way to ask it for a text.
func openChromium(t *testing.T, html string) (ask func(script string) string) {
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("there is no Chromium on the PATH: sh scripts/setup.sh browser installs it")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(path), chromedp.DisableGPU, chromedp.StartTimeout(time.Minute),
		chromedp.Flag("headless", false), chromedp.Flag("kiosk", true),
		chromedp.Flag("ozone-platform", "x11"),
		chromedp.Flag("enable-automation", false), chromedp.Flag("test-type", true),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-proxy-server", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, closeBrowser := chromedp.NewExecAllocator(context.Background(), options...)
	ctx, closeTab := chromedp.NewContext(allocator)
	t.Cleanup(func() {
		closeTab()
		closeBrowser()
	})
	page := "data:text/html;charset=utf-8," + url.PathEscape(html)
	if err := chromedp.Do(ctx, chromedp.Navigate(page)); err != nil {
		t.Fatal(err)
	}
	return func(script string) string {
		return must(chromedp.Run(ctx, chromedp.Evaluate[string](script)))
	}
}

func TestItClicksAFieldInChromiumAndTypesASentence(t *testing.T) {
	slow.Test(t)
	trainHomeModel(t)
	xvfbtest.NewScreen(t, xvfbtest.Openbox, 1920, 1080)
	ask := openChromium(t, `<input id="field" style="position: fixed; box-sizing: border-box;
		left: 1313px; top: 207px; width: 100px; height: 24px">`)
	xvfbtest.Await(t, "Chromium to fill the screen",
		func() bool { return ask("`${innerWidth} ${innerHeight}`") == "1920 1080" })
	field := paradigm.Rect{
		Min: paradigm.Point{X: 1313. / 1920, Y: 207. / 1080},
		Max: paradigm.Point{X: 1413. / 1920, Y: 231. / 1080},
	}
	const sentence = "I love Zoë."
	written := func() string { return strings.TrimSpace(ask("field.value")) }
	atDesktop(t, home(), homeModel.Model, func(*system) {},
		sim.Point(field, "click-type"),
		sim.Do(func(s *sim.Situation) {
			if s.Choices > 5 {
				t.Errorf("from the first page, the click took %d choices", s.Choices)
			}
		}),
		sim.Type("I love it"), sim.Type(sentence),
		sim.Until(func(*sim.Situation) bool { return written() == sentence }))
}
