// Package redact takes passwords, and a participant's words, out of what is stored.
package redact

import "regexp"

var (
	urlPassword     = regexp.MustCompile(`(?s)^(\w+://[^:/?#]*):.*@`)
	secretParameter = regexp.MustCompile(`(?i)((?:pass|pwd|pas\b|token|secret|auth|key)\w*=)[^&;#]*`)
	quoted          = regexp.MustCompile(`(?s)“.*”`)
)

// URL returns one without its password, and without the value of any parameter that is named like one.
func URL(address string) string {
	return secretParameter.ReplaceAllString(urlPassword.ReplaceAllString(address, "$1@"), "$1")
}

// Words returns a message without what it quotes of a participant, which stands between curly quotes.
func Words(message string) string { return quoted.ReplaceAllString(message, "“…”") }
