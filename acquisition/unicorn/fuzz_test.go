package unicorn

import (
	"slices"
	"testing"
	"time"

	"fovea/internal/testutil/fuzztest"
)

// Each pause is the cube root of the microseconds before the next piece, which reaches 16 s.
func FuzzAnyBytesAtAnyPaceGiveSoundBlocks(f *testing.F) {
	var sent []byte
	for _, first := range []uint32{1, 1 << 31, 1<<32 - 2, 40} {
		for n := range uint32(4) {
			sent = append(sent, packet(first+n, 0xC0, 0, '\r', '\n')...)
		}
	}
	f.Add(sent, []byte{16}, byte(44))
	f.Add(sent[7:], []byte{0, 16, 200, 1}, byte(100))
	f.Fuzz(func(t *testing.T, data, pauses []byte, piece byte) {
		var paced fuzztest.Signal
		p, now := newParser(), time.Second
		for i, part := range slices.Collect(slices.Chunk(data, 1+int(piece))) {
			if len(pauses) > 0 {
				root := time.Duration(pauses[i%len(pauses)])
				now += root * root * root * time.Microsecond
			}
			paced.Add(t, p.feed(part, now), channels)
		}
		if whole := newParser().feed(data, now); !slices.Equal(whole.Samples, paced.Samples) {
			t.Errorf("%d samples at once, and %d others in pieces", len(whole.Times), len(paced.Times))
		}
		isBeyond := func(v float32) bool { return !(max(v, -v) < 750_001) }
		if slices.ContainsFunc(paced.Samples, isBeyond) || p.batteryPercent > 100 {
			t.Error("a value or the charge is out of range")
		}
	})
}
