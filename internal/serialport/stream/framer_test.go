package stream

import (
	"bytes"
	"slices"
	"testing"
	"time"
)

// A packet of this format is a bracket, a counter, two bytes of data and a bracket.
func framer() *Framer {
	return &Framer{Format: Format{
		Size:       5,
		WellFormed: func(p []byte) bool { return p[0] == '[' && p[4] == ']' },
		Step:       func(from, to []byte) uint32 { return uint32(to[1] - from[1]) },
	}}
}

func TestFramerPassesOnlyWhatIsBorneOut(t *testing.T) {
	for _, c := range []struct{ name, stream, counters string }{
		{"too few to lock on", "[0..][1..]", ""},
		{"unbroken", "[0..][1..][2..][3..]", "012"},
		{"a start in mid-packet", "..][1..][2..][3..]", "2"},
		{"false packets in the data", "][][1][][2][][3][]", "2"},
		{"a counter that stands still", "[0..][0..][0..][0..]", ""},
		{"a short gap", "[0..][1..][2..][5..][6..][7..]", "01256"},
		{"a long outage", "[0..][1..][2..][x..][y..][z..]", "012xy"},
		{"a wrong counter", "[0..][1..][2..][z..][4..][5..][6..]", "015"},
		{"a cut packet that ends on a footer", "[0..][1..][2..][3[4].][5..][6..][7..]", "01256"},
		{"a stretched packet that ends on a footer", "[0..][1..][2..][3..].][4..][5..][6..]", "0125"},
		{"a stretched packet with a header inside", "[0..][1..][2..][3[1..][4..][5..][6..]", "0145"},
	} {
		var got []byte
		for _, packet := range framer().Feed([]byte(c.stream), 0) {
			got = append(got, packet.Bytes[1])
		}
		if string(got) != c.counters {
			t.Errorf("%s: passed %q, want %q", c.name, got, c.counters)
		}
	}
}

func TestFramerKeepsTheArrivalOfEachLastByte(t *testing.T) {
	f := framer()
	var arrivals []time.Duration
	for i, b := range []byte("[0..][1..][2..][3..]") {
		for _, packet := range f.Feed([]byte{b}, time.Duration(i)) {
			arrivals = append(arrivals, packet.Arrival)
		}
	}
	if want := []time.Duration{4, 9, 14}; !slices.Equal(arrivals, want) {
		t.Errorf("arrivals %d, want %d", arrivals, want)
	}
}

func TestFramerDoesNotHoardNoise(t *testing.T) {
	f := framer()
	f.Feed(bytes.Repeat([]byte("[0..]"), 10_000), 0)
	if len(f.bytes) >= 15 || len(f.arrivals) != len(f.bytes) {
		t.Errorf("%d bytes and %d arrivals are kept", len(f.bytes), len(f.arrivals))
	}
}

func TestInt24(t *testing.T) {
	for text, want := range map[string]int32{
		"\x00\x01\x02": 258, "\x7F\xFF\xFF": 8_388_607, "\x80\x00\x00": -8_388_608, "\xFF\xFF\xFF": -1,
	} {
		if got := Int24([]byte(text)); got != want {
			t.Errorf("% X is %d, want %d", text, got, want)
		}
	}
}
