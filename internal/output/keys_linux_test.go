package output

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"github.com/jezek/xgb/xproto"

	"fovea/internal/inject"
	"fovea/internal/keysym"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
	"fovea/paradigm"
)

const typistVariable = "FOVEA_TEST_TYPIST"

// The typist is a stand-in for Fovea. It keeps two keys and a button down until it reads an order: by a
// hold, in a long stroke, or by a hold that needs a spare keycode.
func init() {
	way := os.Getenv(typistVariable)
	if way == "" {
		return
	}
	RunGuardianIfAsked()
	var order atomic.Value
	order.Store("")
	opened, err := Open("keys", Surroundings{MayStrike: func() bool { return order.Load() != "idle" }})
	if err != nil {
		panic(err)
	}
	go func() {
		for orders := bufio.NewScanner(os.Stdin); orders.Scan(); {
			order.Store(orders.Text())
		}
		panic("a fault that no deferred call sees")
	}()
	command := Command{Target: "held", Hold: "ctrl+a+left-button"}
	if way == "spare" {
		command.Hold = "ctrl+é+left-button"
	}
	if way == "stroke" {
		chord, _ := keysym.ParseChord(command.Hold)
		opened.(Striker).Strike(inject.Stroke{Press: chord, Length: time.Hour})
		command = Idle(0)
	}
	for ; ; time.Sleep(relayPoll) {
		switch order.Load() {
		case "idle":
			command = Idle(0)
		case "close":
			opened.Close()
		case "hang":
			continue
		}
		_ = opened.Send(command)
	}
}

type typist struct {
	driver
	orders io.Writer
}

func startTypist(t testing.TB, s *xvfbtest.Screen, way string) typist {
	d := driver{Cmd: exec.Command(os.Args[0])}
	d.Args[0], d.Env = "fovea", append(os.Environ(), typistVariable+"="+way)
	d.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	orders, _ := d.StdinPipe()
	d.input = orders
	must(t, d.Start())
	t.Cleanup(func() { _, _ = d.Process.Kill(), d.Wait() })
	eventually(t, "the chord is down", func() bool { return len(down(t, s)) == 3 })
	return typist{d, orders}
}

// down asks the server for its keycodes that are down, and gives 0 for the buttons.
func down(t testing.TB, s *xvfbtest.Screen) (codes []xproto.Keycode) {
	keys, err := xproto.QueryKeymap(s.Conn.Conn).Reply()
	must(t, err)
	for code := range 256 {
		if keys.Keys[code/8]&(1<<(code%8)) != 0 {
			codes = append(codes, xproto.Keycode(code))
		}
	}
	pointer, err := xproto.QueryPointer(s.Conn.Conn, s.Root).Reply()
	must(t, err)
	if pointer.Mask >= xproto.ButtonMask1 {
		codes = append(codes, 0)
	}
	return codes
}

func signalBoth(signals ...syscall.Signal) func(testing.TB, typist) {
	return func(t testing.TB, y typist) {
		for _, s := range signals {
			must(t, syscall.Kill(y.guardian(t), s))
		}
		y.signalGroup(t, signals[0])
	}
}

var waysOut = []struct {
	name, way string
	take      func(testing.TB, typist)
}{
	{"idle", "hold", func(_ testing.TB, y typist) { fmt.Fprintln(y.orders, "idle") }},
	{"disarmed", "stroke", func(_ testing.TB, y typist) { fmt.Fprintln(y.orders, "idle") }},
	{"closed", "stroke", func(_ testing.TB, y typist) { fmt.Fprintln(y.orders, "close") }},
	{"hang", "hold", func(_ testing.TB, y typist) { fmt.Fprintln(y.orders, "hang") }},
	{"frozen", "stroke", func(t testing.TB, y typist) { y.signalGroup(t, syscall.SIGSTOP) }},
	{"signals", "hold", signalBoth(syscall.SIGTERM, syscall.SIGINT, syscall.SIGHUP)},
	{"panic", "hold", func(_ testing.TB, y typist) { y.input.Close() }},
	{"killed", "spare", func(t testing.TB, y typist) { y.signalGroup(t, syscall.SIGKILL) }},
	{"guardian killed", "spare", func(t testing.TB, y typist) {
		must(t, syscall.Kill(y.guardian(t), syscall.SIGKILL))
	}},
	{"guardian frozen", "stroke", func(t testing.TB, y typist) {
		must(t, syscall.Kill(y.guardian(t), syscall.SIGSTOP))
	}},
}

const capsLock = 0xffe5

// The limits are tested on a fake clock, in inject and in the test of guard, and measured by the
// benchmark.
func TestNoKeyOrButtonStaysDown(t *testing.T) {
	slow.Test(t)
	s := xvfbtest.NewScreen(t, xvfbtest.Bare, 320, 240)
	s.Press(capsLock)
	for _, out := range waysOut {
		t.Run(out.name, func(t *testing.T) {
			y := startTypist(t, s, out.way)
			out.take(t, y)
			eventually(t, "nothing is down", func() bool { return len(down(t, s)) == 0 })
			eventually(t, "the keymap and Caps Lock are back", func() bool {
				pointer, err := xproto.QueryPointer(s.Conn.Conn, s.Root).Reply()
				return err == nil && pointer.Mask == xproto.ModMaskLock && len(s.Keycodes('é')) == 0
			})
		})
	}
}

func TestTheGuardianIsNotKilledByFoveasName(t *testing.T) {
	y := startTypist(t, xvfbtest.NewScreen(t, xvfbtest.Bare, 320, 240), "hold")
	for _, file := range []string{"comm", "cmdline"} { // what pkill and killall read
		text, err := os.ReadFile(fmt.Sprintf("/proc/%d/%s", y.guardian(t), file))
		if err != nil || !strings.HasPrefix(string(text),
			"guardian") || strings.Contains(string(text), "fovea") {
			t.Errorf("its %s is %q (%v)", file, text, err)
		}
	}
}

func TestAnActionHoldsItsArrowUnlessTheTargetHoldsAChord(t *testing.T) {
	s := xvfbtest.NewScreen(t, xvfbtest.Bare, 320, 240)
	o := open(t, "keys")
	for key, c := range map[keysym.Key]Command{
		keysym.Up: doing(paradigm.Forward), keysym.Down: doing(paradigm.Backward),
		keysym.Left: doing(paradigm.TurnLeft), keysym.Right: doing(paradigm.TurnRight),
		'w': {Target: "w", Action: paradigm.Forward, Hold: "w"},
	} {
		sendUntil(t, o, c, key.String()+" alone is down", func(err error) bool {
			return err == nil && slices.Equal(down(t, s), []xproto.Keycode{s.Keycode(key)})
		})
	}
	sendUntil(t, o, Command{Target: "x", Hold: "f9"}, "a wrong chord lets go", func(err error) bool {
		return err != nil && len(down(t, s)) == 0
	})
}

func BenchmarkLettingGo(b *testing.B) {
	s := xvfbtest.NewScreen(b, xvfbtest.Bare, 320, 240)
	for _, out := range waysOut {
		b.Run(out.name, func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				y := startTypist(b, s, out.way)
				start := time.Now()
				out.take(b, y)
				eventually(b, "nothing is down", func() bool { return len(down(b, s)) == 0 })
				worst = max(worst, time.Since(start))
				_ = y.Process.Kill()
				time.Sleep(400 * time.Millisecond) // for its guardian to leave
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
		})
	}
}
