package typeset

import (
	"math"
	"slices"
)

// Line is a part of a paragraph, at one size.
type Line struct {
	SizePx int
	// WidthPx leaves out spaces at its end. AscentPx and DescentPx are how far its ink reaches above and
	// below the baseline.
	WidthPx, AscentPx, DescentPx int
	IsRightToLeft                bool
	// From and To are the bytes of the paragraph that it shows.
	From, To int
	// SplitsWord tells that it ends inside a word, which was too long for any line.
	SplitsWord bool

	of       *Paragraph
	clusters []cluster
}

func (c *cluster) widthPx(sizePx int) float64 {
	if c.isOnPixels {
		return math.Round(c.advance * float64(sizePx))
	}
	return c.advance * float64(sizePx)
}

func (p *Paragraph) line(clusters []cluster, sizePx int) Line {
	l := Line{SizePx: sizePx, IsRightToLeft: p.IsRightToLeft, of: p, clusters: clusters}
	var width float64
	for i := range clusters {
		c := &clusters[i]
		width += c.widthPx(sizePx)
		if !c.isSpace {
			l.WidthPx = int(math.Ceil(width))
		}
		l.AscentPx = max(l.AscentPx, int(math.Ceil(c.ascent*float64(sizePx))))
		l.DescentPx = max(l.DescentPx, int(math.Ceil(c.descent*float64(sizePx))))
		l.From, l.To = clusters[0].from, c.to
	}
	return l
}

// fitting returns how many clusters fit in a width. Spaces may hang over its end.
func fitting(clusters []cluster, sizePx int, roomPx float64) int {
	for i := range clusters {
		if roomPx -= clusters[i].widthPx(sizePx); roomPx < 0 && !clusters[i].isSpace {
			return i
		}
	}
	return len(clusters)
}

// Wrap breaks the paragraph into lines, of which there is at least one. Only a line of one cluster can
// be wider than the room.
func (p *Paragraph) Wrap(sizePx, roomPx int) (lines []Line) {
	for rest := p.clusters; len(rest) > 0 || lines == nil; {
		most := min(max(fitting(rest, sizePx, float64(roomPx)), 1), len(rest))
		count := most
		for count > 0 && count < len(rest) && !rest[count-1].mayBreakAfter {
			count--
		}
		splitsWord := count == 0 && most < len(rest)
		if splitsWord {
			count = most
		}
		l := p.line(rest[:count], sizePx)
		l.SplitsWord = splitsWord
		lines, rest = append(lines, l), rest[count:]
	}
	return lines
}

// KeepWords lets lines of kana break only at their spaces, if they have any: such spaces are put in to
// show the words.
func (p *Paragraph) KeepWords() {
	if !p.hasSpacedKana {
		return
	}
	for i := range p.clusters {
		p.clusters[i].mayBreakAfter = p.clusters[i].isSpace
	}
}

// Balance is [Paragraph.Wrap] into as many lines, of widths as even as they can be.
func (p *Paragraph) Balance(sizePx, roomPx int) []Line {
	lines, splitsWord := p.Wrap(sizePx, roomPx), func(l Line) bool { return l.SplitsWord }
	for len(lines) > 1 {
		roomPx -= max(1, sizePx/2)
		narrower := p.Wrap(sizePx, roomPx)
		if roomPx <= 0 || len(narrower) > len(lines) || slices.ContainsFunc(narrower, splitsWord) {
			break
		}
		lines = narrower
	}
	return lines
}

// Shorten returns the paragraph as one line, and whether it had to be cut short.
func (p *Paragraph) Shorten(sizePx, roomPx int) (l Line, isCut bool) {
	l = p.line(p.clusters, sizePx)
	if l.WidthPx <= roomPx {
		return l, false
	}
	return l.Cut(roomPx), true
}

// Cut ends the line in an ellipsis. It is empty if nothing else would fit.
func (l *Line) Cut(roomPx int) Line {
	p := l.of
	count := fitting(l.clusters, l.SizePx, float64(roomPx)-p.ellipsis.widthPx(l.SizePx))
	for count > 0 && l.clusters[count-1].isSpace {
		count--
	}
	if count == 0 {
		return p.line(nil, l.SizePx)
	}
	dots := p.ellipsis
	dots.from, dots.to = l.clusters[count-1].to, l.clusters[count-1].to
	return p.line(append(l.clusters[:count:count], dots), l.SizePx)
}

// Around returns the one line that shows a cursor, which is before a byte, and as much as fits around
// it. Up to a quarter of the room is kept for what follows.
func (p *Paragraph) Around(cursor, sizePx, roomPx int) Line {
	all, room := p.clusters, float64(roomPx)
	to := len(all)
	for to > 0 && all[to-1].from >= cursor {
		to--
	}
	from := to
	extend := func(keptPx float64) {
		for ; to < len(all) && room-all[to].widthPx(sizePx) >= keptPx; to++ {
			room -= all[to].widthPx(sizePx)
		}
	}
	extend(room * 3 / 4)
	for ; from > 0 && room >= all[from-1].widthPx(sizePx); from-- {
		room -= all[from-1].widthPx(sizePx)
	}
	extend(0)
	return p.line(all[from:to], sizePx)
}

// each visits the clusters from left to right, with the places of their left edges. Spaces at the
// line's end hang outside its width, which for right-to-left text is to the left of 0.
func (l *Line) each(visit func(c *cluster, leftPx float64)) {
	var x float64
	for i := len(l.clusters) - 1; l.IsRightToLeft && i >= 0 && l.clusters[i].isSpace; i-- {
		x -= l.clusters[i].widthPx(l.SizePx)
	}
	for _, c := range visualOrder(l.clusters, l.IsRightToLeft) {
		visit(&c, x)
		x += c.widthPx(l.SizePx)
	}
}

// CaretPx returns how far from the line's left a cursor stands that is before a byte of the paragraph.
// Between two directions it keeps to the character before it, which is the one that Delete removes.
func (l *Line) CaretPx(cursor int) (x int) {
	cursor = min(max(cursor, l.From), l.To)
	l.each(func(c *cluster, leftPx float64) {
		if c.from < cursor && cursor <= c.to || cursor == l.From && c.from == cursor {
			share := float64(cursor-c.from) / float64(max(1, c.to-c.from)) // inside a ligature
			if c.level%2 == 1 {
				share = 1 - share
			}
			x = int(math.Round(leftPx + share*c.widthPx(l.SizePx)))
		}
	})
	return x
}
