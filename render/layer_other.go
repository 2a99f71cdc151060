//go:build !linux && !windows

package render

import (
	"image"

	"github.com/go-gl/glfw/v3.3/glfw"
)

// layer is never made here.
type layer struct{}

func newLayer(*glfw.Window) (*layer, error) {
	return nil, noDesktop("Fovea has no such window for this system", "use Linux with X11, or Windows")
}

func (*layer) cover(image.Rectangle)     {}
func (*layer) reshape([]image.Rectangle) {}
func (*layer) isComposited() bool        { return false }
func (*layer) poll() bool                { return false }
func (*layer) close()                    {}
