//go:build !linux

package serialport

// claim is empty where the serial library's exclusive mode is relied on.
type claim struct{}

func newClaim(string) (claim, error) { return claim{}, nil }

func (claim) release() {}

func (claim) keepFromChildren() {}
