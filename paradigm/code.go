package paradigm

import (
	"errors"
	"fmt"
	"strings"
	"unicode"
)

const maxCodeBits = 1 << 16

// Code is one cycle of a flicker sequence: true is light and false is dark.
type Code []bool

// ParseCode reads a string of 0 and 1. White space is ignored.
func ParseCode(text string) (Code, error) {
	var code Code
	for _, r := range text {
		switch {
		case r == '0' || r == '1':
			code = append(code, r == '1')
		case !unicode.IsSpace(r):
			return nil, fmt.Errorf("a code holds only 0 and 1, but bit %d is %q", len(code)+1, r)
		}
		if len(code) > maxCodeBits {
			return nil, fmt.Errorf("the code is longer than the limit of %d bits: shorten it", maxCodeBits)
		}
	}
	if bits := code.String(); !strings.Contains(bits, "0") || !strings.Contains(bits, "1") {
		return nil, errors.New("a code needs both a 0 and a 1, or nothing flickers")
	}
	return code, nil
}

// String returns the code as 0 and 1.
func (c Code) String() string {
	text := make([]byte, len(c))
	for i, light := range c {
		text[i] = '0'
		if light {
			text[i] = '1'
		}
	}
	return string(text)
}

// At returns bit n of the endlessly repeated code. n may be negative.
func (c Code) At(n int) bool {
	return c[(n%len(c)+len(c))%len(c)]
}

// MSequence returns a maximum-length sequence of 31, 63, 127 or 255 bits, from a linear feedback
// shift register that starts as 1, 0, 0, ...
func MSequence(bits int) (Code, error) {
	// A primitive polynomial's powers of x, highest first.
	powers, ok := map[int][]int{
		31: {5, 2, 0}, 63: {6, 5, 3, 2, 0}, 127: {7, 1, 0}, 255: {8, 4, 3, 2, 0},
	}[bits]
	if !ok {
		return nil, fmt.Errorf("an m-sequence has 31, 63, 127 or 255 bits, not %d", bits)
	}
	code, stages := make(Code, bits), powers[0]
	code[0] = true
	for n := stages; n < bits; n++ {
		for _, tap := range powers[1:] {
			code[n] = code[n] != code[n-stages+tap]
		}
	}
	return code, nil
}

// GoldCodes returns the family of bits+2 Gold codes of 31, 63 or 127 bits. Any two correlate
// little at every shift. The two m-sequences that generate the family come last.
func GoldCodes(bits int) ([]Code, error) {
	// Taking every q-th bit of an m-sequence gives its preferred partner; 255 bits has none.
	q, ok := map[int]int{31: 3, 63: 5, 127: 3}[bits]
	if !ok {
		return nil, fmt.Errorf("a Gold code has 31, 63 or 127 bits, not %d", bits)
	}
	first, err := MSequence(bits)
	if err != nil {
		return nil, err
	}
	second := make(Code, bits)
	for n := range second {
		second[n] = first.At(q * n)
	}
	family := make([]Code, bits, bits+2)
	for shift := range family {
		family[shift] = make(Code, bits)
		for n := range bits {
			family[shift][n] = first[n] != second.At(n+shift)
		}
	}
	return append(family, first, second), nil
}

// Modulated returns the code at twice the length, each bit followed by its opposite. The result
// has only flashes of one or two bits, and so little power at the uncomfortable low frequencies.
func (c Code) Modulated() Code {
	modulated := make(Code, 0, 2*len(c))
	for _, light := range c {
		modulated = append(modulated, light, !light)
	}
	return modulated
}
