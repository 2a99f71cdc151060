package video

import (
	"context"
	"flag"
	"image"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"
)

func TestMain(m *testing.M) {
	// The tests' servers are on loopback, and no proxy may come between.
	_ = os.Unsetenv("http_proxy")
	_ = flag.Set("rapid.seed", "1")
	goleak.VerifyTestMain(m)
}

// deadline only ends a test that would otherwise hang.
const deadline = time.Minute

func needFFmpeg(t *testing.T) {
	t.Helper()
	if _, err := exec.LookPath("ffmpeg"); err != nil {
		t.Skip("ffmpeg is not installed")
	}
}

// ffmpeg runs the program to write a file.
func ffmpeg(t *testing.T, arguments, file string) {
	t.Helper()
	needFFmpeg(t)
	args := append(strings.Fields("-nostdin -v error "+arguments), "file:"+file)
	if out, err := exec.Command("ffmpeg", args...).CombinedOutput(); err != nil {
		t.Fatalf("ffmpeg %s: %v\n%s", arguments, err, out)
	}
}

// player runs a source for the length of a test.
type player struct {
	*testing.T
	feed     Feed
	messages chan string
	started  time.Time
	stop     func()
}

func open(t *testing.T, spec string) *Source {
	t.Helper()
	needFFmpeg(t)
	source, err := Open(spec)
	if err != nil {
		t.Fatal(err)
	}
	source.patience = patience{deadline, deadline, time.Millisecond, 10 * time.Millisecond}
	return source
}

func start(t *testing.T, source *Source) *player {
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan struct{})
	p := &player{T: t, messages: make(chan string, 1000), started: time.Now()}
	p.stop = func() { cancel(); <-done }
	t.Cleanup(p.stop)
	go func() {
		defer close(done)
		now := func() time.Duration { return time.Since(p.started) }
		source.Run(ctx, &p.feed, now, func(message string) { p.messages <- message })
	}()
	return p
}

// picture waits for a fresh picture.
func (p *player) picture() *image.RGBA {
	p.Helper()
	for time.Since(p.started) < deadline {
		if picture, fresh := p.feed.Newest(); fresh {
			return picture
		}
		time.Sleep(time.Millisecond)
	}
	p.expectNoMessage()
	p.Fatal("no fresh picture came")
	return nil
}

// await waits for a picture whose top left pixel has this colour.
func (p *player) await(colour string) {
	p.Helper()
	for seen := ""; seen != colour; {
		seen = colourAt(p.picture(), 0, 0)
	}
}

func colourAt(picture *image.RGBA, x, y int) string {
	switch c := picture.RGBAAt(x, y); {
	case c.A == 255 && c.R > 200 && c.G < 50 && c.B < 50:
		return "red"
	case c.A == 255 && c.R < 50 && c.G < 50 && c.B > 200:
		return "blue"
	default:
		return "other"
	}
}

func (p *player) expectMessage(want string) {
	p.Helper()
	select {
	case message := <-p.messages:
		if !strings.Contains(message, want) || strings.Contains(message, "hunter2") {
			p.Fatalf("told %q, want %q and no password", message, want)
		}
	case <-time.After(deadline):
		p.Fatalf("never told %q", want)
	}
}

func (p *player) expectNoMessage() {
	p.Helper()
	if len(p.messages) > 0 {
		p.Errorf("told %q", <-p.messages)
	}
}
