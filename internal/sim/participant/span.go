package participant

import (
	"errors"
	"strconv"
	"strings"
	"time"
)

const maxSpan = 24 * time.Hour

// Span is the part of a session in which a change applies. The zero value is all of it.
type Span struct {
	From  time.Duration
	Until time.Duration // 0 for no end
}

// parseSpan reads what follows an option's "@": "30", or "30-60".
func parseSpan(text string) (s Span, err error) {
	from, until, ends := strings.Cut(text, "-")
	if s.From, err = parseSeconds(strings.TrimSpace(from), 0, maxSpan, ""); err == nil && ends {
		s.Until, err = parseSeconds(strings.TrimSpace(until), 0, maxSpan, "")
	}
	if err != nil || ends && s.Until <= s.From {
		return Span{}, errors.New("give the second at which it begins, as in @30, or that and a later " +
			"one at which it ends, as in @30-60, within 24 hours")
	}
	return s, nil
}

// suffix returns the span as it follows an option.
func (s Span) suffix() string {
	// An exponent's minus would be read as the dash.
	seconds := func(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', -1, 64) }
	switch {
	case s.Until != 0:
		return "@" + seconds(s.From) + "-" + seconds(s.Until)
	case s.From != 0:
		return "@" + seconds(s.From)
	}
	return ""
}

func (s Span) covers(t float64) bool { return (s.From == 0 || t >= s.From.Seconds()) && !s.isOver(t) }

func (s Span) isOver(t float64) bool { return s.Until != 0 && t >= s.Until.Seconds() }
