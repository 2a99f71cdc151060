package render

import (
	"cmp"
	"fmt"
	"image"
	"math"
	"strings"

	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/paradigm"
)

// fallbackDiagonalCm is the size assumed of a monitor that reports nonsense: the common 24 inches.
const fallbackDiagonalCm = 61

// monitor is what the window system says about a screen.
type monitor struct {
	glfw   *glfw.Monitor
	name   string
	bounds image.Rectangle // on the desktop, in the same units as a window's place
	sizeMm image.Point
	hz     int
}

// monitors lists the connected monitors, the primary one first.
func monitors() []monitor {
	var list []monitor
	for _, m := range glfw.GetMonitors() {
		if mode := m.GetVideoMode(); mode != nil && mode.Width > 0 && mode.Height > 0 {
			bounds := image.Rect(0, 0, mode.Width, mode.Height).Add(image.Pt(m.GetPos()))
			sizeMm := image.Pt(m.GetPhysicalSize())
			list = append(list, monitor{m, m.GetName(), bounds, sizeMm, max(mode.RefreshRate, 0)})
		}
	}
	return list
}

func choose(list []monitor, number int) (monitor, error) {
	if len(list) == 0 {
		return monitor{}, fmt.Errorf("%w: no monitor is connected", ErrNoDisplay)
	}
	if 0 <= number && number <= len(list) {
		return list[max(number-1, 0)], nil
	}
	var choices strings.Builder
	for i, m := range list {
		fmt.Fprintf(&choices, "\n  %d: %s, %d x %d", i+1, m.name, m.bounds.Dx(), m.bounds.Dy())
		if m.hz > 0 {
			fmt.Fprintf(&choices, " at %d Hz", m.hz)
		}
	}
	return monitor{}, fmt.Errorf("there is no monitor %d; choose one of:%s", number, choices.String())
}

// mostlyUnder returns the monitor that shows the largest part of a window.
func mostlyUnder(list []monitor, window image.Rectangle) (under monitor, found bool) {
	most := 0
	for _, m := range list {
		if shared := m.bounds.Intersect(window); shared.Dx()*shared.Dy() > most {
			under, most = m, shared.Dx()*shared.Dy()
		}
	}
	return under, most > 0
}

// widthCm returns the width of the monitor's picture. Projectors, televisions and adapters report no
// size, one of the wrong shape, or their aspect ratio dressed up as a size.
func (m monitor) widthCm() float64 {
	across, down := float64(m.bounds.Dx()), float64(m.bounds.Dy())
	width, height := float64(m.sizeMm.X)/10, float64(m.sizeMm.Y)/10
	isRatio := m.sizeMm.X == 160 || m.sizeMm.X == 1600
	isRatio = isRatio && (height == width*9/16 || height == width*10/16)
	isShaped := math.Abs(width/height/(across/down)-1) < 0.2
	if width >= 10 && width <= 300 && isShaped && !isRatio {
		return width
	}
	return fallbackDiagonalCm * across / math.Hypot(across, down)
}

// viewing returns the physical size of a window on the monitor. Both are measured in the desktop's
// units, so it does not matter how many pixels make one.
func (m monitor) viewing(window image.Point, options Options) paradigm.Viewing {
	unitCm := cmp.Or(options.ScreenWidthCm, m.widthCm()) / float64(m.bounds.Dx())
	return paradigm.Viewing{
		WidthCm: float64(window.X) * unitCm, HeightCm: float64(window.Y) * unitCm,
		DistanceCm: cmp.Or(options.DistanceCm, defaultDistanceCm),
	}
}

// Monitor describes a screen.
type Monitor struct {
	Name      string
	Size      image.Point // in the desktop's units
	WidthCm   float64     // as reported, or assumed when the report is nonsense
	RefreshHz float64     // as reported, or 0
}

// Monitors lists the screens in the order of their numbers. Call it from the main goroutine, while no
// window is open.
func Monitors() ([]Monitor, error) {
	if err := connect(); err != nil {
		return nil, err
	}
	defer glfw.Terminate()
	var list []Monitor
	for _, m := range monitors() {
		list = append(list, Monitor{m.name, m.bounds.Size(), m.widthCm(), float64(m.hz)})
	}
	return list, nil
}

// Viewing returns the physical size that a window would have on the monitor, if the desktop does not
// scale it.
func (m Monitor) Viewing(options Options) paradigm.Viewing {
	options.ScreenWidthCm = cmp.Or(options.ScreenWidthCm, m.WidthCm)
	return monitor{bounds: image.Rectangle{Max: m.Size}}.viewing(options.size(m.Size), options)
}
