// Package flashtest measures moving pictures against the flash thresholds of WCAG 2.2 (success
// criterion 2.3.1) and ITU-R BT.1702. It shares no code with the rating of layouts.
package flashtest

import (
	"fmt"
	"image"
	"image/gif"
	"io"
	"math"
	"time"
)

const (
	mostChanges = 6 // in any second: three flashes
	// leastStep of relative luminance is BT.1702's 20 cd/m² on a white of 350. WCAG's is 0.1.
	leastStep = 20.0 / 350
	// A change to or from saturated red counts whatever the luminance: by WCAG 2.0, one of 20 in 320.
	leastRedShare, leastRedStep = 0.8, 20.0 / 320
	// WCAG's field of 10° is a third of the screen each way, and a quarter of it may flash. That is
	// stricter than BT.1702's quarter of the screen.
	fieldsASide, mostShare = 3, 0.25
)

// Reading is the worst second of some pictures, as if they filled the screen.
type Reading struct {
	// FlashesASecond is the rate that more than a quarter of some field reaches.
	FlashesASecond float64
	// FieldShare is the largest part of a field with more than three flashes in one second.
	FieldShare float64
}

// Exceeds reports whether the pictures are above the thresholds.
func (r Reading) Exceeds() bool { return r.FieldShare > mostShare }

func (r Reading) String() string {
	return fmt.Sprintf("%g flashes a second over a quarter of a field (limit 3); %.1f %% of a field "+
		"flashes faster than 3 (limit 25 %%)", r.FlashesASecond, 100*r.FieldShare)
}

// Meter follows every pixel by itself, and adds up all that flash, whether together or not. So it errs
// on the safe side: even a thin line that moves counts. The zero Meter is ready.
type Meter struct {
	Reading
	light, red []swing
	counts     []uint8 // of each pixel's changes in the last second
	recent     []changes
	sums       []int32
}

// changes are the pixels that changed in one picture.
type changes struct {
	at     time.Duration
	pixels []int
}

// swing follows a level from one turning point to the next, so that a change may take several pictures.
type swing struct {
	low, high float32
	direction int8
}

func (s *swing) turns(level, step float32) bool {
	s.low, s.high = min(s.low, level), max(s.high, level)
	switch {
	case s.direction <= 0 && level-s.low >= step:
		*s = swing{level, level, 1}
	case s.direction >= 0 && s.high-level >= step:
		*s = swing{level, level, -1}
	default:
		return false
	}
	return true
}

var linear = func() (table [256]float32) {
	for value := range table {
		c := float64(value) / 255
		table[value] = float32(c / 12.92)
		if c > 0.04045 {
			table[value] = float32(math.Pow((c+0.055)/1.055, 2.4))
		}
	}
	return table
}()

// Add takes the picture that appears at a time. All have one size, and rows with no padding.
func (m *Meter) Add(picture *image.RGBA, at time.Duration) {
	isFirst, n := m.counts == nil, len(picture.Pix)/4
	if isFirst {
		m.light, m.red, m.counts = make([]swing, n), make([]swing, n), make([]uint8, n)
	}
	for ; len(m.recent) > 0 && at-m.recent[0].at >= time.Second; m.recent = m.recent[1:] {
		for _, i := range m.recent[0].pixels {
			m.counts[i]--
		}
	}
	now := changes{at: at}
	for i := range n {
		r, g, b := linear[picture.Pix[4*i]], linear[picture.Pix[4*i+1]], linear[picture.Pix[4*i+2]]
		light, red := 0.2126*r+0.7152*g+0.0722*b, float32(0)
		if r >= leastRedShare*(r+g+b) {
			red = r - g - b
		}
		if isFirst {
			m.light[i], m.red[i] = swing{low: light, high: light}, swing{low: red, high: red}
		}
		byLight, byRed := m.light[i].turns(light, leastStep), m.red[i].turns(red, leastRedStep)
		if byLight || byRed {
			m.counts[i]++
			now.pixels = append(now.pixels, i)
		}
	}
	m.recent = append(m.recent, now)
	size := picture.Rect.Size()
	m.FieldShare = max(m.FieldShare, m.densest(size, mostChanges))
	for m.densest(size, uint8(2*m.FlashesASecond)) > mostShare {
		m.FlashesASecond += 0.5
	}
}

// densest returns the largest share of any field that has changed more than so often.
func (m *Meter) densest(size image.Point, often uint8) float64 {
	stride, field := size.X+1, size.Div(fieldsASide)
	if m.sums == nil {
		m.sums = make([]int32, stride*(size.Y+1))
	}
	var most int32
	for y := 1; y <= size.Y; y++ { // a summed-area table
		var inRow int32
		for x := 1; x <= size.X; x++ {
			if m.counts[(y-1)*size.X+x-1] > often {
				inRow++
			}
			i := y*stride + x
			m.sums[i] = m.sums[i-stride] + inRow
			if x >= field.X && y >= field.Y {
				above := i - field.Y*stride
				most = max(most, m.sums[i]-m.sums[i-field.X]-m.sums[above]+m.sums[above-field.X])
			}
		}
	}
	return float64(most) / float64(field.X*field.Y)
}

// MeasureGIF plays a file through, and on for a second past the seam of its loop.
func MeasureGIF(file io.Reader) (reading Reading, length time.Duration, err error) {
	g, err := gif.DecodeAll(file)
	if err != nil {
		return reading, 0, err
	}
	for i, delay := range g.Delay {
		// Browsers slow a shorter delay down, and differ in how they clear a picture.
		if delay < 2 || g.Disposal[i] > gif.DisposalNone {
			return reading, 0, fmt.Errorf("picture %d has a delay under 20 ms, or is cleared: it cannot be "+
				"measured as a browser would show it", i)
		}
		length += time.Duration(delay) * 10 * time.Millisecond
	}
	var m Meter
	screen := image.NewRGBA(image.Rect(0, 0, g.Config.Width, g.Config.Height))
	for i, at := 0, time.Duration(0); at <= length+time.Second; i = (i + 1) % len(g.Image) {
		lay(screen, g.Image[i])
		m.Add(screen, at)
		at += time.Duration(g.Delay[i]) * 10 * time.Millisecond
	}
	return m.Reading, length, nil
}

// lay does what draw.Draw would, several times as fast.
func lay(screen *image.RGBA, picture *image.Paletted) {
	colours := image.NewRGBA(image.Rect(0, 0, 256, 1))
	for index, colour := range picture.Palette {
		colours.Set(index, 0, colour)
	}
	for y := picture.Rect.Min.Y; y < picture.Rect.Max.Y; y++ {
		row := screen.Pix[screen.PixOffset(picture.Rect.Min.X, y):]
		for x, index := range picture.Pix[picture.PixOffset(picture.Rect.Min.X, y):][:picture.Rect.Dx()] {
			if colour := colours.Pix[4*int(index):][:4]; colour[3] != 0 {
				copy(row[4*x:], colour)
			}
		}
	}
}
