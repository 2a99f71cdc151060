//go:build !linux && !windows

package render

// driver offers no stamps.
type driver struct{}

func newDriver() driver      { return driver{} }
func (*driver) awaitSwap()   {}
func (*driver) stamp() Stamp { return Stamp{} }
