package inject

import (
	"bufio"
	"errors"
	"fmt"
	"image"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

const childVariable = "INJECT_TEST_CHILD"

func call(name string, arguments ...uintptr) uintptr {
	result, _, _ := user32.NewProc(name).Call(arguments...)
	return result
}

func init() {
	switch os.Getenv(childVariable) {
	case "window":
		logWindow()
	case "holder":
		RunGuardianIfAsked()
		for s := must(Open(nil, nil)); ; time.Sleep(poll) {
			_ = s.Hold("a", chord("ctrl+up+left-button"))
		}
	}
}

// logWindow shows a field of text, and prints its messages. A ! gives it the operator's title.
func logWindow() {
	runtime.LockOSThread()
	const visiblePopup, autoScroll = 0x90000000, 0x80
	class := windows.StringToUTF16Ptr("EDIT")
	window, _, _ := user32.NewProc("CreateWindowExW").Call(0, uintptr(unsafe.Pointer(class)), 0,
		visiblePopup|autoScroll, 0, 0, 600, 400, 0, 0, 0, 0)
	call("SetForegroundWindow", window)
	call("SetFocus", window)
	fmt.Print("ready\n")
	var m struct {
		window uintptr
		kind   uint32
		w, l   uintptr
		_      [4]uint32
	}
	for pin := new(runtime.Pinner); ; {
		pin.Pin(&m)
		call("GetMessageW", uintptr(unsafe.Pointer(&m)), 0, 0, 0)
		switch m.kind {
		case 0x100: // WM_KEYDOWN, with the extended flag and the scan code
			if m.w != 0xe7 { // VK_PACKET
				fmt.Printf("key:%x:%x\n", m.w, m.l>>16&0x1ff)
			}
		case 0x102: // WM_CHAR
			fmt.Printf("char:%x\n", m.w)
			if m.w == '!' {
				const setText = 0xc
				_, _, _ = user32.NewProc("DefWindowProcW").Call(window, setText, 0,
					uintptr(unsafe.Pointer(windows.StringToUTF16Ptr("Use · "+OperatorMark))))
			}
		case 0x201, 0x202, 0x203: // the left button
			fmt.Printf("%s:%d,%d\n", []string{"down", "up", "double"}[m.kind-0x201], m.l&0xffff, m.l>>16)
		case 0x20a: // WM_MOUSEWHEEL
			fmt.Printf("wheel:%d\n", int16(m.w>>16))
		}
		call("TranslateMessage", uintptr(unsafe.Pointer(&m)))
		call("DispatchMessageW", uintptr(unsafe.Pointer(&m)))
	}
}

func startChild(t *testing.T, part string) (*exec.Cmd, *list[string]) {
	if os.Getenv("FOVEA_PRIVATE_DESKTOP") == "" {
		t.Skip("it sends real keys: make wine runs it on a desktop of its own")
	}
	child, lines, done := exec.Command(must(os.Executable())), &list[string]{}, make(chan struct{})
	child.Env = append(os.Environ(), childVariable+"="+part)
	output := bufio.NewScanner(must(child.StdoutPipe()))
	must(0, child.Start())
	go func() {
		defer close(done)
		for output.Scan() {
			lines.add(output.Text())
		}
	}()
	t.Cleanup(func() {
		_ = child.Process.Kill()
		<-done
		_ = child.Wait()
	})
	return child, lines
}

func startWindow(t *testing.T) *list[string] {
	_, lines := startChild(t, "window")
	await(t, "the window", func() bool { return len(lines.all()) > 0 })
	return lines
}

func TestSendInputReachesAnotherProgramButNotTheOperatorsPage(t *testing.T) {
	lines, u := startWindow(t), newUser(t)
	u.Strike(Stroke{MoveTo: &image.Point{123, 77}, Press: chord("left-button"), Times: 2})
	u.Strike(
		Stroke{MoveTo: &image.Point{1, 399}, Press: chord("left-button"), DragTo: &image.Point{599, 0}},
	)
	u.Strike(Stroke{Press: chord("wheel-down")})
	u.Strike(Stroke{Press: chord("up"), Text: "Éж😀"})
	u.Strike(Stroke{Press: chord("ctrl+c")})
	u.Strike(Stroke{Text: "!"})
	u.Strike(Stroke{Press: chord("shift"), Length: time.Second / 2})
	u.Strike(Stroke{Press: chord("left-button")})
	await(t, "two refusals", func() bool { return len(u.refusals.all()) == 2 })
	const want = "ready down:123,77 up:123,77 double:123,77 up:123,77 down:1,399 up:599,0 wheel:-120 " +
		"key:26:148 char:c9 char:436 char:d83d char:de00 key:11:1d key:43:2e char:3 char:21"
	got := strings.Join(lines.all(), " ")
	if !strings.HasPrefix(got, want) || !errors.Is(u.refusals.all()[1], ErrOwnWindow) {
		t.Errorf("got  %s\nwant %s\nrefused %v", got, want, u.refusals.all())
	}
}

func countDown() (n int) {
	for _, key := range []uintptr{windows.VK_CONTROL, windows.VK_UP, windows.VK_LBUTTON} {
		n += int(call("GetAsyncKeyState", key) >> 15 & 1)
	}
	return n
}

func TestNothingStaysDownWhenEitherProcessIsKilled(t *testing.T) {
	startWindow(t)
	call("SetCursorPos", 50, 50)
	kill := func(who string, kill func()) {
		start := time.Now()
		kill()
		await(t, "nothing to be down", func() bool { return countDown() == 0 })
		t.Logf("%s: %v", who, time.Since(start))
	}
	holder, _ := startChild(t, "holder")
	await(t, "the chord", func() bool { return countDown() == 3 })
	kill("Fovea", func() { must(0, holder.Process.Kill()) })

	u := newUser(t)
	guardian := u.link.(*processLink).process
	u.Strike(Stroke{Press: chord("ctrl+up+left-button"), Length: time.Hour})
	await(t, "the chord", func() bool { return countDown() == 3 })
	kill("the guardian", guardian.Kill)
}
