package arena

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"
)

const pictureWidth, pictureHeight = floorWidthCm * pixelsPerCm, floorHeightCm * pixelsPerCm

// The floor is quiet, so that it evokes little response of its own and the targets stand out. It
// has no green, which is the colour of cue and feedback.
var (
	floorColour   = color.NRGBA{52, 62, 77, 255}
	jointColour   = color.NRGBA{255, 255, 255, 8}
	wallColour    = color.NRGBA{24, 29, 38, 255}
	shadowColour  = color.NRGBA{8, 10, 16, 110}
	kerbColour    = color.NRGBA{92, 107, 129, 255}
	laneColour    = color.NRGBA{71, 84, 104, 255}
	markingColour = color.NRGBA{138, 154, 177, 255}
)

// paintFloor draws everything that never moves.
func paintFloor() *image.RGBA {
	picture := image.NewRGBA(image.Rect(0, 0, pictureWidth, pictureHeight))
	paintTiles(picture)
	paintWalls(picture)
	paintTrack(picture)
	paintLabel(picture, "START", track[0].from)
	paintLabel(picture, "FINISH", track[lastLeg].to)
	return picture
}

func paintTiles(picture *image.RGBA) {
	for y := range pictureHeight {
		for x := range pictureWidth {
			// The light falls off towards the corners; an ordered dither hides the steps.
			u, v := pixelCentre(x)/floorWidthCm-0.5, pixelCentre(y)/floorHeightCm-0.5
			light := 1 - 0.75*(u*u+v*v)
			dither := float64((x^y)&1*2+y&1) / 4
			lit := func(level uint8) uint8 { return uint8(float64(level)*light + dither) }
			picture.SetRGBA(x, y, color.RGBA{lit(floorColour.R), lit(floorColour.G), lit(floorColour.B), 255})
		}
	}
	const tileCm = 10
	joint := brush{picture, jointColour, crisp}
	for x := float64(tileCm); x < floorWidthCm; x += tileCm {
		joint.line(segment{point{x, 0}, point{x, floorHeightCm}}, crisp)
	}
	for y := tileCm / 2.0; y < floorHeightCm; y += tileCm {
		joint.line(segment{point{0, y}, point{floorWidthCm, y}}, crisp)
	}
}

func paintWalls(picture *image.RGBA) {
	corners := [...]point{{0, 0}, {floorWidthCm, 0}, {floorWidthCm, floorHeightCm}, {0, floorHeightCm}}
	for _, b := range []brush{{picture, shadowColour, 3}, {picture, wallColour, crisp}} {
		for k, corner := range corners {
			b.line(segment{corner, corners[(k+1)%len(corners)]}, 2*wallCm)
		}
	}
}

func paintTrack(picture *image.RGBA) {
	const laneCm, kerbCm, markingCm = 10, 0.3, 0.3
	start, finish := track[0].from, track[lastLeg].to
	lay := func(colour color.NRGBA, marginCm float64) {
		b := brush{picture, colour, crisp}
		for _, leg := range track {
			b.line(leg, laneCm+2*marginCm)
		}
		b.disc(start, finishRadiusCm+1+marginCm)
		b.disc(finish, finishRadiusCm+1+marginCm)
	}
	lay(kerbColour, kerbCm)
	lay(laneColour, 0)

	marking, lane := brush{picture, markingColour, crisp}, brush{picture, laneColour, crisp}
	for _, leg := range track {
		marking.line(leg, markingCm)
	}
	for _, end := range []point{start, finish} {
		marking.disc(end, finishRadiusCm-0.5)
		lane.disc(end, finishRadiusCm-0.5-markingCm)
	}
	marking.disc(start, 1)

	const squareCm = 1.5 // of a chequered flag, four squares a side
	marking.shape(finish, 2*squareCm, func(p point) float64 {
		if int(math.Floor(p.x/squareCm)+math.Floor(p.y/squareCm))%2 == 0 {
			return 1
		}
		return max(math.Abs(p.x), math.Abs(p.y)) - 2*squareCm
	})
}

// paintLabel writes a word under one end of the track.
func paintLabel(picture *image.RGBA, word string, end point) {
	typeface, err := opentype.Parse(gomedium.TTF)
	if err != nil {
		panic(err) // the font is compiled in
	}
	face, err := opentype.NewFace(typeface, &opentype.FaceOptions{Size: 2.4 * pixelsPerCm, DPI: 72})
	if err != nil {
		panic(err)
	}
	defer face.Close()
	pen := font.Drawer{Dst: picture, Src: image.NewUniform(markingColour), Face: face}
	pen.Dot = fixed.P(int(end.x*pixelsPerCm), int((end.y+finishRadiusCm+5)*pixelsPerCm))
	pen.Dot.X -= pen.MeasureString(word) / 2
	pen.DrawString(word)
}
