package lsl

import (
	"encoding/binary"
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A sample is a tag, perhaps a stamp, and a value for each channel. Nothing else frames it.
const (
	tagUnstamped = 1 // it follows the last sample by one period
	tagStamped   = 2
	stampSize    = 8

	textFormat  = "string"
	floatFormat = "float32"

	// Each feed starts with two known samples, by which the receiver checks its decoding.
	patternStamp = 123456.789
)

var patternOffsets = [...]int64{4, 2}

// format is a numeric channel format.
type format struct {
	size    int
	float   bool
	base    int64 // of the test pattern
	modulus int64
}

var formats = map[string]format{
	floatFormat: {4, true, 0, math.MaxInt64},
	"double64":  {8, true, 1<<24 + 1, math.MaxInt64},
	"int8":      {1, false, 1, math.MaxInt8},
	"int16":     {2, false, 1<<8 + 1, math.MaxInt16},
	"int32":     {4, false, 1<<16 + 1, math.MaxInt32},
	"int64":     {8, false, 1<<31 + 1, math.MaxInt64},
}

// testPattern returns the bytes that start a feed.
func testPattern(formatName string, channels int, order binary.AppendByteOrder) (pattern []byte) {
	f := formats[formatName]
	for _, offset := range patternOffsets {
		pattern = order.AppendUint64(append(pattern, tagStamped), math.Float64bits(patternStamp))
		for c := range int64(channels) {
			sign := 1 - c%2*2
			if formatName == textFormat {
				pattern = appendText(pattern, strconv.FormatInt(sign*(10+c), 10))
			} else {
				pattern = f.appendValue(pattern, sign*((f.base+offset+c)%f.modulus), order)
			}
		}
	}
	return pattern
}

func (f format) appendValue(data []byte, value int64, order binary.AppendByteOrder) []byte {
	switch {
	case f.float && f.size == 4:
		return order.AppendUint32(data, math.Float32bits(float32(value)))
	case f.float:
		return order.AppendUint64(data, math.Float64bits(float64(value)))
	case f.size == 1:
		return append(data, byte(value))
	case f.size == 2:
		return order.AppendUint16(data, uint16(value))
	case f.size == 4:
		return order.AppendUint32(data, uint32(value))
	}
	return order.AppendUint64(data, uint64(value))
}

// The outlet sends little-endian, and says so.

func appendStamp(data []byte, seconds float64) []byte {
	return binary.LittleEndian.AppendUint64(append(data, tagStamped), math.Float64bits(seconds))
}

func appendText(data []byte, text string) []byte {
	if len(text) <= math.MaxUint8 {
		return append(append(data, 1, byte(len(text))), text...)
	}
	return append(binary.LittleEndian.AppendUint32(append(data, 4), uint32(len(text))), text...)
}

func appendFloats(data []byte, values []float32) []byte {
	for _, value := range values {
		data = binary.LittleEndian.AppendUint32(data, math.Float32bits(value))
	}
	return data
}

// batch is a run of samples with their sender's stamps, in seconds.
type batch struct {
	stamps []float64
	values []float32
}

// sampleParser decodes a numeric feed.
type sampleParser struct {
	format    format
	bigEndian bool
	scales    []float64 // one for each channel
	period    float64
	stamp     float64 // the last sample's
}

// sampleSize returns the most bytes that a sample takes.
func (p *sampleParser) sampleSize() int { return 1 + stampSize + len(p.scales)*p.format.size }

// parse decodes the whole samples at the start of data, which it may change, and says how many bytes
// they took. The samples before an error are good.
func (p *sampleParser) parse(data []byte) (b batch, used int, err error) {
	channels := len(p.scales)
	valueBytes := channels * p.format.size
	most := len(data) / (1 + valueBytes)
	b = batch{make([]float64, 0, most), make([]float32, 0, most*channels)}
	for used < len(data) {
		tag, start := data[used], used+1
		if tag == tagStamped {
			start += stampSize
		} else if tag != tagUnstamped {
			return b, used, fmt.Errorf("a sample starts with the byte %d, so the feed is corrupt", tag)
		}
		end := start + valueBytes
		if end > len(data) {
			break
		}
		if p.bigEndian {
			slices.Reverse(data[used+1 : start])
			for value := range slices.Chunk(data[start:end], p.format.size) {
				slices.Reverse(value)
			}
		}
		p.stamp += p.period
		if tag == tagStamped {
			// A stamp that is no time at all, such as NaN, counts as left out.
			if s := math.Float64frombits(binary.LittleEndian.Uint64(data[used+1:])); math.Abs(s) < 1e15 {
				p.stamp = s
			}
		}
		n := len(b.values)
		b.stamps, b.values = append(b.stamps, p.stamp), b.values[:n+channels]
		p.decode(b.values[n:], data[start:end])
		used = end
	}
	return b, used, nil
}

func (p *sampleParser) decode(values []float32, data []byte) {
	le := binary.LittleEndian
	switch f := p.format; {
	case f.float && f.size == 4:
		for c, scale := range p.scales {
			values[c] = float32(scale * float64(math.Float32frombits(le.Uint32(data[4*c:]))))
		}
	case f.float:
		for c, scale := range p.scales {
			values[c] = float32(scale * math.Float64frombits(le.Uint64(data[8*c:])))
		}
	case f.size == 1:
		for c, scale := range p.scales {
			values[c] = float32(scale * float64(int8(data[c])))
		}
	case f.size == 2:
		for c, scale := range p.scales {
			values[c] = float32(scale * float64(int16(le.Uint16(data[2*c:]))))
		}
	case f.size == 4:
		for c, scale := range p.scales {
			values[c] = float32(scale * float64(int32(le.Uint32(data[4*c:]))))
		}
	default:
		for c, scale := range p.scales {
			values[c] = float32(scale * float64(int64(le.Uint64(data[8*c:]))))
		}
	}
}
