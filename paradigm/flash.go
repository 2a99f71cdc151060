package paradigm

import (
	"cmp"
	"fmt"
	"image/color"
	"math"
	"slices"
)

// The flash thresholds of WCAG 2.2 (success criterion 2.3.1) and ITU-R BT.1702.
const (
	maxChangesASecond = 6
	minLuminanceStep  = 0.10
	maxDarkLuminance  = 0.80
	minRedShare       = 0.8
	fieldDegrees      = 10
	maxFieldSteradian = 0.006
	maxScreenShare    = 0.25

	// BT.1702's step is 20 cd/m² up to a darker state of 160. From there it is a Michelson contrast of
	// 1/17, which is an eighth of the darker state.
	minStepCdM2    = 20
	minStepOfLight = 1.0 / 8
)

// DefaultBrightnessCdM2 is the luminance assumed of a monitor's white, unless it is known. It errs on
// the bright side of desktop monitors.
const DefaultBrightnessCdM2 = 350

// Rating measures a layout against the flash thresholds. Staying under them lowers the risk of a
// seizure and does not remove it.
type Rating struct {
	// FieldSteradian is the largest solid angle that flashes within any 10° of the visual field.
	FieldSteradian float64
	// WindowShare is the part of the window that flashes.
	WindowShare float64
	// Red is true when a target flashes to or from saturated red, or would over a red video.
	Red bool
}

// Exceeds reports whether the layout is above a threshold.
func (r Rating) Exceeds() bool {
	return r.FieldSteradian > maxFieldSteradian || r.WindowShare > maxScreenShare
}

// String gives the rating in plain words.
func (r Rating) String() string {
	if r.WindowShare == 0 {
		return "under the flash thresholds: the flicker is too faint or too slow to count"
	}
	verdict, red := "under", ""
	if r.Exceeds() {
		verdict = "above"
	}
	if r.Red {
		red = ", some of it perhaps in saturated red"
	}
	return fmt.Sprintf("%s the flash thresholds: %.4f sr flashes within 10° (limit %g), and %.0f %% "+
		"of the window (limit %g %%)%s",
		verdict, r.FieldSteradian, maxFieldSteradian, 100*r.WindowShare, 100*maxScreenShare, red)
}

// Rate is [Layout.RateAt] the default brightness.
func (l *Layout) Rate(v Viewing) Rating { return l.RateAt(v, 0) }

// RateAt measures the layout as it is seen in a window, with all targets flickering, on a monitor whose
// white has this luminance. 0 means [DefaultBrightnessCdM2]. Each figure is that of its worst page.
func (l *Layout) RateAt(v Viewing, brightnessCdM2 float64) (worst Rating) {
	for _, page := range l.AllPages() {
		r := l.ratePage(page, v, brightnessCdM2)
		worst = Rating{
			max(worst.FieldSteradian, r.FieldSteradian), max(worst.WindowShare, r.WindowShare),
			worst.Red || r.Red,
		}
	}
	return worst
}

func (l *Layout) ratePage(page *Layout, v Viewing, brightnessCdM2 float64) (rating Rating) {
	var flashing []Rect
	shown := slices.Clone(page.Targets)
	for _, filler := range page.Fillers {
		shown = append(shown, filler.Copy(page))
	}
	for k := range shown {
		t := &shown[k]
		// A bit rate is rounded to whole frames, which can raise it by almost half.
		strong, red := t.contrast(brightnessCdM2)
		if (strong || red) && t.changesIn(l.BitRate*3/2) > maxChangesASecond {
			flashing, rating.Red = append(flashing, v.Bounds(t)), rating.Red || red
		}
	}
	if l.Patch != "" {
		flashing = append(flashing, v.PatchBounds(l.Patch))
	}
	for _, bounds := range flashing {
		rating.WindowShare += overlap(bounds, Rect{Max: Point{1, 1}})
	}
	// The square around the 10° field errs on the safe side.
	side := v.SpanCm(fieldDegrees)
	densest := densestField(flashing, side/v.WidthCm, side/v.HeightCm)
	rating.FieldSteradian = densest * v.WidthCm * v.HeightCm / (v.DistanceCm * v.DistanceCm)
	return rating
}

// Subdued is [Layout.SubduedAt] the default brightness.
func (l *Layout) Subdued() *Layout { return l.SubduedAt(0) }

// SubduedAt returns a copy of the layout in two greys that are too close to count as a flash at this
// brightness, so that it is under the thresholds on a screen of any size. It has no patch. Keys keep
// their outlines, and a texture stays between the two greys.
func (l *Layout) SubduedAt(brightnessCdM2 float64) *Layout {
	const margin = 1.05 // for a monitor whose gamma is not quite sRGB's
	dark, light := grey(39), grey(39)
	for {
		step := Luminance(grey(light.R+1)) - Luminance(dark)
		if isFlash(Luminance(dark), margin*step, brightnessCdM2) {
			break
		}
		light = grey(light.R + 1)
	}
	subdued := l.WithTargets(func(t *Target) { t.Dark, t.Light, t.Opacity = dark, light, 1 })
	subdued.Patch = ""
	return subdued
}

func grey(value uint8) color.RGBA { return color.RGBA{value, value, value, 255} }

// isFlash reports whether a step up from a relative luminance counts by either standard.
func isFlash(darker, step, brightnessCdM2 float64) bool {
	if !(brightnessCdM2 > 0) {
		brightnessCdM2 = DefaultBrightnessCdM2
	}
	byWCAG := step >= minLuminanceStep && darker < maxDarkLuminance
	return byWCAG || step*brightnessCdM2 >= minStepCdM2 && step >= minStepOfLight*darker
}

// contrast takes the worst of the backgrounds that may shine through a translucent target. A texture is
// rated by its worst points, as if the whole target did as they do: its bars are too wide for WCAG's
// exemption of fine patterns, so a constant mean does not excuse it.
func (t *Target) contrast(brightnessCdM2 float64) (strong, red bool) {
	rate := func(a, b color.RGBA) {
		darker, lighter := min(Luminance(a), Luminance(b)), max(Luminance(a), Luminance(b))
		strong = strong || isFlash(darker, lighter-darker, brightnessCdM2)
		red = red || a != b && (isSaturatedRed(a) || isSaturatedRed(b))
	}
	if t.Texture != "" {
		mean := t.textureColour(t.Texture.Ground())
		rate(mean, t.textureColour(0))
		rate(mean, t.textureColour(1))
		return strong, red
	}
	backgrounds := []color.RGBA{{R: 255}}
	// The worst grey is the lightest that leaves the darker state under its limit, which may be any.
	for value := 0; value < 256 && t.Opacity < 1; value++ {
		backgrounds = append(backgrounds, grey(uint8(value)))
	}
	for _, behind := range backgrounds {
		rate(t.Colour(0, behind), t.Colour(1, behind))
	}
	return strong, red
}

func isSaturatedRed(c color.RGBA) bool {
	r, g, b := linear(c)
	return r > 0 && r >= minRedShare*(r+g+b)
}

// changesIn returns the most changes of level in any stretch of this many bits.
func (t *Target) changesIn(bits float64) int {
	span := int(math.Ceil(bits))
	if t.Frequency > 0 {
		return int(2*t.Frequency) + 1
	}
	if len(t.Code) == 0 { // at worst, as when a row and its column take turns
		return span
	}
	changes, most := 0, 0
	for n := range span + len(t.Code) {
		if t.Code.At(n) != t.Code.At(n-1) {
			changes++
		}
		if n >= span && t.Code.At(n-span) != t.Code.At(n-span-1) {
			changes--
		}
		most = max(most, changes)
	}
	return most
}

// densestField returns the most area that a field of this size can cover. At its best place, one
// of its upright and one of its level sides each lie along a side of a rectangle.
func densestField(rects []Rect, width, height float64) float64 {
	// As the field moves down, the area that it covers changes pace only at these places.
	type turn struct {
		top, sign float64
		rect      *Rect
	}
	var turns []turn
	var lefts []float64
	for k := range rects {
		r := &rects[k]
		lefts = append(lefts, r.Min.X, r.Max.X-width)
		turns = append(turns, turn{r.Min.Y - height, 1, r}, turn{r.Max.Y - height, -1, r},
			turn{r.Min.Y, -1, r}, turn{r.Max.Y, 1, r})
	}
	slices.Sort(lefts)
	slices.SortFunc(turns, func(a, b turn) int { return cmp.Compare(a.top, b.top) })
	most := 0.0
	for _, left := range slices.Compact(lefts) {
		var top, area, pace float64
		for _, t := range turns {
			area, top = area+pace*(t.top-top), t.top
			pace += t.sign * max(0, min(t.rect.Max.X, left+width)-max(t.rect.Min.X, left))
			most = max(most, area)
		}
	}
	return most
}

func overlap(a, b Rect) float64 {
	return max(0, min(a.Max.X, b.Max.X)-max(a.Min.X, b.Min.X)) *
		max(0, min(a.Max.Y, b.Max.Y)-max(a.Min.Y, b.Min.Y))
}
