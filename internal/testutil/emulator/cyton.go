package emulator

import (
	"cmp"
	"math"
	"slices"
	"testing"
)

// CytonOptions describes a Cyton, and the state in which it is found.
type CytonOptions struct {
	Daisy bool
	// Firmware is the version in the banner, v3.1.2 if empty.
	Firmware string
	// Ohms is each electrode's impedance, which shows while the test current flows.
	Ohms []float64
	// Streaming, TestCurrent and TimeStamps are true if an earlier program left them on.
	Streaming, TestCurrent, TimeStamps bool
	// Fast is true if an earlier program set 1000 Hz, as for a Wi-Fi shield.
	Fast bool
}

// NewCyton plugs in an OpenBCI Cyton until the test ends. It follows OpenBCI_32bit_Library.cpp, v3.1.2.
// With a Daisy a sample is two packets, which carry its values as they are: only the test current is
// averaged over two conversions.
func NewCyton(t testing.TB, o CytonOptions) *Board {
	t.Helper()
	o.Firmware = cmp.Or(o.Firmware, "v3.1.2")
	c := &cyton{options: o, mode: '0', rate: radioRate, timeStamps: o.TimeStamps}
	c.resetBoard()
	if o.Fast {
		c.setRate('4')
	}
	c.streaming, c.channels[0].current = o.Streaming, o.TestCurrent
	return newBoard(t, c)
}

// radioRate is the digit for 250 Hz. Each one lower doubles the rate.
const radioRate = '6'

type cytonChannel struct {
	gain         float64
	off, current bool
}

type cyton struct {
	options CytonOptions

	streaming, daisy, timeStamps bool
	mode                         byte    // the digit after a slash
	rate                         byte    // the digit after a tilde
	alternates                   [2]bool // whether each chip's test current does, at 31.25 Hz
	channels                     [16]cytonChannel
	packets                      int    // since the start
	command                      []byte // so far
}

func (c *cyton) isStreaming() bool { return c.streaming }

func (c *cyton) isDriving() bool {
	return slices.ContainsFunc(c.channels[:], func(ch cytonChannel) bool { return ch.current })
}

// resetBoard is the firmware's boardReset, the only place that selects an alternating test current.
func (c *cyton) resetBoard() {
	c.resetConverters()
	c.alternates = [2]bool{true, c.daisy}
}

func (c *cyton) setRate(digit byte) {
	wasStreaming := c.streaming
	c.resetConverters()
	c.rate, c.streaming, c.packets = digit, wasStreaming, 0
}

// resetConverters is the firmware's initialize_ads.
func (c *cyton) resetConverters() {
	c.streaming, c.daisy, c.alternates = false, c.options.Daisy, [2]bool{}
	for i := range c.channels {
		c.channels[i] = cytonChannel{gain: 24}
	}
}

func (c *cyton) sample(microvolts []float32, aux []int) []byte {
	if !c.daisy {
		return c.packet(0, microvolts, aux)
	}
	var packets []byte
	if c.packets == 0 { // the first has nothing to be averaged with, and is invalid
		packets = c.packet(8, slices.Repeat([]float32{-99999}, 16), aux)
	}
	packets = append(packets, c.packet(0, microvolts, aux)...)
	return append(packets, c.packet(8, microvolts, aux)...)
}

// packet holds the eight channels from first on.
func (c *cyton) packet(first int, microvolts []float32, aux []int) []byte {
	packet := []byte{0xA0, byte(c.packets)}
	for i := first; i < first+8; i++ {
		channel, input := c.channels[i], float64(at(microvolts, i))
		if channel.current {
			input += c.testMicrovolts(i)
		}
		if channel.off {
			input = 0
		}
		packet = appendCounts(packet, input*channel.gain*8_388_607/4_500_000)
	}
	c.packets++

	pins, footer := make([]byte, 6), byte(0xC1)
	for i := range 3 {
		switch level := min(max(at(aux, i), 0), 1023); c.mode {
		case '2':
			pins[2*i], pins[2*i+1] = byte(level>>8), byte(level)
		case '3':
			pins[i] = byte(min(level, 1))
		case '0':
			footer = 0xC0
		}
	}
	if c.timeStamps {
		footer = 0xC4 + 2*(footer&1)
	}
	return append(append(packet, pins...), footer)
}

// testMicrovolts is the drop of 6 nA across an electrode and the board's own 2.2 kΩ.
func (c *cyton) testMicrovolts(channel int) float64 {
	peak := 0.006 * (at(c.options.Ohms, channel) + 2200)
	if !c.alternates[channel/8] {
		return peak
	}
	conversion := func(n int) float64 {
		return peak * math.Sin(2*math.Pi*31.25*float64(n)/250+1)
	}
	if c.daisy {
		return (conversion(c.packets-1) + conversion(c.packets)) / 2
	}
	return conversion(c.packets)
}
