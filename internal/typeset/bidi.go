package typeset

import (
	"slices"

	"github.com/go-text/typesetting/bidi"
	"github.com/go-text/typesetting/language"
	classes "golang.org/x/text/unicode/bidi"
)

func classOf(r rune) classes.Class {
	properties, _ := classes.LookupRune(r)
	return properties.Class()
}

// isRightToLeft goes by the first letter (UAX #9, P2), and with none by the language.
func isRightToLeft(text []rune, tag language.Language) bool {
	for _, r := range text {
		if class := classOf(r); class == classes.L || class == classes.R || class == classes.AL {
			return class != classes.L
		}
	}
	id, isKnown := language.NewLangID(tag)
	return isKnown && !id.UseScript(language.Latin) &&
		(id.UseScript(language.Arabic) || id.UseScript(language.Hebrew) || id.UseScript(language.Thaana))
}

// levelsOf returns each character's embedding level, which is odd where it runs from right to left.
func levelsOf(text []rune, isRTL bool) []int {
	direction := bidi.LeftToRight
	if isRTL {
		direction = bidi.RightToLeft
	}
	levels, runs := make([]int, len(text)), new(bidi.Paragraph).Segment(text, direction)
	for i := range runs.NumRuns() {
		run := runs.Run(i)
		// The library gives a number at level 2 and the words beside it, at 0, as one run.
		isMerged, isInNumber := !isRTL && run.IsLeftToRight(), run.Level > 0
		for at := run.Start; at < run.End; at++ {
			levels[at] = int(run.Level)
			if isMerged {
				isInNumber = classOf(text[at]) == classes.AN || isInNumber && continuesNumber(text[at:run.End])
				levels[at] = 0
				if isInNumber {
					levels[at] = 2
				}
			}
		}
	}
	return levels
}

// continuesNumber follows UAX #9, W4 and W5.
func continuesNumber(rest []rune) bool {
	switch classOf(rest[0]) {
	case classes.EN, classes.ET, classes.NSM, classes.BN:
		return true
	case classes.CS, classes.ES:
		return len(rest) > 1 && (classOf(rest[1]) == classes.EN || classOf(rest[1]) == classes.AN)
	default:
		return false
	}
}

// visualOrder returns a line's clusters from left to right (UAX #9, L1 and L2).
func visualOrder(logical []cluster, isRTL bool) []cluster {
	all, highest := slices.Clone(logical), 0
	for i := len(all) - 1; i >= 0 && all[i].isSpace; i-- {
		all[i].level = baseLevel(isRTL)
	}
	for _, c := range all {
		highest = max(highest, c.level)
	}
	for level := highest; level > 0; level-- {
		for from := 0; from < len(all); from++ {
			to := from
			for to < len(all) && all[to].level >= level {
				to++
			}
			slices.Reverse(all[from:to])
			from = to
		}
	}
	return all
}

func baseLevel(isRTL bool) int {
	if isRTL {
		return 1
	}
	return 0
}
