package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

type axis struct {
	title    string
	from, to float64
}

func (a axis) share(value float64) float64 { return (value - a.from) / (a.to - a.from) }

func (a axis) ticks(most float64) (ticks []float64) {
	step := roundStep((a.to - a.from) / most)
	for n := int(math.Ceil(a.from/step - 1e-9)); float64(n) <= a.to/step+1e-9; n++ {
		ticks = append(ticks, float64(n)*step)
	}
	return ticks
}

// chart is a drawing with two axes.
type chart struct {
	*drawing
	x, y                     axis
	left, right, top, bottom float64
	keys                     int
}

const keyRow = 17

func newChart(label string, x, y axis, keyRows float64) *chart {
	c := &chart{x: x, y: y, left: 46, right: halfWidth - 10, top: 8, bottom: 178}
	c.drawing = &drawing{Label: label, Width: halfWidth, Height: c.bottom + 40 + keyRows*keyRow}
	for _, value := range y.ticks(6) {
		at := c.at(x.from, value)
		c.path("grid", line(at, point{c.right, at.y}))
		c.text("soft end", c.left-6, at.y+4, number(value))
	}
	for _, value := range x.ticks(8) {
		at := c.at(value, y.from)
		c.path("axis", line(at, point{at.x, at.y + 4}))
		c.text("soft middle", at.x, at.y+16, number(value))
	}
	c.path("axis", line(point{c.left, c.bottom}, point{c.right, c.bottom}))
	c.text("soft middle", (c.left+c.right)/2, c.bottom+32, x.title)
	c.uprightText("soft middle", 11, (c.top+c.bottom)/2, y.title)
	return c
}

func (c *chart) at(x, y float64) point {
	return point{c.left + c.x.share(x)*(c.right-c.left), c.bottom - c.y.share(y)*(c.bottom-c.top)}
}

// curve draws values that lie a step apart, scaled to the axis' unit.
func (c *chart) curve(class string, first, step, scale float64, values []float64) {
	const most = 600
	var points []point
	for i := 0; i < len(values); i += 1 + len(values)/most {
		points = append(points, c.at(first+float64(i)*step, scale*values[i]))
	}
	c.path("curve "+class, line(points...))
}

// key explains a line below the chart, in one of so many columns.
func (c *chart) key(class, name string, columns int) {
	x := 14 + float64(c.keys%columns)*(c.right-4)/float64(columns)
	y := c.bottom + 48 + float64(c.keys/columns)*keyRow
	c.path("curve "+class, line(point{x, y}, point{x + 26, y}))
	c.text("", x+31, y+4, name)
	c.keys++
}

func (e Evaluation) trialChart(label string, d Decoder, keyRows float64) *chart {
	seconds := max(1, float64(len(d.ZeroClass.Right))*e.Step)
	return newChart(label+", "+methodName(d.Method),
		axis{"Time from the flicker's onset (s)", 0, seconds}, axis{"Share of trials (%)", 0, 100}, keyRows)
}

// accuracyChart is figure 4 of Kapeller et al. 2014.
func accuracyChart(e Evaluation, d Decoder) *drawing {
	c := e.trialChart("Accuracy against time", d, 1)
	chance := 100 / float64(len(e.Targets))
	c.path("level", line(c.at(0, 80), c.at(c.x.to, 80))+line(c.at(0, chance), c.at(c.x.to, chance)))
	c.text("soft end", c.right, c.at(0, chance).y-4, "chance")
	classes := [bufferCount]string{"third", "second", "broad"}
	for i, buffer := range slices.Backward(d.Buffers) {
		c.curve(classes[i], e.Step, e.Step, 100, buffer.Right)
	}
	for i, buffer := range d.Buffers {
		c.key(classes[i], secs(buffer.Seconds), bufferCount)
	}
	return c.drawing
}

// zeroClassChart is their figure 5.
func zeroClassChart(e Evaluation, d Decoder) *drawing {
	c, without := e.trialChart("Accuracy and false positives", d, 2), d.Buffers[zeroClassBuffer]
	for _, series := range []struct {
		class, name string
		values      []float64
	}{
		{"first", "Right, " + e.ZeroClassName(), d.ZeroClass.Right},
		{"second", "Right, without", without.Right},
		{"false", "False, " + e.ZeroClassName(), d.ZeroClass.Wrong},
		{"third", "False, without", without.Wrong},
	} {
		c.curve(series.class, e.Step, e.Step, 100, series.values)
		c.key(series.class, series.name, 2)
	}
	return c.drawing
}

// responseChart returns nil for a model with no response.
func responseChart(m Model) *drawing {
	top := 1.1 * floats.Norm(m.Response, math.Inf(1))
	if len(m.Response) < 2 || top == 0 || m.ResponseStep <= 0 {
		return nil
	}
	unit, step := "µV", 1000*m.ResponseStep
	if m.IsFiltered() {
		unit = "Share of the peak"
	}
	c := newChart("Response to one flash",
		axis{"Time from the flash (ms)", 0, step * float64(len(m.Response)-1)}, axis{unit, -top, top}, 0)
	c.path("axis", line(c.at(0, 0), c.at(c.x.to, 0)))
	c.curve("first", 0, step, 1, m.Response)
	return c.drawing
}

// confusionChart is half a page wide for a few targets, and a whole one for more.
func confusionChart(e Evaluation, d Decoder) *drawing {
	const few, nameWidth = 24, 62
	names, columns := append(slices.Clone(e.Targets), "none"), len(e.Targets)
	if slices.ContainsFunc(d.Confusion, func(row []int) bool { return row[len(e.Targets)] > 0 }) {
		columns++
	}
	pic := &drawing{Label: "Confusion matrix, " + methodName(d.Method), Width: halfWidth}
	if len(e.Targets) > few {
		pic.Width = fullWidth
	}
	longest := 0
	for _, name := range names[:columns] {
		longest = max(longest, len([]rune(name)))
	}
	need := min(nameWidth, 7*float64(longest))
	left := 26 + need
	wide := min(64, (pic.Width-left-2)/float64(columns))
	tall, top, size := min(wide, 34, 400/float64(len(e.Targets))), 36.0, "small "
	if tall > 20 {
		size = ""
	} else if tall < 11 {
		size = "tiny "
	}
	if need > wide {
		top = 22 + need
	}
	pic.Height = top + tall*float64(len(e.Targets)) + 2
	pic.text("soft middle", left+wide*float64(columns)/2, 11, "Chosen")
	pic.uprightText("soft middle", 11, (top+pic.Height)/2, "Cued")
	var grid, diagonal strings.Builder
	for k, name := range names[:columns] {
		x, y := left+wide*float64(k), top+tall*float64(k)
		if k < len(e.Targets) {
			grid.WriteString(box(left, y, wide*float64(columns), tall))
			diagonal.WriteString(box(x, y, wide, tall))
		}
		grid.WriteString(box(x, top, wide, pic.Height-2-top))
		if name = shortened(name, nameWidth, 11); k%int(math.Ceil(8/tall)) != 0 {
			continue
		}
		if 7*float64(len([]rune(name))) > wide {
			pic.uprightText(size, x+wide/2+3, top-5, name)
		} else {
			pic.text(size+"middle", x+wide/2, top-6, name)
		}
		if k < len(e.Targets) {
			pic.text(size+"end", left-6, y+tall/2+3, name)
		}
	}
	for row, counts := range d.Confusion {
		total := 0
		for _, count := range counts {
			total += count
		}
		for column, count := range counts {
			if x, y := left+wide*float64(column), top+tall*float64(row); count > 0 {
				fill, ink := shade(max(0.2, float64(count)/float64(total)))
				pic.path(fill, box(x, y, wide, tall))
				pic.text(size+"middle"+ink, x+wide/2, y+tall/2+3, fmt.Sprint(count))
			}
		}
	}
	pic.path("grid", grid.String())
	pic.path("axis", diagonal.String())
	return pic
}
