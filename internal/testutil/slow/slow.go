// Package slow keeps tests that take over a second out of the inner loop, go test -short.
package slow

import "testing"

// Test skips the test under -short.
func Test(t testing.TB) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}
