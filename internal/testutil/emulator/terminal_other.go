//go:build !linux

package emulator

import (
	"errors"
	"testing"
)

type terminal struct{}

func skipWithoutTerminals(t testing.TB) { t.Skip("emulating a board needs a Linux pseudo-terminal") }

func openTerminal(string) (*terminal, error) { return nil, errors.ErrUnsupported }

func (*terminal) read() []byte     { return nil }
func (*terminal) write([]byte) int { return 0 }
func (*terminal) close()           {}
