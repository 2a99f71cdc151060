//go:build !linux && !windows

package output

import "syscall"

// limitRetries leaves the system's own limit in place.
func limitRetries(string, string, syscall.RawConn) error { return nil }
