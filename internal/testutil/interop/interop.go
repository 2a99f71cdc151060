// Package interop keeps tests of other people's libraries off the network.
package interop

import (
	"net"
	"os"
	"testing"
)

// Isolated lets a test go on only where there is nothing but loopback, and returns the Python that has
// the libraries. make interop names that, and then a test that cannot run fails.
func Isolated(t testing.TB) (python string) {
	t.Helper()
	python = os.Getenv("FOVEA_INTEROP_PYTHON")
	if python == "" {
		t.Skip("needs other programs and a network namespace with only loopback: run make interop")
	}
	interfaces, err := net.Interfaces()
	if err != nil || len(interfaces) != 1 || interfaces[0].Flags&net.FlagLoopback == 0 {
		t.Fatalf("not in a network namespace with only loopback: there are %v (%v)", interfaces, err)
	}
	return python
}
