//go:build !linux && !windows

package stopkey

import "fmt"

func (*Listener) start(func(), func(error)) error {
	return fmt.Errorf("%w on this system", ErrNotOffered)
}
