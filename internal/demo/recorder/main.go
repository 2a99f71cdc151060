// Recorder makes the README's recording of the demo: run `make recording`. It plays the demo in a
// window and in simulated time, so the recording is smooth however slow the computer.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"time"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/decode"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/demo"
	"fovea/internal/demo/panel"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
	"fovea/paradigm"
	"fovea/render"
)

const (
	length                     = 15 * time.Second // from the start of the drive
	refreshHz, picturesASecond = 60, 10
	// filters scale the pictures, and give them one palette with no dither, which would not compress.
	filters = "vflip,scale=960:-1:flags=area,split[a][b];[a]palettegen=max_colors=96[p];" +
		"[b][p]paletteuse=dither=none"
)

var errRecorded = errors.New("the recording is long enough")

func main() {
	out := flag.String("out", "docs/demo.gif", "the file to write")
	flag.Parse()
	log.SetFlags(0)
	if err := record(*out); err != nil {
		log.Fatal(err)
	}
}

func record(path string) (err error) {
	scene := demo.Scenes["drive"]
	layout, err := paradigm.BuiltIn(scene.Layout)
	if err != nil {
		return err
	}
	data, err := os.MkdirTemp("", "fovea-demo-")
	if err != nil {
		return err
	}
	chosen := setup.Setup{Source: scene.Source, DistanceCm: setup.DefaultDistanceCm}
	ctx, finish := context.WithCancelCause(context.Background())
	defer finish(nil)
	c := &camera{path: path, finish: finish}
	chosen.UseLayout(scene.Layout, layout)
	controller := control.New(control.Options{
		DataDir: datadir.Dir(data), Setup: chosen, FalseCommands: scene.FalseCommands, NoReports: true,
		Terminal: quiet{}, Adjust: func(config *session.Config) {
			scene.Adjust(config, false, false)
			config.Clock, config.Panel = monotonic.SimulatedTime(), c
		},
	})
	audience := demo.Audience{
		Tell:    func(format string, values ...any) error { log.Printf(format, values...); return nil },
		Figures: func(any) error { return nil },
	}
	err = scene.Play(ctx, controller, task.Request{}, audience)
	if errors.Is(err, errRecorded) {
		err = nil
	}
	return errors.Join(err, c.close(), os.RemoveAll(data))
}

// camera is the panel, with some of its frames going to ffmpeg and none to the screen.
type camera struct {
	panel.Panel
	path    string
	session *session.Session
	ffmpeg  *exec.Cmd // nil until the first picture
	input   io.WriteCloser
	pixels  []byte
	start   time.Duration
	taken   int
	finish  context.CancelCauseFunc
}

func (c *camera) Watch(s *session.Session) func() {
	c.session = s
	return c.Panel.Watch(s)
}

func (c *camera) Swap() {
	c.Finish()
	now := c.session.Clock.Now()
	if c.taken == 0 {
		c.start = now
	}
	due := time.Duration(c.taken) * time.Second / picturesASecond
	if due >= length {
		c.finish(errRecorded)
	} else if c.session.Display.IsFree() && now >= c.start+due {
		if err := c.take(); err != nil {
			c.finish(err)
		}
		c.taken++
	}
	// Simulated time passes only in a wait, here for the blank of a simulated monitor.
	const period = time.Second / refreshHz
	c.session.Clock.SleepUntil((now/period + 1) * period)
}

func (*camera) ReportedHz() float64 { return refreshHz }
func (*camera) Stamp() render.Stamp { return render.Stamp{} }

func (c *camera) take() (err error) {
	size, _ := c.Pixels()
	if c.ffmpeg == nil {
		ffmpeg := exec.Command("ffmpeg", "-loglevel", "error", "-y", "-f", "rawvideo",
			"-pixel_format", "bgr0", "-video_size", fmt.Sprintf("%dx%d", size.X, size.Y),
			"-framerate", fmt.Sprint(picturesASecond), "-i", "-", "-filter_complex", filters, c.path)
		ffmpeg.Stderr = os.Stderr
		if c.input, err = ffmpeg.StdinPipe(); err != nil {
			return err
		}
		if err := ffmpeg.Start(); err != nil {
			return fmt.Errorf("the recording needs ffmpeg: %w", err)
		}
		c.ffmpeg, c.pixels = ffmpeg, make([]byte, 4*size.X*size.Y)
	}
	if len(c.pixels) != 4*size.X*size.Y {
		return errors.New("the window changed its size: leave it alone, or record under xvfb-run")
	}
	gl.ReadPixels(0, 0, int32(size.X), int32(size.Y), gl.BGRA, gl.UNSIGNED_BYTE, gl.Ptr(c.pixels))
	_, err = c.input.Write(c.pixels)
	return err
}

func (c *camera) close() error {
	if c.ffmpeg == nil {
		return nil
	}
	return errors.Join(c.input.Close(), c.ffmpeg.Wait())
}

// quiet is a terminal that shows only alarms.
type quiet struct{}

func (quiet) Notice(string)                 {}
func (quiet) Alarm(text string)             { log.Print(text) }
func (quiet) Progress(string, float64)      {}
func (quiet) Saved(string)                  {}
func (quiet) Decided(decode.Decision) error { return nil }
func (quiet) Finished(task.Result, bool)    {}
