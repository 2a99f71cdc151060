// Package errtest checks what errors say, since users act on their words.
package errtest

import (
	"strings"
	"testing"
)

// Says fails the test unless there is an error with each part in its text.
func Says(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("got no error, want one with %q", parts)
		return
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("got the error %q, want one with %q", err, part)
		}
	}
}
