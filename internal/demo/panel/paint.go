package panel

import (
	"cmp"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"strings"

	"fovea/paradigm"
)

// The design is for a window of this size, which is also the default. The margin is the same share of
// both sides, so that the scene keeps the window's shape.
const (
	designWidth, designHeight = 1600, 900
	marginShare               = 0.25
	sceneTop, sceneRight      = designHeight * marginShare, designWidth * (1 - marginShare)
)

// Sizes of text, and the room between a card's edge and its content.
const smallSize, plainSize, headingSize, largeSize, padding = 20, 24, 26, 52, 20

var (
	groundColour  = color.RGBA{11, 14, 19, 255}
	cardColour    = color.RGBA{26, 32, 43, 255}
	wellColour    = color.RGBA{42, 50, 65, 255}
	textColour    = color.RGBA{232, 237, 244, 255}
	quietColour   = color.RGBA{150, 162, 180, 255}
	gazeColour    = color.RGBA{255, 128, 196, 255}
	signalColour  = color.RGBA{104, 184, 236, 255}
	commandColour = color.RGBA{48, 214, 108, 255} // as the border of a chosen target
	badgeColour   = color.RGBA{250, 194, 105, 255}
)

// The cards, in the order of the story.
var (
	gazeCard     = box{12, 12, 322, sceneTop - 12}
	signalCard   = box{350, 12, sceneRight - 14, sceneTop - 12}
	evidenceCard = box{sceneRight + 14, 12, designWidth - 12, 480}
	commandCard  = box{sceneRight + 14, 508, designWidth - 12, 758}
	footer       = box{sceneRight + 14, 770, designWidth - 12, designHeight - 12}
)

// line returns a line of a card, with its middle so far below the card's top.
func (r box) line(below float64) box {
	return across(r.left+padding, r.right-padding, r.top+below)
}

// across returns the box of one line.
func across(left, right, middle float64) box { return box{left, middle - 10, right, middle + 10} }

// painter draws a story in the margin of a picture.
type painter struct {
	brush
	language string
	backdrop *image.RGBA // all that never changes
}

// fit prepares for a size of window, and reports whether that is a new one.
func (p *painter) fit(size image.Point) (isNew bool) {
	if p.backdrop != nil && p.backdrop.Rect.Size() == size {
		return false
	}
	p.brush, p.backdrop = newBrush(size, p.language), image.NewRGBA(image.Rectangle{Max: size})
	p.picture = p.backdrop
	p.fill(box{0, 0, designWidth, designHeight}, groundColour)
	p.fill(box{0, sceneTop - 2, sceneRight + 2, designHeight}, wellColour) // the scene's edge
	headings := [...]string{"Looks at", "Brain signal", "Evidence", "Command"}
	for i, card := range [...]box{gazeCard, signalCard, evidenceCard, commandCard} {
		p.rounded(card, 12, cardColour)
		heading := card.line(32)
		p.ring(heading.left+15, card.top+32, 7.5, 16, wellColour)
		p.text(box{heading.left, heading.top, heading.left + 30, heading.bottom}, centred, smallSize,
			textColour, fmt.Sprint(i+1))
		heading.left += 42
		p.text(heading, flushLeft, headingSize, textColour, headings[i])
	}
	middle := (gazeCard.top + gazeCard.bottom) / 2
	p.arrowhead((gazeCard.right+signalCard.left)/2, middle, 14, false, quietColour)
	p.arrowhead((signalCard.right+evidenceCard.left)/2, middle, 14, false, quietColour)
	p.arrowhead((commandCard.left+commandCard.right)/2, (evidenceCard.bottom+commandCard.top)/2, 14, true,
		quietColour)

	key := gazeCard.line(172)
	p.ring(key.left+12, gazeCard.top+172, 10, 3, gazeColour)
	key.left += 34
	p.note(key, "marks the gaze")

	badge := box{footer.left + padding, footer.top + 12, footer.left + padding + 156, footer.top + 48}
	p.rounded(badge, 18, badgeColour)
	p.text(badge, centred, smallSize, groundColour, "SIMULATED")
	p.note(footer.line(72), "A virtual participant sees these")
	p.note(footer.line(99), "pixels. The decoder is the real one.")
	return true
}

// marker returns the ring that marks the gaze, on nothing.
func (p *painter) marker() *image.RGBA {
	const radius, reach = 50, 56 // it leaves a key's letter in sight
	side := max(1, int(2*reach*p.scale()))
	b := brush{picture: image.NewRGBA(image.Rect(0, 0, side, side)), scaleX: p.scale(), scaleY: p.scale()}
	b.ring(reach, reach, radius, 8, color.RGBA{A: 140})
	b.ring(reach, reach, radius, 4, gazeColour)
	return b.picture
}

// paint draws the margin of a picture of the size that was fitted, and leaves the scene's part alone.
func (p *painter) paint(picture *image.RGBA, s *story) {
	p.picture = picture
	above, beside := box{0, 0, sceneRight, sceneTop}, box{sceneRight, 0, designWidth, designHeight}
	for _, strip := range [...]box{above, beside} {
		bounds := p.pixels(strip).Inset(-1).Intersect(picture.Rect) // the window may round otherwise
		draw.Draw(picture, bounds, p.backdrop, bounds.Min, draw.Src)
	}
	if s.looksAt == "" {
		p.text(gazeCard.line(104), flushLeft, largeSize-12, quietColour, "no target")
	} else {
		p.text(gazeCard.line(104), flushLeft, largeSize, gazeColour, s.looksAt)
	}
	p.paintSignal(&s.traces, s.last.hasSignal)
	p.paintEvidence(s)
	p.paintCommand(s)
}

func (p *painter) paintSignal(t *traces, hasSignal bool) {
	const laneHeight = 44
	if !hasSignal || len(t.shown) == 0 {
		p.text(signalCard.line(112), centred, plainSize, quietColour, "Waiting for the amplifier")
		return
	}
	plot := box{signalCard.left + 76, signalCard.top + 58, signalCard.right - 104, signalCard.top + 190}
	last, visible := float64(t.length()-1), math.Floor(traceSeconds*t.rateHz)-1
	for lane, channel := range t.shown {
		middle := plot.top + laneHeight*(float64(lane)+0.5)
		p.note(across(signalCard.left+padding, plot.left-4, middle), t.info.Channels[channel].Name)
		reach := box{plot.left, middle - 0.7*laneHeight, plot.right, middle + 0.7*laneHeight}
		p.curve(reach, 1.4, signalColour, func(along float64) float64 {
			at := last - (1-along)*visible
			if at < 0 {
				return math.NaN()
			}
			before, share := math.Modf(at)
			value := (1-share)*t.at(int(before), channel) + share*t.at(int(min(before+1, last)), channel)
			return 0.5 - value/t.spanMicrovolts*laneHeight/(reach.bottom-reach.top)
		})
	}
	middle, ruler := (plot.top+plot.bottom)/2, plot.right+12
	p.fill(box{ruler, middle - laneHeight/2, ruler + 2, middle + laneHeight/2}, quietColour)
	p.note(across(ruler+10, signalCard.right-4, middle), fmt.Sprintf("%g µV", t.spanMicrovolts))

	heading, lastSecond := signalCard.top+34, plot.right-(plot.right-plot.left)/traceSeconds
	p.fill(box{lastSecond, heading - 1, plot.right, heading + 1}, quietColour)
	p.note(across(ruler+10, signalCard.right-4, heading), "1 s")
	p.note(across(signalCard.left+230, lastSecond-10, heading), "simulated, 1 to 40 Hz")
}

func (p *painter) note(line box, text string) { p.text(line, flushLeft, smallSize, quietColour, text) }

func (p *painter) paragraph(card box, below float64, lines ...string) {
	for i, line := range lines {
		p.note(card.line(below+28*float64(i)), line)
	}
}

func (p *painter) paintEvidence(s *story) {
	switch run := s.last.run; {
	case len(s.bars) > 0:
		p.paintBars(s.bars, len(s.shares))
	case run.Run == paradigm.Calibrate:
		p.text(evidenceCard.line(104), flushLeft, plainSize, textColour, "Calibrating")
		p.paintShare(evidenceCard.line(144), s.last.progress, signalColour)
		p.paragraph(evidenceCard, 196,
			"The flicker that is looked at", "leaves a faint echo in the signal.",
			"The decoder first learns its shape.", "",
			"Then it can tell which target's", "flicker the signal echoes.")
	case run.Run != "":
		p.paragraph(evidenceCard, 104, "None: nothing is decoded now.")
	default:
		p.paragraph(evidenceCard, 104, "None while nothing flickers.")
	}
}

func (p *painter) paintShare(well box, share float64, colour color.RGBA) {
	p.rounded(well, 5, wellColour)
	well.right = well.left + min(max(share, 0), 1)*(well.right-well.left)
	p.rounded(well, 5, colour)
}

func (p *painter) paintBars(bars []bar, targets int) {
	const top, bottom, labelWidth = 158, 452, 124
	if targets > len(bars) {
		p.paragraph(evidenceCard, 76, "How the signal follows each flicker:",
			fmt.Sprintf("the leading %d of %d targets", len(bars), targets))
	} else {
		p.paragraph(evidenceCard, 76, "How long and how well the signal",
			"has followed each target's flicker")
	}
	p.text(evidenceCard.line(top-14), flushRight, smallSize, textColour, "threshold")
	pitch := float64(bottom-top) / float64(max(len(bars), 4))
	for i, b := range bars {
		row, ink, fill := evidenceCard.line(top+pitch*(float64(i)+0.5)), textColour, signalColour
		if b.isCommand {
			ink, fill = commandColour, commandColour
		}
		label := box{row.left, row.top, row.left + labelWidth - 8, row.bottom}
		p.text(label, flushLeft, plainSize, ink, b.label)
		p.paintShare(box{row.left + labelWidth, row.top - 2, row.right - 2, row.bottom + 2}, b.share, fill)
	}
	edge, from := evidenceCard.right-padding, evidenceCard.top+top
	p.fill(box{edge - 2, from + 4, edge, from + pitch*float64(len(bars))}, textColour)
}

func (p *painter) paintCommand(s *story) {
	size, ink, note := float64(largeSize), commandColour, ""
	if s.command == "" {
		size, ink = largeSize-12, quietColour
	}
	p.text(commandCard.line(104), flushLeft, size, ink, cmp.Or(s.command, "none"))
	if run := s.last.run; run.Run == paradigm.Calibrate {
		note = "Commands follow the calibration."
	} else if run.Run == paradigm.Evaluate {
		note = "A test: nothing obeys yet."
	}
	if len(s.earlier) > 0 {
		p.note(commandCard.line(178), "Before: "+strings.Join(s.earlier, ", "))
	}
	p.note(commandCard.line(212), note)
}
