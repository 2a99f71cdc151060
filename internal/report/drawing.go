package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// The widths of a figure across the page and of one beside another. A unit prints as about a pixel.
const fullWidth, halfWidth = 720, 350

// drawing is an SVG picture as data. The page's template writes it, and so escapes every text.
type drawing struct {
	Label         string // for those who cannot see it
	Width, Height float64
	Paths         []path
	Texts         []text
}

type path struct{ Class, Data string }

type text struct {
	Class, Text string
	X, Y        float64
	IsUpright   bool // turned to read from bottom to top
}

type point struct{ x, y float64 }

func tenths(value float64) float64 { return math.Round(value*10) / 10 }

func (d *drawing) path(class, data string) {
	if data != "" {
		d.Paths = append(d.Paths, path{class, data})
	}
}

func (d *drawing) text(class string, x, y float64, words string) {
	d.Texts = append(d.Texts, text{Class: class, Text: words, X: tenths(x), Y: tenths(y)})
}

func (d *drawing) uprightText(class string, x, y float64, words string) {
	d.text(class, x, y, words)
	d.Texts[len(d.Texts)-1].IsUpright = true
}

func line(points ...point) string {
	var data []byte
	for i, p := range points {
		data = append(data, "M "[min(i, 1)])
		data = append(strconv.AppendFloat(data, tenths(p.x), 'f', -1, 64), ',')
		data = strconv.AppendFloat(data, tenths(p.y), 'f', -1, 64)
	}
	return string(data)
}

func box(x, y, width, height float64) string {
	return fmt.Sprintf("M%.1f,%.1fh%.1fv%.1fh%.1fz", x, y, width, height, -tenths(width))
}

// shade returns the classes of a fill for a share from 0 to 1, and of a text that can be read on it.
func shade(share float64) (fill, ink string) {
	const darkest, firstDark = 5, 4
	level := int(math.Round(max(0, min(1, share)) * darkest))
	if level >= firstDark {
		ink = " light"
	}
	return fmt.Sprint("shade", level), ink
}

// shortened cuts a name to what fits a width, in letters of a size.
func shortened(name string, width, size float64) string {
	most, letters := max(3, int(width/(0.62*size))), []rune(strings.TrimSpace(name))
	if len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return string(letters)
}

// roundStep returns the least of 1, 2 and 5 times a power of ten that is no less than a value.
func roundStep(least float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

func number(value float64) string {
	return strings.Replace(strconv.FormatFloat(value, 'g', 6, 64), "-", "−", 1)
}
