package speller

import "strings"

// Resume goes on from an earlier text.
func (s *Speller) Resume(text string) {
	s.state, s.history = state{text: text, earlier: text}, nil
	s.predict()
}

// Written returns the end of the text, from the first word that is not as [Speller.Resume] gave it.
// What has been cleared stays in it, on lines of its own.
func (s *Speller) Written() string {
	text := s.Text()
	if text == s.earlier {
		return s.cleared
	}
	before, _ := splitWord(text[:s.kept(text)])
	return s.cleared + text[len(before):]
}

// kept returns how many bytes of a text are still those of the earlier one.
func (s *Speller) kept(text string) int {
	for at, r := range text {
		if at >= len(s.earlier) || r != firstRune(s.earlier[at:]) {
			return at
		}
	}
	return len(text)
}

// Draft returns enough of the text's end to go on from in another run.
func (s *Speller) Draft() string {
	const mostBytes = 1000
	text := s.Text()
	if len(text) <= mostBytes {
		return text
	}
	tail := strings.ToValidUTF8(text[len(text)-mostBytes:], "")
	return tail[strings.IndexByte(tail[:len(tail)/2], ' ')+1:]
}
