package render

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"math"
	"os"
	"runtime"
	"sync/atomic"

	"github.com/go-gl/gl/v3.3-core/gl"
	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/overlay"
	"fovea/paradigm"
)

// Window systems take calls only from the thread on which the program started.
func init() { runtime.LockOSThread() }

// ErrNoDisplay is what the error of [Open] wraps when there is no screen to open a window on.
var ErrNoDisplay = errors.New("no display")

const (
	defaultWidth, defaultHeight = 1280, 720
	defaultDistanceCm           = 60
)

// Options say how to open a window. The zero value of each is its default.
type Options struct {
	Title      string
	Fullscreen bool
	// Desktop lays the targets over the other programs on the whole monitor. The window stays above
	// them, shows them wherever nothing is drawn, and takes no focus, key or click. It has no size of its
	// own, and shows no picture.
	Desktop bool
	Monitor int // counted from 1; 0 is the primary one
	// Width and Height are the size of a window that is not full screen, before the desktop's
	// scaling. It is no larger than the monitor, and 1280 x 720 by default.
	Width, Height int
	DistanceCm    float64 // from the eyes to the screen; 60 by default
	ScreenWidthCm float64 // of the monitor's whole picture; by default the monitor is asked
	// Margin is the share of the window's height and width, along its top and right, that is kept from
	// the scene for [Window.DrawMargin]. It is at most a half.
	Margin float64
	// DeferText keeps the work on text out of every frame: see [overlay.Overlay.DeferText].
	DeferText bool
}

func (o Options) check() error {
	isLength := func(cm float64) bool { return cm >= 0 && !math.IsInf(cm, 0) }
	switch {
	case o.Width < 0 || o.Height < 0:
		return fmt.Errorf("a window cannot be %d x %d: give a positive size", o.Width, o.Height)
	case o.Desktop && (o.Width != 0 || o.Height != 0):
		return errors.New("a window over the desktop covers its whole monitor: give it no size")
	case !isLength(o.DistanceCm):
		return fmt.Errorf("the viewing distance cannot be %g cm: give a positive length", o.DistanceCm)
	case !isLength(o.ScreenWidthCm):
		return fmt.Errorf("the screen cannot be %g cm wide: give a positive length", o.ScreenWidthCm)
	case !(o.Margin >= 0 && o.Margin <= 0.5):
		return fmt.Errorf("the margin cannot be %g of the window: give a share from 0 to 0.5", o.Margin)
	}
	return nil
}

func (o Options) size(monitor image.Point) image.Point {
	if o.Fullscreen || o.Desktop {
		return monitor
	}
	width, height := cmp.Or(o.Width, defaultWidth), cmp.Or(o.Height, defaultHeight)
	return image.Pt(min(monitor.X, width), min(monitor.Y, height))
}

// Window shows scenes over a video picture. Only one may be open at a time, and every method but
// [Window.Bounds] must be called from the main goroutine. None allocates in an ordinary frame.
type Window struct {
	options Options
	glfw    *glfw.Window
	overlay *overlay.Overlay
	picture picture
	covers  []bool // for each page, whether its background hides the picture
	input   inputState
	driver  driver
	layer   *layer // nil unless it lies over the desktop

	err          error
	releaseSaver func() // or nil

	monitor  monitor         // the one that the window is on
	place    image.Rectangle // on the desktop, in its units, which need not be pixels
	pixels   image.Point
	readBack []byte
	posted   atomic.Pointer[image.Rectangle] // the place, for other goroutines
	margin   margin
}

// Open opens a window for a layout.
func Open(layout *paradigm.Layout, options Options) (*Window, error) {
	if err := options.check(); err != nil {
		return nil, err
	}
	if err := connect(); err != nil {
		return nil, err
	}
	w := &Window{options: options}
	err := w.create()
	if err == nil {
		w.overlay, err = overlay.New(layout)
	}
	if err == nil {
		err = w.picture.create()
	}
	if err != nil {
		w.disconnect()
		return nil, err
	}
	w.noteBackgrounds(layout)
	w.warmUp(layout)
	if options.DeferText {
		w.overlay.DeferText()
	}
	return w, nil
}

func connect() (err error) {
	display := os.Getenv("DISPLAY")
	if display == "" && runtime.GOOS != "windows" && runtime.GOOS != "darwin" {
		return fmt.Errorf("%w: DISPLAY is not set; run this on a desktop", ErrNoDisplay)
	}
	// The binding only logs a failure to connect, and panics at the next call.
	defer func() {
		if recover() != nil {
			err = fmt.Errorf("%w: cannot connect to DISPLAY %q; run this on a desktop", ErrNoDisplay, display)
		}
	}()
	if err := glfw.Init(); err != nil {
		return fmt.Errorf("%w: %w", ErrNoDisplay, err)
	}
	glfw.DefaultWindowHints()
	return nil
}

func (w *Window) create() error {
	var err error
	if w.monitor, err = choose(monitors(), w.options.Monitor); err != nil {
		return err
	}
	for hint, value := range map[glfw.Hint]int{
		glfw.ContextVersionMajor:     3,
		glfw.ContextVersionMinor:     3,
		glfw.OpenGLProfile:           glfw.OpenGLCoreProfile,
		glfw.OpenGLForwardCompatible: glfw.True,
		glfw.DepthBits:               0,
		glfw.StencilBits:             0,
		glfw.ScaleToMonitor:          glfw.True,
		glfw.Visible:                 glfw.False, // until it is on the right monitor
		glfw.AutoIconify:             glfw.False, // the operator clicks on another monitor
		glfw.CenterCursor:            glfw.False,
	} {
		glfw.WindowHint(hint, value)
	}
	size := w.options.size(w.monitor.bounds.Size())
	if w.options.Desktop {
		glfw.WindowHint(glfw.TransparentFramebuffer, glfw.True)
		glfw.WindowHint(glfw.Decorated, glfw.False)
		glfw.WindowHint(glfw.ScaleToMonitor, glfw.False)
	} else if w.options.Fullscreen {
		size = size.Div(2) // at first, so that its frame and the desktop's scaling leave it on the monitor
	}
	w.glfw, err = glfw.CreateWindow(size.X, size.Y, cmp.Or(w.options.Title, "Fovea"), nil, nil)
	if w.glfw == nil {
		return fmt.Errorf("cannot open an OpenGL 3.3 window (%w): install or update the graphics driver",
			cmp.Or(err, errors.New("the window system refused")))
	}
	if err := w.appear(); err != nil {
		return err
	}
	glfw.SwapInterval(1)
	w.driver = newDriver()
	w.setPlace(image.Rectangle{Max: size}, size)
	w.measure()
	w.listen()
	return nil
}

// warmUp draws a frame that is never shown. Drivers compile shaders at their first use, which would
// otherwise make the first frame of flicker late.
func (w *Window) warmUp(layout *paradigm.Layout) {
	w.SetPicture(image.NewRGBA(image.Rect(0, 0, 16, 9)))
	w.picture.draw(w.pixels)
	w.overlay.Draw(&paradigm.Scene{Levels: make([]float32, len(layout.Targets))}, w.pixels.X, w.pixels.Y,
		w.Viewing())
	gl.Finish()
	w.SetPicture(nil)
	w.Draw(&paradigm.Scene{})
}

// SetLayout replaces the layout. After an error the old one stays.
func (w *Window) SetLayout(layout *paradigm.Layout) error {
	if err := w.overlay.SetLayout(layout); err != nil {
		return err
	}
	w.noteBackgrounds(layout)
	return nil
}

func (w *Window) noteBackgrounds(layout *paradigm.Layout) {
	w.covers = w.covers[:0]
	for _, page := range layout.AllPages() {
		w.covers = append(w.covers, page.Background.A != 0)
	}
}

// Viewing returns the scene's physical size as of the last [Window.Poll].
func (w *Window) Viewing() paradigm.Viewing {
	return w.monitor.viewing(w.options.sceneSize(w.place.Size()), w.options)
}

// ReportedHz returns the refresh rate that the window's monitor claims, or 0 if it claims none.
func (w *Window) ReportedHz() float64 {
	return float64(w.monitor.hz)
}

// MonitorName returns that of the window's monitor, as [Monitors] gives it.
func (w *Window) MonitorName() string { return w.monitor.name }

// SetPicture puts a picture behind the targets, as large as fits with its aspect ratio kept, or with
// nil takes it away. The pixels are copied, so call it only when there is a new picture.
func (w *Window) SetPicture(picture *image.RGBA) {
	w.picture.set(picture)
}

// Draw draws the picture and a scene into the back buffer.
func (w *Window) Draw(scene *paradigm.Scene) {
	if w.layer != nil {
		w.drawOnDesktop(scene)
		return
	}
	isHidden := len(scene.Levels) > 0 && uint(scene.Page) < uint(len(w.covers)) && w.covers[scene.Page]
	if !isHidden { // in software it takes a third of a frame
		w.picture.draw(w.pixels)
	}
	w.overlay.Draw(scene, w.pixels.X, w.pixels.Y, w.Viewing())
}

// Swap shows what was drawn. With working vsync it returns just after the vertical blank at which the
// frame appeared: read the time at once, for [Clock.Swapped].
func (w *Window) Swap() {
	if w.err != nil {
		return
	}
	w.glfw.SwapBuffers()
	gl.Finish() // drivers queue frames, and would return before this one is shown
	w.driver.awaitSwap()
}

// Close closes the window. Only Close may be called afterwards.
func (w *Window) Close() {
	if w.glfw == nil {
		return
	}
	w.overlay.Close()
	w.glfw.Destroy()
	w.glfw = nil
	w.disconnect()
}

func (w *Window) disconnect() {
	if w.layer != nil {
		w.layer.close()
	}
	glfw.Terminate()
	if w.releaseSaver != nil {
		w.releaseSaver()
	}
}
