package report

import (
	"fmt"
	"math"
	"strings"

	"fovea/internal/analysis/figures"

	"gonum.org/v1/gonum/floats"
)

// templateScale returns the largest magnitude in any template.
func templateScale(channels []figures.Channel) (top float64) {
	for _, c := range channels {
		top = max(top, floats.Norm(c.Template, math.Inf(1)))
	}
	return top
}

// isSparse reports whether the channels belong on a head, but would leave most of it empty.
func isSparse(channels []figures.Channel) bool {
	const fewestToFillAHead = 17
	onHead := len(newMontage(channels).onHead)
	return onHead > 0 && onHead < fewestToFillAHead
}

// templateMap is figure 3 of Kapeller et al. 2014.
func templateMap(channels []figures.Channel) *drawing {
	pic := &drawing{Label: "Each channel's template and weight", Width: fullWidth}
	top, m, most := templateScale(channels), newMontage(channels), point{120, 74}
	m.inRows = isSparse(channels)
	if top == 0 && len(m.onHead) == 0 {
		most.y = 42 // there are only weights
	}
	for _, c := range m.arrange(pic, most) {
		size, letter, weight, class := "", 11.0, "", "cell"
		if c.width < 80 {
			size, letter = "small ", 9
		}
		if c.Weight != nil {
			weight = fmt.Sprintf("%.0f%%", 100**c.Weight)
			if *c.Weight >= 0.1 {
				class = "cell strong"
			}
		}
		pic.path(class, box(c.x, c.y, c.width, c.height))
		room := c.width - 6 - 0.62*letter*float64(len(weight))
		pic.text(size+"bold", c.x+3, c.y+letter+1, shortened(c.Name, room, letter))
		if c.Weight != nil {
			pic.text(size+"end", c.x+c.width-3, c.y+letter+1, weight)
			pic.path("shade5", box(c.x, c.y+c.height-3, c.width**c.Weight, 3))
		}
		middle, half := c.y+(c.height+letter)/2, (c.height-letter-7)/2
		if c.LeftOut != "" {
			pic.text("small soft middle", c.x+c.width/2, middle+3, "left out")
		} else if len(c.Template) > 0 && top > 0 {
			var points []point
			// Many channels get fewer points, which keeps the file small.
			stride := 1 + len(c.Template)*max(100, len(channels))/(100*300)
			for i := 0; i < len(c.Template); i += stride {
				x := c.x + 2 + (c.width-4)*float64(i)/float64(len(c.Template))
				points = append(points, point{x, middle - half*c.Template[i]/top})
			}
			pic.path("trace", line(points...))
		}
	}
	return pic
}

// correlationMap is figure 3 of Grigoryan et al. 2019.
func correlationMap(channels []figures.Channel) *drawing {
	minus := strings.NewReplacer("-0.00", "0.00", "-", "−")
	return shadedMap("Correlation of single cycles with the average", channels,
		func(c figures.Channel) *float64 { return c.Correlation },
		func(value float64) string { return minus.Replace(fmt.Sprintf("%.2f", value)) })
}

func weightMap(channels []figures.Channel) *drawing {
	return shadedMap("Each channel's weight", channels, func(c figures.Channel) *float64 {
		return c.Weight
	}, func(value float64) string { return fmt.Sprintf("%.0f%%", 100*value) })
}

func shadedMap(
	label string, channels []figures.Channel, of func(figures.Channel) *float64,
	word func(float64) string,
) *drawing {
	pic := &drawing{Label: label, Width: halfWidth}
	// Noise alone must not reach the darkest shade.
	top := 0.3
	for _, c := range channels {
		if value := of(c); value != nil {
			top = max(top, *value)
		}
	}
	m := newMontage(channels)
	if len(m.onHead) > 24 {
		pic.Width = fullWidth
	}
	for _, c := range m.arrange(pic, point{44, 36}) {
		fill, ink, words := "shade0", "", "–"
		if value := of(c.Channel); value != nil {
			fill, ink = shade(*value / top)
			words = word(*value)
		}
		pic.path(fill+" edged", box(c.x, c.y, c.width, c.height))
		x, y := c.x+c.width/2, c.y+c.height/2
		pic.text("small bold middle"+ink, x, y-2, shortened(c.Name, c.width, 9))
		pic.text("small middle"+ink, x, y+8.5, words)
	}
	return pic
}
