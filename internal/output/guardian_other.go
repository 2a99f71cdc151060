//go:build !linux

package output

import "fovea/internal/serialport"

// guardian is left out where the serial library does not lend its handle, and a port opens only once.
type guardian struct{}

func startGuardian(*serialport.Port) (*guardian, error) { return &guardian{}, nil }

func (*guardian) beat(bool) error { return nil }
func (*guardian) dismiss()        {}

// RunGuardianIfAsked does nothing: only on Linux does an e-puck have a guardian.
func RunGuardianIfAsked() {}
