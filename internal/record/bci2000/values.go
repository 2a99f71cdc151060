package bci2000

import (
	"encoding/binary"
	"fmt"
	"iter"
	"math"
	"os"
	"slices"
)

// bytesPerRead bounds the memory that reading takes. It holds at least one sample of any file.
const bytesPerRead = 1 << 17

// format is the way a value is stored.
type format struct {
	bytes int
	value func(data []byte) float64
}

func findFormat(name string) (format, error) {
	order := binary.LittleEndian
	switch name {
	case "int16":
		return format{2, func(b []byte) float64 { return float64(int16(order.Uint16(b))) }}, nil
	case "int32":
		return format{4, func(b []byte) float64 { return float64(int32(order.Uint32(b))) }}, nil
	case "float32":
		return format{
			4, func(b []byte) float64 { return float64(math.Float32frombits(order.Uint32(b))) },
		}, nil
	}
	return format{}, fmt.Errorf("line 1: the DataFormat %.20q is not int16, int32 or float32", name)
}

// body is the part of a file that holds the samples.
type body struct {
	*header
	path    string
	samples int
}

// chunks reads some whole samples at a time. A slice is valid until the next.
func (b body) chunks() iter.Seq2[[]byte, error] {
	return func(yield func([]byte, error) bool) {
		file, err := os.Open(b.path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		size := b.sampleBytes()
		step := bytesPerRead / size
		buffer := make([]byte, step*size)
		for first := 0; first < b.samples; first += step {
			chunk := buffer[:min(step, b.samples-first)*size]
			if _, err := file.ReadAt(chunk, int64(b.bytes)+int64(first)*int64(size)); err != nil {
				yield(nil, fmt.Errorf("reading from sample %d: %w", first, err))
				return
			}
			if !yield(chunk, nil) {
				return
			}
		}
	}
}

func (b body) values(offsets, gains []float64) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		var values []float64
		for chunk, err := range b.chunks() {
			values = values[:0]
			for sample := range slices.Chunk(chunk, b.sampleBytes()) {
				for c, gain := range gains {
					values = append(values, (b.format.value(sample[c*b.format.bytes:])-offsets[c])*gain)
				}
			}
			if !yield(values, err) {
				return
			}
		}
	}
}
