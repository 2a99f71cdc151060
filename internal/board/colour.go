package board

import (
	"image/color"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/image/colornames"

	"fovea/paradigm"
)

var (
	hexForm = regexp.MustCompile(`^#([0-9a-f]{3}|[0-9a-f]{6})(?:[0-9a-f]{2})?$`)
	rgbForm = regexp.MustCompile(
		`^rgba?\(\s*([\d.]+)[\s,]+([\d.]+)[\s,]+([\d.]+)(?:[\s,/]+([\d.]+))?\s*\)$`,
	)
)

// parseColour reads CSS's rgb(), rgba(), hex forms and names, as they look on white.
func parseColour(text string) (c color.RGBA, isColour bool) {
	text = strings.ToLower(strings.TrimSpace(text))
	if parts := hexForm.FindStringSubmatch(text); parts != nil {
		digits := len(parts[1]) / 3
		channel := func(i int) uint8 {
			value, _ := strconv.ParseUint(strings.Repeat(parts[1][i*digits:][:digits], 3-digits), 16, 8)
			return uint8(value)
		}
		return color.RGBA{channel(0), channel(1), channel(2), 255}, true
	}
	if parts := rgbForm.FindStringSubmatch(text); parts != nil {
		alpha, err := strconv.ParseFloat(parts[4], 64)
		if err != nil || alpha > 1 {
			alpha = 1
		}
		channel := func(i int) uint8 {
			value, _ := strconv.ParseFloat(parts[i], 64)
			return uint8(255 + alpha*(min(value, 255)-255))
		}
		return color.RGBA{channel(1), channel(2), channel(3), 255}, true
	}
	c, isColour = colornames.Map[text]
	return c, isColour
}

// paint gives a key the hues of its button, which mark the kind of word. Its luminances stay those of
// any key, so that one calibration serves and the flash rating is no worse. A link keeps its outline,
// by which it is known.
func paint(t *paradigm.Target, button object) {
	t.Dark, t.Light, t.Outline = t.KeyColours()
	face, hasFace := hueOf(button.text("background_color"))
	if hasFace {
		t.Dark, t.Light = tinted(t.Dark, face), tinted(t.Light, face)
	}
	border, hasBorder := hueOf(button.text("border_color"))
	switch {
	case t.Opens != "":
	case hasBorder:
		t.Outline = tinted(t.Outline, border)
	case hasFace:
		t.Outline = tinted(t.Outline, face)
	}
}

// hueOf returns each channel's place from the least to the greatest. It is false for a grey.
func hueOf(text string) (hue [3]float64, hasHue bool) {
	const leastChroma = 16
	c, _ := parseColour(text)
	least, most := min(c.R, c.G, c.B), max(c.R, c.G, c.B)
	if most-least < leastChroma {
		return hue, false
	}
	for i, value := range [...]uint8{c.R, c.G, c.B} {
		hue[i] = float64(value-least) / float64(most-least)
	}
	return hue, true
}

// tinted returns the colour of a hue that has another's luminance. It is too pale to be saturated red.
func tinted(like color.RGBA, hue [3]float64) (c color.RGBA) {
	const saturation = 0.42
	for value, wanted := 0.0, paradigm.Luminance(like); value <= 255; value++ {
		channel := func(i int) uint8 { return uint8(value*(1-saturation*(1-hue[i])) + 0.5) }
		next := color.RGBA{channel(0), channel(1), channel(2), 255}
		if paradigm.Luminance(next) > wanted {
			break
		}
		c = next
	}
	return c
}
