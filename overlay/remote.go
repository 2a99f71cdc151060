package overlay

import (
	"errors"
	"fmt"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/internal/remote/stage"
	"fovea/internal/remote/wire"
	"fovea/paradigm"
)

// maxSidePx is beyond any driver's largest framebuffer.
const maxSidePx = 1 << 16

// Options say how a [Remote] listens, and how its picture is seen.
type Options struct {
	// Address is the HOST:PORT to listen on. The default is a free port on loopback.
	Address string
	// Secret is what a controller must prove that it knows. Beyond loopback it needs 16 characters.
	Secret string
	// Viewing is the real size of the framebuffer's picture. Sizes in cm and degrees, and the flash
	// rating, are only as right as it is.
	Viewing paradigm.Viewing
	// ReportedHz is the refresh rate that the monitor claims, or 0. The true one is measured.
	ReportedHz float64
}

// Remote is an overlay that a controller, such as "fovea run --host", drives over TCP. It counts the
// vertical blanks, plays the codes, and reports each frame shown. It draws nothing until a controller
// loads a layout, and no method waits for the network.
type Remote struct {
	overlay Overlay
	stage   *stage.Stage // nil once closed
	address string
	viewing paradigm.Viewing
	layout  *paradigm.Layout
}

// Listen prepares to draw in the current context, and starts to listen for a controller.
func Listen(options Options) (*Remote, error) {
	if err := wire.CheckViewing(options.Viewing); err != nil {
		return nil, err
	}
	r := &Remote{viewing: options.Viewing}
	if err := r.overlay.prepare(); err != nil {
		return nil, err
	}
	r.overlay.DeferText()
	listener, err := stage.Listen(options.Address, options.Secret)
	if err != nil {
		r.overlay.Close()
		return nil, err
	}
	r.address = listener.Addr().String()
	r.stage = stage.Open(listener, options.Secret, options.Viewing, options.ReportedHz)
	return r, nil
}

// Address returns the HOST:PORT to give to the controller.
func (r *Remote) Address() string { return r.address }

// SetViewing must be called when the window's size changes. After an error the old viewing stays.
func (r *Remote) SetViewing(viewing paradigm.Viewing) error {
	if err := r.checkOpen(); err != nil {
		return err
	}
	if err := wire.CheckViewing(viewing); err != nil {
		return err
	}
	r.viewing = viewing
	r.stage.SetViewing(viewing)
	return nil
}

// Draw paints over the bound framebuffer, which has the given size. Call it last before each swap.
// A size of 0, as of a minimised window, draws nothing.
func (r *Remote) Draw(widthPx, heightPx int) error {
	if err := r.checkOpen(); err != nil {
		return err
	}
	if min(widthPx, heightPx) < 0 || max(widthPx, heightPx) > maxSidePx {
		return fmt.Errorf("a framebuffer cannot be %d x %d: give its size in pixels, up to %d a side",
			widthPx, heightPx, maxSidePx)
	}
	if err := checkContext(); err != nil || widthPx == 0 || heightPx == 0 {
		return err
	}
	layout, scene := r.stage.Scene()
	if layout == nil {
		return nil
	}
	if layout != r.layout {
		if err := r.overlay.SetLayout(layout); err != nil {
			return err
		}
		r.layout = layout
	}
	r.overlay.Draw(scene, widthPx, heightPx, r.viewing)
	return nil
}

// Swapped must be called as soon as each swap returns. It waits until the frame is on the screen,
// and notes the time. If vsync does not work it holds the host to a timer, and tells the controller.
func (r *Remote) Swapped() {
	if r.stage != nil {
		gl.Finish() // drivers queue frames, and would return before this one is shown
		r.stage.Swapped()
	}
}

// Close drops the controller, stops listening, and frees what the overlay holds in the context.
func (r *Remote) Close() {
	if r.stage != nil {
		r.stage.Close()
		r.overlay.Close()
		r.stage = nil
	}
}

func (r *Remote) checkOpen() error {
	if r.stage == nil {
		return errors.New("the overlay is closed: listen again first")
	}
	return nil
}
