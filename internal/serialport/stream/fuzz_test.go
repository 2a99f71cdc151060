package stream

import (
	"bytes"
	"reflect"
	"slices"
	"testing"
)

func FuzzFramingDoesNotDependOnHowTheBytesAreSplit(f *testing.F) {
	f.Add([]byte("[1..][2[]][3..]x[4..][5..][6..][7.][8..][9..][:..][;..]"), byte(2))
	f.Fuzz(func(t *testing.T, data []byte, piece byte) {
		whole, cut := framer().Feed(data, 0), framer()
		var pieces []Packet
		for part := range slices.Chunk(data, 1+int(piece)) {
			if pieces = append(pieces, cut.Feed(part, 0)...); len(cut.bytes) >= 3*cut.Format.Size {
				t.Fatalf("%d bytes are kept", len(cut.bytes))
			}
		}
		if !reflect.DeepEqual(whole, pieces) {
			t.Fatalf("whole %v, in pieces %v", whole, pieces)
		}
		for _, packet := range whole {
			var found bool
			if _, data, found = bytes.Cut(data, packet.Bytes); !found ||
				!cut.Format.WellFormed(packet.Bytes) {
				t.Fatalf("%q is not the next packet of the stream", packet.Bytes)
			}
		}
	})
}
