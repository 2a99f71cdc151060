//go:build !linux

package output

import "fovea/internal/serialport"

// epuckGuardian is left out where the serial library does not lend its handle, and a port opens only
// once.
type epuckGuardian struct{}

func startGuardian(*serialport.Port) (*epuckGuardian, error) { return &epuckGuardian{}, nil }

func (*epuckGuardian) beat(bool) error { return nil }
func (*epuckGuardian) dismiss()        {}

func guardEPuckIfAsked() {}
