// Package redact takes passwords out of what is stored.
package redact

import "regexp"

var (
	urlPassword     = regexp.MustCompile(`(?s)^(\w+://[^:/?#]*):.*@`)
	secretParameter = regexp.MustCompile(`(?i)((?:pass|pwd|pas\b|token|secret|auth|key)\w*=)[^&;#]*`)
)

// URL returns one without its password, and without the value of any parameter that is named like one.
func URL(address string) string {
	return secretParameter.ReplaceAllString(urlPassword.ReplaceAllString(address, "$1@"), "$1")
}
