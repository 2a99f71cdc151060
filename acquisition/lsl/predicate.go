package lsl

import (
	"regexp"
	"strconv"
	"strings"
)

var predicateToken = regexp.MustCompile(`'[^']*'|"[^"]*"|[<>!]=|[\w./-]+|\S`)

// predicate evaluates the part of XPath that queries use: comparisons of a stream's fields, and, or,
// not, contains, starts-with and true. The size of a query bounds its depth.
type predicate struct {
	fields  map[string]string
	tokens  []string
	invalid bool
}

// matches reports whether a stream answers a query. One that is not understood matches nothing.
func matches(query string, d description) bool {
	p := predicate{tokens: predicateToken.FindAllString(query, -1), fields: map[string]string{
		"name": d.Name, "type": d.Type, "source_id": d.SourceID, "uid": d.UID, "hostname": d.Host,
		"session_id": d.SessionID, "channel_format": d.Format, "channel_count": strconv.Itoa(d.Channels),
		"nominal_srate": strconv.FormatFloat(d.RateHz, 'f', -1, 64), "version": d.Version,
	}}
	return len(p.tokens) == 0 || p.or() && !p.invalid && len(p.tokens) == 0
}

func (p *predicate) next() (token string) {
	if len(p.tokens) == 0 {
		p.invalid = true
		return ""
	}
	token, p.tokens = p.tokens[0], p.tokens[1:]
	return token
}

func (p *predicate) accept(token string) bool {
	return len(p.tokens) > 0 && p.tokens[0] == token && p.next() == token
}

func (p *predicate) expect(token string) {
	if !p.accept(token) {
		p.invalid = true
	}
}

func (p *predicate) or() bool {
	result := p.and()
	for p.accept("or") {
		result = p.and() || result
	}
	return result
}

func (p *predicate) and() bool {
	result := p.term()
	for p.accept("and") {
		result = p.term() && result
	}
	return result
}

func (p *predicate) term() bool {
	switch {
	case p.accept("("):
		defer p.expect(")")
		return p.or()
	case p.accept("not"):
		return !p.term()
	case p.accept("true"):
		p.expect("(")
		p.expect(")")
		return true
	case p.accept("contains"):
		return strings.Contains(p.arguments())
	case p.accept("starts-with"):
		return strings.HasPrefix(p.arguments())
	}
	return p.comparison()
}

func (p *predicate) arguments() (first, second string) {
	p.expect("(")
	first = p.value()
	p.expect(",")
	second = p.value()
	p.expect(")")
	return first, second
}

func (p *predicate) value() string {
	token := p.next()
	if len(token) >= 2 && (token[0] == '\'' || token[0] == '"') {
		return token[1 : len(token)-1]
	}
	if field, ok := p.fields[token]; ok {
		return field
	}
	if _, err := strconv.ParseFloat(token, 64); err != nil {
		p.invalid = true
	}
	return token
}

func (p *predicate) comparison() bool {
	// Programs spell a rate in many ways, so it is compared as a number even when it is quoted.
	isRate := len(p.tokens) > 0 && p.tokens[0] == "nominal_srate"
	left, operator, right := p.value(), p.next(), p.value()
	a, errA := strconv.ParseFloat(left, 64)
	b, errB := strconv.ParseFloat(right, 64)
	numbers := errA == nil && errB == nil
	switch operator {
	case "=", "!=":
		return (left == right || isRate && numbers && a == b) == (operator == "=")
	case "<":
		return numbers && a < b
	case "<=":
		return numbers && a <= b
	case ">":
		return numbers && a > b
	case ">=":
		return numbers && a >= b
	}
	p.invalid = true
	return false
}
