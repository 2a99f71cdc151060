package overlay

import (
	"image"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"fovea/internal/typeset"
)

// label is a target's words, which wrap and shrink to fit. Its box is as wide as the room, and reaches
// from the top of the first line's capitals to the last baseline.
type label struct {
	text   string
	sizePx int
	room   image.Point
}

func (j label) set(p *pen) lettering {
	paragraphs := p.paragraphs(strings.TrimSpace(j.text), typeset.Medium)
	// A word is split only where it would otherwise be too small to read. It may then be larger again.
	lines, baselines, fits := j.shrink(paragraphs, j.sizePx, max(j.sizePx*2/5, minTextPx), false)
	if !fits {
		fromPx := max(j.sizePx*3/4, min(j.sizePx, minTextPx))
		lines, baselines, _ = j.shrink(paragraphs, fromPx, minTextPx, true)
	}
	l := lettering{size: image.Pt(j.room.X, baselines[len(lines)-1]), sizePx: lines[0].SizePx}
	for i, line := range lines {
		l.glyphs = append(l.glyphs, p.Draw(line, image.Pt((j.room.X-line.WidthPx)/2, baselines[i]))...)
	}
	l.halos = p.halosOf(l.glyphs, l.sizePx)
	return l
}

// shrink tries smaller sizes until the text fits, or the least is reached.
func (j label) shrink(paragraphs []typeset.Paragraph, sizePx, leastPx int, maySplit bool,
) (lines []typeset.Line, baselines []int, fits bool) {
	for ; ; sizePx = max(sizePx*15/16, leastPx) {
		lines, baselines, isCut := j.wrap(paragraphs, sizePx)
		splitsWord := slices.ContainsFunc(lines, func(l typeset.Line) bool { return l.SplitsWord })
		if fits := !isCut && (maySplit || !splitsWord); fits || sizePx <= leastPx {
			return lines, baselines, fits
		}
	}
}

// wrap returns as many lines as there is room for, and at least one.
func (j label) wrap(paragraphs []typeset.Paragraph, sizePx int,
) (lines []typeset.Line, baselines []int, isCut bool) {
	usualPx, baseline := sizePx*5/4, capitalPx(sizePx)
	for i := range paragraphs {
		for _, line := range paragraphs[i].Balance(sizePx, j.room.X) {
			if last := len(lines) - 1; last >= 0 {
				baseline += leadingPx(lines[last], line, usualPx)
				if baseline-capitalPx(sizePx)+usualPx > j.room.Y {
					lines[last] = lines[last].Cut(j.room.X)
					return lines, baselines, true
				}
			}
			if line.WidthPx > j.room.X {
				line, isCut = line.Cut(j.room.X), true
			}
			lines, baselines = append(lines, line), append(baselines, baseline)
		}
	}
	return lines, baselines, isCut
}

// smallSigns would be specks at a letter's size, and are drawn larger.
const smallSigns = ".,:;'\"`´¨¸~、。゛゜"

// maxGroup is the most characters that a key shows as a group.
const maxGroup = 12

// isCharacters tells a key's one character, or a group of them with spaces between, as in "A B C".
func isCharacters(text string) bool {
	all := strings.Fields(text)
	return len(all) > 0 && len(all) <= maxGroup &&
		!slices.ContainsFunc(all, func(s string) bool { return uniseg.GraphemeClusterCount(s) > 1 })
}

// characters is a label for which [isCharacters] holds. Each has a cell of its own, so that groups of
// one length have one size, and read like the keys that they open. Its box is as for a [label].
type characters label

func (j characters) set(p *pen) lettering {
	all := strings.Fields(j.text)
	columns, sizePx := j.arrange(len(all))
	cell, rows := image.Pt(sizePx*5/4, sizePx*3/2), (len(all)+columns-1)/columns
	l := lettering{size: image.Pt(j.room.X, capitalPx(sizePx)+(rows-1)*cell.Y), sizePx: sizePx}
	if len(all) == 1 {
		cell.X = j.room.X
	}
	isMirrored := p.Shape(j.text, typeset.Medium).IsRightToLeft
	for i, text := range all {
		row := i / columns
		x := (2*(i%columns) + 1 - min(columns, len(all)-row*columns)) * cell.X / 2
		if isMirrored {
			x = -x
		}
		middle := image.Pt(j.room.X/2+x, capitalPx(sizePx)/2+row*cell.Y)
		l.glyphs = append(l.glyphs, moved(p.character(text, sizePx, cell.X), middle)...)
	}
	l.halos = p.halosOf(l.glyphs, sizePx)
	return l
}

// arrange chooses the fewest rows in which the characters are nearly as large as they can be.
func (j characters) arrange(count int) (columns, sizePx int) {
	for rows := 1; rows <= count; rows++ {
		across := (count + rows - 1) / rows
		fits := min(j.sizePx, j.room.X*4/5/across)
		if rows > 1 {
			fits = min(fits, j.room.Y*2/(3*rows-1))
		}
		if columns == 0 || fits > sizePx*5/4 {
			columns, sizePx = across, fits
		}
	}
	return columns, max(sizePx, 1)
}

// character returns one character's glyphs round the origin.
func (p *pen) character(text string, sizePx, roomPx int) []typeset.Glyph {
	shaped, isSmall := p.Shape(text, typeset.Medium), strings.Contains(smallSigns, text)
	if isSmall { // its ink fits, though the space around it may not
		sizePx, roomPx = min(2*sizePx, roomPx*5/4, maxShapePx), 2*maxShapePx
	}
	line, isCut := shaped.Shorten(sizePx, roomPx)
	for isCut && sizePx > 1 { // as a wide conjunct
		sizePx = sizePx * 15 / 16
		line, isCut = shaped.Shorten(sizePx, roomPx)
	}
	glyphs := p.Draw(line, image.Pt(-line.WidthPx/2, capitalPx(sizePx)/2))
	if !isSmall {
		return glyphs
	}
	var ink image.Rectangle
	for _, g := range glyphs {
		ink = ink.Union(g.Bounds())
	}
	// It keeps half of its height on the line, which tells a comma from an apostrophe.
	middle := ink.Min.Add(ink.Max).Div(2)
	return moved(glyphs, image.Pt(-middle.X, -middle.Y/2))
}
