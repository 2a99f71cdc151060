package cyton

import (
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/fuzztest"
)

// Each pause is the cube root of the microseconds before the next piece, which reaches 16 s.
func FuzzAnyBytesAtAnyPaceGiveSoundBlocks(f *testing.F) {
	var sent []byte
	for _, n := range []int{1, 2, 3, 4, 5, 9, 10, 11, 12, 200, 201, 202, 203, 204, 205} {
		sent = append(sent, packet(n, 0xA0, 0xC1, 0x80)...)
	}
	f.Add(sent, []byte{16}, byte(32), false)
	f.Add(sent[5:], []byte{0, 16, 16, 102, 50, 1}, byte(50), true)
	f.Fuzz(func(t *testing.T, data, pauses []byte, piece byte, hasDaisy bool) {
		options := eight
		if hasDaisy {
			options = Options{Channels: 16, Gain: 24, Aux: Digital}
		}
		receive := func(size int, pauses []byte) (signal fuzztest.Signal) {
			p, now := newParser(options), time.Second
			for i, part := range append(slices.Collect(slices.Chunk(data, size)), nil, nil) {
				if part == nil {
					now += time.Second
				} else if len(pauses) > 0 {
					root := time.Duration(pauses[i%len(pauses)])
					now += root * root * root * time.Microsecond
				}
				block, _ := p.feed(part, now)
				signal.Add(t, block, options.Channels+auxChannels)
			}
			return signal
		}
		whole, paced := receive(len(data)+1, nil), receive(1+int(piece), pauses)
		// With a Daisy, a pause of a whole turn rightly parts the halves of a sample.
		if !hasDaisy && !slices.Equal(whole.Samples, paced.Samples) {
			t.Errorf("%d samples at once, and %d others in pieces", len(whole.Times), len(paced.Times))
		}
		if slices.ContainsFunc(paced.Samples, func(v float32) bool { return !(max(v, -v) < 187_501) }) {
			t.Error("a value is beyond the converter's range")
		}
	})
}

func FuzzTheFirmwareIsShortAndComesFromTheBanner(f *testing.F) {
	f.Add("OpenBCI V3 8-16 channel\nFirmware: v3.1.2\n")
	f.Add("Firmware: v" + strings.Repeat("9", 50))
	f.Fuzz(func(t *testing.T, banner string) {
		name, major := firmwareOf(banner)
		if len(name) > 20 || major < 0 || name != "v1" && !strings.Contains(banner, name) {
			t.Errorf("got %q and %d", name, major)
		}
	})
}
