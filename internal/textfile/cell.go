package textfile

import "strings"

// Cell puts an apostrophe before an id or a name that a spreadsheet would compute, or whose quote would
// swallow the next rows. A sign, alone or in a number, is neither.
func Cell(text string) string {
	if isMisread(text) {
		return "'" + text
	}
	return text
}

// FromCell undoes [Cell].
func FromCell(cell string) string {
	if text, ok := strings.CutPrefix(cell, "'"); ok && isMisread(text) {
		return text
	}
	return cell
}

// isMisread looks past apostrophes, so that no two texts get the same cell.
func isMisread(text string) bool {
	text = strings.TrimLeft(text, "' ")
	if text == "" || text == "+" || text == "-" {
		return false
	}
	_, notNumber := Number(text)
	return notNumber != nil && strings.ContainsAny(text[:1], `=+-@"`)
}
