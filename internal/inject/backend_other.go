//go:build !linux && !windows

package inject

import "errors"

func openBackend(owner, *journal) (backend, error) {
	return nil, errors.New("keys can be sent only on Linux and Windows")
}

func endsWithItsProcess() bool { return false }
func terminal() uint64         { return 0 }
