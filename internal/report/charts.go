package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fovea/internal/analysis/figures"
	"fovea/internal/sim/arena"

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

func trialChart(e figures.Evaluation, label string, d figures.Decoder, keyRows float64) *chart {
	seconds := max(1, float64(len(d.ZeroClass.Right))*e.Step)
	return newChart(label+", "+figures.MethodName(d.Method),
		axis{"Time from the flicker's onset (s)", 0, seconds}, axis{"Share of trials (%)", 0, 100}, keyRows)
}

// accuracyChart is figure 4 of Kapeller et al. 2014.
func accuracyChart(e figures.Evaluation, d figures.Decoder) *drawing {
	c := trialChart(e, "Accuracy against time", d, 1)
	chance := 100 / float64(len(e.Targets))
	c.path("level", line(c.at(0, 80), c.at(c.x.to, 80))+line(c.at(0, chance), c.at(c.x.to, chance)))
	c.text("soft end", c.right, c.at(0, chance).y-4, "chance")
	classes := [figures.BufferCount]string{"third", "second", "broad"}
	for i, buffer := range slices.Backward(d.Buffers) {
		c.curve(classes[i], e.Step, e.Step, 100, buffer.Right)
	}
	for i, buffer := range d.Buffers {
		c.key(classes[i], figures.Seconds(buffer.Seconds), figures.BufferCount)
	}
	return c.drawing
}

// zeroClassChart is their figure 5.
func zeroClassChart(e figures.Evaluation, d figures.Decoder) *drawing {
	c, without := trialChart(e, "Accuracy and false positives", d, 2), d.Buffers[figures.ZeroClassBuffer]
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
func responseChart(m figures.Model) *drawing {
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
func confusionChart(e figures.Evaluation, d figures.Decoder) *drawing {
	const few, nameWidth = 24, 62
	names, columns := append(slices.Clone(e.Targets), "none"), len(e.Targets)
	if slices.ContainsFunc(d.Confusion, func(row []int) bool { return row[len(e.Targets)] > 0 }) {
		columns++
	}
	pic := &drawing{Label: "Confusion matrix, " + figures.MethodName(d.Method), Width: halfWidth}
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
		name = shortened(name, nameWidth, 11)
		if k%int(math.Ceil(8/tall)) != 0 {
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

// sequenceCharts draws the decoders' accuracy and their bit rate.
func sequenceCharts(s *figures.Sequences) []*drawing {
	top := 10.0
	for _, c := range s.Decoders {
		for _, t := range c.Transfers {
			top = max(top, t.BitsAMinute)
		}
	}
	x := axis{"Sequences", 0, math.Max(5, float64(len(s.Decoders[0].Transfers)))}
	right := newChart("Accuracy", x, axis{"Right choices (%)", 0, 100}, 1)
	rate := newChart("Bit rate", x, axis{"Bits a minute", 0, 1.1 * top}, 1)
	for i, curve := range s.Decoders {
		var shares, rates []float64
		for _, t := range curve.Transfers {
			shares, rates = append(shares, 100*t.Accuracy), append(rates, t.BitsAMinute)
		}
		class := []string{"first", "third"}[i]
		for c, values := range map[*chart][]float64{right: shares, rate: rates} {
			c.curve(class, 1, 1, 1, values)
			c.key(class, string(curve.Method), 2)
			for n, value := range values {
				at := c.at(float64(n+1), value)
				c.path("dot "+class, line(at, at))
			}
		}
	}
	return []*drawing{right.drawing, rate.drawing}
}

// spectrumChart draws one target on the scale of them all.
func spectrumChart(s *figures.Spectra, own figures.Spectrum) *drawing {
	first, top := min(int(math.Ceil(figures.SpectrumFromHz/s.StepHz)), len(own.Amplitudes)-2), 1e-3
	for _, t := range s.Targets {
		top = max(top, floats.Max(t.Amplitudes[first:]))
	}
	x := axis{"Frequency (Hz)", 0, s.StepHz * float64(len(own.Amplitudes)-1)}
	c := newChart(fmt.Sprintf("Spectrum at %s, %s", s.Channel, own.Target), x,
		axis{"µV", 0, 1.1 * top}, 0)
	for hz := own.Frequency; hz > 0 && hz <= x.to; hz += own.Frequency {
		c.path("level", line(c.at(hz, 0), c.at(hz, c.y.to)))
	}
	c.curve("spectrum", float64(first)*s.StepHz, s.StepHz, 1, own.Amplitudes[first:])
	return c.drawing
}

func trackChart(t *figures.Track) *drawing {
	const marginCm, scaleCm = 12, 20
	corners := arena.Corners()
	left, top, right, bottom := math.Inf(1), math.Inf(1), math.Inf(-1), math.Inf(-1)
	for _, p := range append(arena.Corners(), t.Path...) {
		left, top = min(left, p.XCm-marginCm), min(top, p.YCm-marginCm)
		right, bottom = max(right, p.XCm+marginCm), max(bottom, p.YCm+marginCm)
	}
	perCm := fullWidth / max(right-left, 2*(bottom-top))
	place := func(poses ...arena.Pose) (points []point) {
		for _, p := range poses {
			points = append(points, point{(p.XCm - left) * perCm, (p.YCm - top) * perCm})
		}
		return points
	}
	pic := &drawing{
		Label: "The robot's path over the track", Width: fullWidth, Height: (bottom - top) * perCm,
	}
	pic.path("lane", line(place(corners...)...))
	pic.path("ideal", line(place(corners...)...))
	pic.path("driven", line(place(t.Path...)...))
	ends := place(corners[0], corners[len(corners)-1])
	pic.text("middle", ends[0].x, ends[0].y+36, "Start")
	pic.text("middle", ends[1].x, ends[1].y+36, "Finish")
	pic.path("axis", line(point{8, 20}, point{8 + scaleCm*perCm, 20}))
	pic.text("soft", 8, 14, number(scaleCm)+" cm")
	return pic
}
