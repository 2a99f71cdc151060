//go:build !linux

package serialport

// ShortenLatency returns a warning that says how to set an FTDI adapter's latency timer to 1 ms, since
// on this system the timer can be neither read nor set.
func (p *Port) ShortenLatency() (warning string) {
	return "the latency timer of " + p.name + " cannot be checked, and by default delays samples by up " +
		"to 16 ms: set it to 1 ms in the FTDI driver (on Windows, in Device Manager under the port's " +
		"Properties, Port Settings, Advanced)"
}
