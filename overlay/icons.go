package overlay

import (
	"image"
	"image/color"
	"math"
	"slices"

	"fovea/paradigm"
)

// These are the overlay's own, and are drawn twice as heavy.
const (
	tick          paradigm.Icon = "tick"
	fixationCross paradigm.Icon = "cross"
)

// stroke is a line through points in a square from -1 to 1, with y downwards.
type stroke [][2]float64

// arc goes round a centre, by degrees clockwise from the right.
func arc(x, y, radius, from, to float64) (s stroke) {
	const steps = 32
	for i := range steps + 1 {
		sin, cos := math.Sincos((from + (to-from)*float64(i)/steps) * math.Pi / 180)
		s = append(s, [2]float64{x + radius*cos, y + radius*sin})
	}
	return s
}

func circle(x, y, radius float64) stroke { return arc(x, y, radius, 0, 360) }

func loop(parts ...stroke) stroke { return append(slices.Concat(parts...), parts[0][0]) }

func turned(degrees float64, strokes ...stroke) []stroke {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	for _, s := range strokes {
		for i, p := range s {
			s[i] = [2]float64{p[0]*cos - p[1]*sin, p[0]*sin + p[1]*cos}
		}
	}
	return strokes
}

func arrow(degrees float64) []stroke {
	return turned(degrees, stroke{{0, .9}, {0, -.9}}, stroke{{-.7, -.2}, {0, -.9}, {.7, -.2}})
}

// strokes returns an icon as a drawing in lines, which hide little of the flicker.
func strokes(icon paradigm.Icon) (all []stroke) {
	switch icon {
	case paradigm.ArrowUp:
		return arrow(0)
	case paradigm.ArrowRight:
		return arrow(90)
	case paradigm.ArrowDown:
		return arrow(180)
	case paradigm.ArrowLeft:
		return arrow(270)
	case paradigm.StopSign:
		for side := range 8 {
			all = append(all, turned(45*float64(side), stroke{{-.39, -.94}, {.39, -.94}})...)
		}
	case paradigm.House:
		return []stroke{loop(stroke{
			{0, -.95}, {.88, -.15}, {.88, .92}, {.28, .92}, {.28, .25},
			{-.28, .25}, {-.28, .92}, {-.88, .92}, {-.88, -.15},
		})}
	case paradigm.Pencil:
		return turned(45, loop(arc(0, -.95, .3, 180, 360), stroke{{.3, .7}, {0, 1.28}, {-.3, .7}}),
			stroke{{-.3, -.66}, {.3, -.66}})
	case paradigm.Bubble:
		return []stroke{loop(arc(-.65, -.55, .33, 180, 270), arc(.65, -.55, .33, 270, 360),
			arc(.65, .17, .33, 0, 90), stroke{{0, .5}, {-.52, .96}, {-.52, .5}},
			arc(-.65, .17, .33, 90, 180)),
			{{-.48, -.38}, {.48, -.38}}, {{-.48, .02}, {.15, .02}}}
	case paradigm.Wheel:
		return []stroke{
			circle(0, 0, .98), circle(0, .04, .24),
			{{-.96, -.12}, {-.24, 0}}, {{.96, -.12}, {.24, 0}}, {{0, .3}, {0, .98}},
		}
	case paradigm.Bell:
		return []stroke{
			loop(arc(0, -.27, .58, 180, 360), stroke{{.6, .2}, {.86, .58}, {-.86, .58}, {-.6, .2}}),
			arc(0, .72, .27, 35, 145), {{0, -1}, {0, -.86}},
		}
	case paradigm.Moon:
		return []stroke{loop(arc(0, 0, .92, 5, 265), arc(.45, -.45, .7, 221, 49))}
	case paradigm.Sun:
		for ray := range 8 {
			all = append(all, turned(45*float64(ray), stroke{{0, -.76}, {0, -1}})...)
		}
		return append(all, circle(0, 0, .43))
	case paradigm.Sliders:
		for row, x := range []float64{.35, -.4, .2} {
			y := .7 * float64(row-1)
			all = append(all, stroke{{-.95, y}, {x - .22, y}}, circle(x, y, .22),
				stroke{{x + .22, y}, {.95, y}})
		}
	case paradigm.Monitor:
		return []stroke{
			loop(stroke{{-.98, -.8}, {.98, -.8}, {.98, .5}, {-.98, .5}}), {{0, .5}, {0, .88}},
			{{-.45, .88}, {.45, .88}},
		}
	case paradigm.Keyboard:
		for _, x := range []float64{-.54, -.18, .18, .54} {
			all = append(all, stroke{{x - .02, -.2}, {x + .02, -.2}})
		}
		return append(all, loop(stroke{{-1, -.62}, {1, -.62}, {1, .62}, {-1, .62}}),
			stroke{{-.45, .24}, {.45, .24}})
	case paradigm.Plus, fixationCross:
		return []stroke{{{-.8, 0}, {.8, 0}}, {{0, -.8}, {0, .8}}}
	case paradigm.Minus:
		return []stroke{{{-.8, 0}, {.8, 0}}}
	case tick:
		return []stroke{{{-.75, .05}, {-.25, .58}, {.75, -.52}}}
	}
	return all
}

func lineIconMask(icon paradigm.Icon, sizePx int) *image.Alpha {
	mask, half := image.NewAlpha(image.Rect(0, 0, sizePx, sizePx)), float64(sizePx)/2
	pen := max(0.8, half*0.085) // its radius
	if icon == tick || icon == fixationCross {
		pen *= 2
	}
	scale := half - pen
	for _, s := range strokes(icon) {
		for i := 1; i < len(s); i++ {
			drawLine(mask, half+scale*s[i-1][0], half+scale*s[i-1][1], half+scale*s[i][0], half+scale*s[i][1],
				pen)
		}
	}
	return mask
}

// drawLine adds a line with round ends.
func drawLine(mask *image.Alpha, fromX, fromY, toX, toY, radius float64) {
	ends := image.Rect(int(fromX), int(fromY), int(toX), int(toY))
	near := ends.Inset(-int(radius) - 2).Intersect(mask.Rect)
	dx, dy := toX-fromX, toY-fromY
	for y := near.Min.Y; y < near.Max.Y; y++ {
		for x := near.Min.X; x < near.Max.X; x++ {
			px, py := float64(x)+0.5-fromX, float64(y)+0.5-fromY
			along := min(max((px*dx+py*dy)/max(dx*dx+dy*dy, 1e-9), 0), 1)
			pixel := &mask.Pix[y*mask.Stride+x]
			*pixel = max(*pixel, coverage(radius-math.Hypot(px-along*dx, py-along*dy)))
		}
	}
}

// appendIcon draws an icon in lines, to fill a square.
func (a *atlas) appendIcon(quads []quad, icon paradigm.Icon, square image.Rectangle, colour color.RGBA,
) []quad {
	s := shape{icon: icon, isLine: true, sizePx: min(square.Dx(), maxShapePx)}
	return append(quads, a.quad(s, square.Min, colour))
}
