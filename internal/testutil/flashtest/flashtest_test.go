package flashtest

import (
	"bytes"
	"image"
	"image/color"
	"image/gif"
	"math"
	"testing"
)

// blinking returns a file of 90 x 90 pixels, whose fields are 30 x 30. A square in it goes round some
// colours, each for so many hundredths of a second.
func blinking(t *testing.T, side, delay int, colours ...color.Color) *bytes.Buffer {
	var g gif.GIF
	for _, colour := range colours {
		picture := image.NewPaletted(image.Rect(0, 0, 90, 90), color.Palette{color.Black, colour})
		for i := range side * side {
			picture.SetColorIndex(20+i%side, 20+i/side, 1)
		}
		g.Image, g.Delay = append(g.Image, picture), append(g.Delay, delay)
	}
	file := new(bytes.Buffer)
	if err := gif.EncodeAll(file, &g); err != nil {
		t.Fatal(err)
	}
	return file
}

func TestOnlyRateStepAndAreaTogetherExceed(t *testing.T) {
	black, white := color.Black, color.White
	grey := func(value uint8) color.Color { return color.Gray{value} }
	for name, c := range map[string]struct {
		file    *bytes.Buffer
		want    Reading
		exceeds bool
	}{
		"flashing":         {blinking(t, 30, 10, black, white), Reading{5, 1}, true},
		"just too large":   {blinking(t, 16, 10, black, white), Reading{5, 256.0 / 900}, true},
		"a quarter":        {blinking(t, 15, 10, black, white), Reading{0, 0.25}, false},
		"seven changes":    {blinking(t, 30, 16, black, white), Reading{3.5, 1}, true},
		"six changes":      {blinking(t, 30, 17, black, white), Reading{3, 0}, false},
		"a step of 0.0561": {blinking(t, 30, 10, black, grey(67)), Reading{}, false},
		"a step of 0.0578": {blinking(t, 30, 10, black, grey(68)), Reading{5, 1}, true},
		"in two small steps": {
			blinking(t, 30, 5, black, grey(50), grey(70), grey(50)), Reading{5, 1}, true,
		},
		"a dark red": {blinking(t, 30, 10, black, color.RGBA{R: 100, A: 255}), Reading{5, 1}, true},
	} {
		got, _, err := MeasureGIF(c.file)
		if err != nil || got.FlashesASecond != c.want.FlashesASecond ||
			math.Abs(got.FieldShare-c.want.FieldShare) > 1e-9 || got.Exceeds() != c.exceeds {
			t.Errorf("%s: got %v, %v; want %v", name, got, err, c.want)
		}
	}
}
