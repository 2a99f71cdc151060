package emulator

import (
	"encoding/binary"
	"math"
	"testing"
)

// UnicornOptions describes a Unicorn, and the state in which it is found.
type UnicornOptions struct {
	// BatteryPercent is full if zero.
	BatteryPercent int
	// Streaming is true if an earlier program left it so.
	Streaming bool
}

// NewUnicorn plugs in a g.tec Unicorn until the test ends.
func NewUnicorn(t testing.TB, o UnicornOptions) *Board {
	t.Helper()
	u := &unicorn{streaming: o.Streaming, battery: 15}
	if o.BatteryPercent != 0 {
		u.battery = byte(math.Round(float64(o.BatteryPercent) * 15 / 100))
	}
	return newBoard(t, u)
}

type unicorn struct {
	streaming bool
	battery   byte
	counter   uint32
	heard     [3]byte
}

func (u *unicorn) isStreaming() bool { return u.streaming }
func (u *unicorn) isDriving() bool   { return false }

func (u *unicorn) obey(command byte) []byte {
	u.heard = [3]byte{u.heard[1], u.heard[2], command}
	switch u.heard {
	case [3]byte{0x61, 0x7C, 0x87}:
		u.streaming, u.counter = true, 0
	case [3]byte{0x63, 0x5C, 0xC5}:
		u.streaming = false
	default:
		return nil
	}
	return []byte{0, 0, 0}
}

func (u *unicorn) sample(microvolts []float32, _ []int) []byte {
	packet := []byte{0xC0, 0x00, u.battery}
	for c := range 8 {
		packet = appendCounts(packet, float64(at(microvolts, c))*50_331_642/4_500_000)
	}
	packet = append(packet, 0, 0, 0, 0, 0x00, 0x10, 0, 0, 0, 0, 0, 0) // upright and still
	u.counter++
	return append(binary.LittleEndian.AppendUint32(packet, u.counter), 0x0D, 0x0A)
}
