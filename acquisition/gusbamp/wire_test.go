package gusbamp

import (
	"encoding/binary"
	"math"
	"strings"
	"testing"
)

// What is known of the wire, written down apart from the driver and with none of its constants.

// wire is where a test notes the traffic that it expects.
type wire interface {
	Send(request uint8, value uint16, payload []byte)
	Receive(request uint8, value uint16, size int, reply []byte)
	SetAlternate(setting uint16)
}

func description(serial string) []byte {
	text := make([]byte, 256)
	copy(text, "--------\r\n V3.0\r\n SN:"+serial+"\r\n")
	return text
}

type settings struct{ rate, slave, reference, ground uint16 }

// expectConnect is the captured sequence, after a stop, with the wanted rate and setting 1 last.
func expectConnect(w wire, serial string, s settings) {
	w.Receive(0xD2, 0, 256, description(serial))
	w.Send(0xB8, 0, nil)
	w.SetAlternate(0)
	w.Send(0xC0, 0, nil)
	w.Send(0xC2, 1, nil)
	w.Send(0xB6, 128, nil)
	w.Send(0xB5, 128, nil)
	w.Send(0xB9, 0, []byte{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16})
	w.Send(0xCD, s.slave, nil)
	w.Send(0xD3, 1, nil)
	w.Send(0xCA, 1, nil)
	w.Send(0xC8, 0, make([]byte, 16))
	w.Receive(0xCF, 0, 1, []byte{1})
	w.Send(0xBF, s.reference, nil)
	w.Receive(0xCF, 0, 1, []byte{1})
	w.Send(0xBE, s.ground, nil)
	w.Send(0xCB, 0, []byte{0x03, 0x51, 0x00, 0x02, 0x00, 0xFF, 0x07})
	noFilter := append([]byte{0, 0, 0, 0, 0, 0, 0xF0, 0x3F}, make([]byte, 136)...)
	for channel := uint16(1); channel <= 16; channel++ {
		w.Send(0xC6, channel, noFilter)
		w.Send(0xC7, channel, noFilter)
	}
	w.Send(0xB6, s.rate, nil)
	w.SetAlternate(1)
}

func expectStart(w wire, scans uint16) {
	w.Send(0xB5, scans, nil)
	w.Send(0xF7, 0, nil)
}

// signal gives a unit's input, counted from 0, at a scan. Input 16 is the trigger word.
type signal func(scan, input int) float32

// numbered is a signal from which the unit, the scan and the input can be read back.
func numbered(unit int) signal {
	return func(scan, input int) float32 {
		if input == 16 {
			return float32((scan + unit) % 256)
		}
		return float32(scan%4096)*100 + float32(unit*16+input) + 0.25 - 200_000
	}
}

// sine is the calibration signal at 256 samples a second, on top of an offset and mains.
func sine(peakMicrovolts float64) signal {
	return func(scan, input int) float32 {
		if input == 16 {
			return 0
		}
		phase := 2 * math.Pi * float64(scan) / 256
		return float32(peakMicrovolts*math.Sin(2*phase+1) + 700*math.Sin(50*phase) + 300.3*float64(input))
	}
}

func (s signal) bytes(first, count int) (data []byte) {
	for scan := first; scan < first+count; scan++ {
		for input := range 17 {
			data = binary.LittleEndian.AppendUint32(data, math.Float32bits(s(scan, input)))
		}
	}
	return data
}

// checkSample fails unless a sample is this scan of every numbered unit, and the master's trigger word.
func checkSample(t *testing.T, sample []float32, units, scan int) {
	t.Helper()
	if len(sample) != 16*units+1 {
		t.Fatalf("%d channels from %d units", len(sample), units)
	}
	for c, got := range sample {
		want := numbered(c/16)(scan, c%16)
		if c == 16*units {
			want = numbered(0)(scan, 16)
		}
		if got != want {
			t.Fatalf("scan %d, channel %d: %v, want %v", scan, c+1, got, want)
		}
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustSay(t *testing.T, err error, words ...string) {
	t.Helper()
	for _, word := range words {
		if err == nil || !strings.Contains(err.Error(), word) {
			t.Errorf("the error should say %q: %v", word, err)
		}
	}
}
