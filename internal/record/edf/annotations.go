package edf

import (
	"bytes"
	"iter"
	"regexp"
	"strconv"
)

// The separators in a time-stamped annotation list.
const (
	endOfList = "\x00"
	endOfText = "\x14"
)

// stampPattern is an onset and perhaps a duration. Nine digits keep both within a time.Duration.
var stampPattern = regexp.MustCompile(`^([+-]\d{1,9}(?:\.\d*)?)(?:\x15(\d{1,9}(?:\.\d*)?)?)?$`)

// annotation is a text at a time, in seconds from the header's start. The first of a record has no
// text, and tells when the record starts.
type annotation struct {
	onset, duration float64
	text            string
}

// annotations yields those in a signal's run, and false for each list that cannot be read.
func annotations(run []byte) iter.Seq2[annotation, bool] {
	return func(yield func(annotation, bool) bool) {
		for list := range bytes.SplitSeq(bytes.TrimRight(run, endOfList), []byte(endOfList)) {
			if len(list) > 0 && !readList(list, yield) {
				return
			}
		}
	}
}

func readList(list []byte, yield func(annotation, bool) bool) bool {
	stamp, rest, _ := bytes.Cut(list, []byte(endOfText))
	a, ok := parseStamp(stamp)
	if !ok || !bytes.HasSuffix(rest, []byte(endOfText)) {
		return yield(annotation{}, false)
	}
	for afterEmpty := false; len(rest) > 0; {
		var field []byte
		field, rest, _ = bytes.Cut(rest, []byte(endOfText))
		// Nihon Kohden's files lack the zero between a record's start and the next list.
		if next, ok := parseStamp(field); ok && afterEmpty && len(rest) > 0 {
			a, afterEmpty = next, false
			continue
		}
		a.text, afterEmpty = text(field), len(field) == 0
		if !yield(a, true) {
			return false
		}
	}
	return true
}

func parseStamp(stamp []byte) (a annotation, ok bool) {
	match := stampPattern.FindSubmatch(stamp)
	if match == nil {
		return a, false
	}
	// The pattern lets only numbers through, and an absent duration, which gives 0.
	a.onset, _ = strconv.ParseFloat(string(match[1]), 64)
	a.duration, _ = strconv.ParseFloat(string(match[2]), 64)
	return a, true
}
