//go:build !linux && !windows

package awake

// Inhibit knows no way to ask on this system.
func Inhibit(bool) *Inhibitor { return new(Inhibitor) }
