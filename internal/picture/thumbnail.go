package picture

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/jpeg"
	"image/png"
	"strings"

	"golang.org/x/image/draw"
)

// MaxSidePx is the longer side of the largest thumbnail.
const MaxSidePx = 256

// IsThumbnail reports whether a data URI has the form of one, by its header alone.
func IsThumbnail(uri string) bool {
	_, is := thumbnailData(uri)
	return is
}

func thumbnailData(uri string) (data []byte, is bool) {
	const maxBytes = 8 * MaxSidePx * MaxSidePx
	isPlain := strings.HasPrefix(uri, toURI("png", nil)) || strings.HasPrefix(uri, toURI("jpeg", nil))
	if !isPlain || len(uri) > maxBytes {
		return nil, false
	}
	data, _ = FromURI(uri) // with none, the header fails
	header, _, err := image.DecodeConfig(bytes.NewReader(data))
	return data, err == nil && min(header.Width, header.Height) > 0 &&
		max(header.Width, header.Height) <= MaxSidePx
}

// Draw returns a thumbnail as large as fits into a box, and opaque.
func Draw(uri string, box image.Point) (*image.RGBA, error) {
	data, is := thumbnailData(uri)
	if !is {
		return nil, errors.New("the picture is no thumbnail")
	}
	decoded, err := decodeRaster(data)
	if err != nil {
		return nil, err
	}
	return onCard(scaled(decoded, box)), nil
}

// scaled keeps the shape.
func scaled(from image.Image, box image.Point) *image.RGBA {
	size := from.Bounds().Size()
	scale := min(float64(box.X)/float64(size.X), float64(box.Y)/float64(size.Y))
	along := func(px int) int { return max(1, int(float64(px)*scale+0.5)) }
	to := image.NewRGBA(image.Rect(0, 0, along(size.X), along(size.Y)))
	if scale < 1.0/8 { // a kernel would visit each pixel of a photograph several times
		coarse := image.NewRGBA(image.Rectangle{Max: to.Rect.Max.Mul(4)})
		draw.ApproxBiLinear.Scale(coarse, coarse.Rect, from, from.Bounds(), draw.Src, nil)
		from = coarse
	}
	draw.BiLinear.Scale(to, to.Rect, from, from.Bounds(), draw.Src, nil)
	return to
}

// onCard fills in what is transparent. Symbols are drawn for white paper, and their black lines would
// be lost on a dark key. One that is itself all light gets a dark card.
func onCard(symbol *image.RGBA) *image.RGBA {
	covered, dark := 0, 0
	for p := symbol.Pix; len(p) > 0; p = p[4:] {
		if p[3] >= 128 {
			covered++
			if 3*int(p[0])+6*int(p[1])+int(p[2]) < 8*int(p[3]) {
				dark++
			}
		}
	}
	paper := color.RGBA{255, 255, 255, 255}
	if 100*dark < covered {
		paper = color.RGBA{32, 32, 32, 255}
	}
	card := image.NewRGBA(symbol.Rect)
	draw.Draw(card, card.Rect, image.NewUniform(paper), image.Point{}, draw.Src)
	draw.Draw(card, card.Rect, symbol, image.Point{}, draw.Over)
	return card
}

// thumbnail returns the shorter of the two encodings. It never enlarges.
func thumbnail(from image.Image, sidePx int) string {
	size := from.Bounds().Size()
	box := image.Pt(min(sidePx, size.X), min(sidePx, size.Y))
	symbol := scaled(from, box)
	if margin := max(box.X, box.Y) / 16; !symbol.Opaque() && min(box.X, box.Y) > 4*margin {
		// A dark line at the card's very edge would merge with a dark key.
		inner := scaled(symbol, symbol.Rect.Inset(margin).Size())
		clear(symbol.Pix)
		corner := symbol.Rect.Size().Sub(inner.Rect.Size()).Div(2)
		draw.Draw(symbol, inner.Rect.Add(corner), inner, image.Point{}, draw.Src)
	}
	card := onCard(symbol)
	// Neither can fail on a picture of this size, written to memory.
	var exact, lossy bytes.Buffer
	_ = (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&exact, card)
	_ = jpeg.Encode(&lossy, card, &jpeg.Options{Quality: 80})
	if exact.Len() <= lossy.Len() {
		return toURI("png", exact.Bytes())
	}
	return toURI("jpeg", lossy.Bytes())
}
