package stream

import (
	"slices"
	"time"
)

// nearStep is the longest step of a counter that still counts as advancing.
const nearStep = 64

// Format describes a device's packets.
type Format struct {
	Size int
	// WellFormed checks the header, the footer and whatever else is fixed.
	WellFormed func(packet []byte) bool
	// Step returns how far the counter has gone from one packet to another, modulo its range.
	Step func(from, to []byte) uint32
}

// Packet is one packet, with the time at which its last byte arrived.
type Packet struct {
	Bytes   []byte
	Arrival time.Duration
}

// Framer finds packets. Headers and footers also occur inside data, and a packet that has lost or
// gained bytes can still end on one. So a packet is passed on only once those after it bear it out:
// the next one in an unbroken stream, and the next two at the start and after any break. The
// first packet after skipped bytes is dropped, since nothing bears out where it began.
type Framer struct {
	Format Format

	bytes    []byte
	arrivals []time.Duration // of each byte
	previous []byte          // the packet that ends where bytes begins, if one does
	skipped  bool            // whether bytes have been skipped since the last packet
}

type verdict int

const (
	undecided verdict = iota
	genuine
	spurious
)

// Feed takes in bytes, and returns the packets that are now certain. They are the caller's to keep.
func (f *Framer) Feed(data []byte, arrival time.Duration) []Packet {
	f.bytes = append(f.bytes, data...)
	for range data {
		f.arrivals = append(f.arrivals, arrival)
	}
	var packets []Packet
	for at := 0; ; {
		switch f.judge(f.bytes[at:]) {
		case genuine:
			end := at + f.Format.Size
			f.previous = slices.Clone(f.bytes[at:end])
			if !f.skipped {
				packets = append(packets, Packet{slices.Clone(f.previous), f.arrivals[end-1]})
			}
			at, f.skipped = end, false
		case spurious:
			f.previous, f.skipped = nil, true
			at++
		case undecided:
			f.bytes, f.arrivals = slices.Delete(f.bytes, 0, at), slices.Delete(f.arrivals, 0, at)
			return packets
		}
	}
}

// judge says whether bytes begins with a packet.
func (f *Framer) judge(bytes []byte) verdict {
	size := f.Format.Size
	var run [3][]byte
	for i := range run {
		if len(bytes) < (i+1)*size {
			return undecided
		}
		run[i] = bytes[i*size : (i+1)*size]
		if !f.Format.WellFormed(run[i]) {
			return spurious
		}
		if i == 1 && f.previous != nil && f.Format.Step(run[0], run[1]) == 1 {
			return genuine
		}
	}
	// A long outage may lie on one side of a packet, but only a wrong counter is far from both.
	fits := f.advances(run[0], run[1]) || f.previous != nil && f.advances(f.previous, run[0])
	if fits && f.advances(run[1], run[2]) {
		return genuine
	}
	return spurious
}

func (f *Framer) advances(from, to []byte) bool {
	step := f.Format.Step(from, to)
	return step >= 1 && step <= nearStep
}

// Int24 reads a big-endian 24-bit number in two's complement.
func Int24(b []byte) int32 { return int32(int8(b[0]))<<16 | int32(b[1])<<8 | int32(b[2]) }
