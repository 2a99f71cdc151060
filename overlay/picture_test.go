package overlay_test

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"testing"
	"time"

	"fovea/paradigm"
)

func TestAPictureLiesAboveItsLabelAndAddsNoFlash(t *testing.T) {
	red, shownRed := color.RGBA{255, 0, 0, 255}, color.RGBA{210, 0, 0, 255}
	pixels := image.NewRGBA(image.Rect(0, 0, 9, 9))
	draw.Draw(pixels, pixels.Rect, image.NewUniform(red), image.Point{}, draw.Src)
	draw.Draw(pixels, pixels.Rect.Inset(3), image.White, image.Point{}, draw.Src)
	var file bytes.Buffer
	check(t, png.Encode(&file, pixels))
	for _, style := range []string{"keys", "plain"} {
		layout, err := paradigm.ParseLayout([]byte(`<layout style="` + style + `"><code/>
			<target id="a" x="0.5" y="0.5" width="0.2" height="0.4" label="Cup" dark="#000000" light="#404040"
			picture="data:;base64,` + base64.StdEncoding.EncodeToString(file.Bytes()) + `"/></layout>`))
		check(t, err)
		withCanvas(t, layout, 600, 300, func(c *canvas) {
			where := func(shot *image.RGBA, colour color.RGBA) (found image.Rectangle) {
				for i := range len(shot.Pix) / 4 {
					if x, y := i%600, i/600; shot.RGBAAt(x, y) == colour {
						found = found.Union(image.Rect(x, y, x+1, y+1))
					}
				}
				return found
			}
			scene := paradigm.Scene{Levels: []float32{0}}
			dark := c.shoot(scene)
			for tries := 0; where(dark, shownRed).Empty() && tries < 500; tries++ {
				time.Sleep(10 * time.Millisecond)
				dark = c.shoot(scene)
			}
			light, flickering := c.shoot(paradigm.Scene{Levels: []float32{1}}), 0
			for i := 0; i < len(dark.Pix); i += 4 {
				if dark.Pix[i] != light.Pix[i] {
					flickering++
				}
			}
			shown, label := where(dark, shownRed), where(dark, white)
			if shown.Dx() < 48 || shown != where(light, shownRed) || label.Min.Y < shown.Max.Y ||
				label.Max.Y > 210 || flickering < 120*120*6/10 {
				t.Errorf("%s: the picture is at %v, the label at %v, and %d pixels flicker", style, shown,
					label, flickering)
			}
			step := func(x, y int) float64 {
				return paradigm.Luminance(light.RGBAAt(x, y)) - paradigm.Luminance(dark.RGBAAt(x, y))
			}
			middle := shown.Min.Add(shown.Max).Div(2)
			if paper, key := step(middle.X, middle.Y), step(250, 150); paper > key || paper < 0.7*key {
				t.Errorf("%s: the picture's white steps by %.3f, and its target by %.3f", style, paper, key)
			}
			if n := testing.AllocsPerRun(10, func() { c.draw(&scene) }); n > 0 {
				t.Errorf("a frame allocates %g times", n)
			}
		})
	}
}
