package xdf

import (
	"fmt"
	"math"
)

// Buffer gathers one stream's samples into chunks. Once warm, it does not allocate.
type Buffer struct {
	Stream
	data                []byte
	count, total        int
	first, opened, last float64 // stamps: the stream's first, the chunk's first, and the latest
}

// AppendHeader appends the stream's header.
func (b *Buffer) AppendHeader(dst []byte) ([]byte, error) {
	text, err := marshalInfo(b.Stream)
	if err != nil {
		return nil, err
	}
	dst = append(b.beginChunk(dst, TagStreamHeader, len(text)), text...)
	// An offset of zero tells readers that the stamps need no correction.
	var timeAndOffset [16]byte
	return append(b.beginChunk(dst, TagClockOffset, len(timeAndOffset)), timeAndOffset[:]...), nil
}

func (b *Buffer) beginChunk(dst []byte, tag Tag, size int) []byte {
	return le.AppendUint32(beginChunk(dst, tag, idBytes+size), b.ID)
}

// Begin starts a sample. One value for each channel must follow.
func (b *Buffer) Begin(stamp float64) {
	if b.total == 0 {
		b.first = stamp
	}
	if b.count == 0 {
		b.opened = stamp
	}
	b.count, b.total, b.last = b.count+1, b.total+1, stamp
	b.data = le.AppendUint64(append(b.data, stampBytes), math.Float64bits(stamp))
}

// Float32s adds values to a sample of a float32 stream.
func (b *Buffer) Float32s(values []float32) {
	for _, value := range values {
		b.data = le.AppendUint32(b.data, math.Float32bits(value))
	}
}

// Doubles adds values to a sample of a double64 stream.
func (b *Buffer) Doubles(values ...float64) {
	for _, value := range values {
		b.data = le.AppendUint64(b.data, math.Float64bits(value))
	}
}

// Texts adds values to a sample of a string stream.
func (b *Buffer) Texts(values ...string) {
	for _, value := range values {
		b.data = append(appendVarint(b.data, len(value)), value...)
	}
}

// Total counts the samples ever begun.
func (b *Buffer) Total() int { return b.total }

// Held returns the size of the samples that wait for [Buffer.Flush], and the time that they span.
func (b *Buffer) Held() (bytes int, seconds float64) {
	if b.count == 0 {
		return 0, 0
	}
	return len(b.data), b.last - b.opened
}

// Flush appends the samples held, if any, as one chunk, and forgets them.
func (b *Buffer) Flush(dst []byte) []byte {
	if b.count == 0 {
		return dst
	}
	var room [maxVarint]byte
	count := appendVarint(room[:0], b.count)
	dst = append(b.beginChunk(dst, TagSamples, len(count)+len(b.data)), count...)
	dst = append(dst, b.data...)
	b.data, b.count = b.data[:0], 0
	return dst
}

// AppendFooter appends the stream's footer.
func (b *Buffer) AppendFooter(dst []byte) []byte {
	text := fmt.Sprintf(`<?xml version="1.0"?><info><first_timestamp>%.9f</first_timestamp>`+
		`<last_timestamp>%.9f</last_timestamp><sample_count>%d</sample_count></info>`,
		b.first, b.last, b.total)
	return append(b.beginChunk(dst, TagStreamFooter, len(text)), text...)
}
