package edf

import (
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
)

const (
	// valuesPerRead bounds the memory that reading takes, even if the whole file is one record.
	valuesPerRead = 1 << 17
	aheadBytes    = 1 << 17
)

// values reads signals that share a rate.
func (h *header) values(path string, records int, signals []signal) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		in := reader{header: h, file: file}
		samples := signals[0].samples
		step := min(valuesPerRead/len(signals), samples)
		buffer := make([]float64, step*len(signals))
		for record := range records {
			for first := 0; first < samples; first += step {
				count := min(step, samples-first)
				values := buffer[:count*len(signals)]
				for c, s := range signals {
					data, err := in.run(record, s, first, count)
					if err != nil {
						yield(nil, err)
						return
					}
					for i := range count {
						digital := stored(data[i*h.width:], h.width) &^ s.ignored
						values[i*len(signals)+c] = s.gain*float64(digital) + s.zero
					}
				}
				if !yield(values, nil) {
					return
				}
			}
		}
	}
}

// stored decodes a signed little-endian integer of 2 or 3 bytes.
func stored(data []byte, width int) int32 {
	if width == 2 {
		return int32(int8(data[1]))<<8 | int32(data[0])
	}
	return int32(int8(data[2]))<<16 | int32(data[1])<<8 | int32(data[0])
}

// reader reads ahead where records are small, to save a system call for each short run.
type reader struct {
	*header
	file   io.ReaderAt
	at     int64
	window []byte
}

// run returns the bytes of some samples of a signal. They are valid until the next call.
func (r *reader) run(record int, s signal, first, count int) ([]byte, error) {
	at := r.bytes + int64(record)*r.recordBytes + s.offset + int64(first*r.width)
	size := count * r.width
	if at < r.at || at+int64(size) > r.at+int64(len(r.window)) {
		ahead := size
		if r.recordBytes <= aheadBytes {
			ahead = aheadBytes
		}
		r.window = slices.Grow(r.window[:0], ahead)
		n, err := r.file.ReadAt(r.window[:ahead], at)
		r.at, r.window = at, r.window[:n]
		if n < size {
			return nil, fmt.Errorf("reading record %d: %w", record+1, err)
		}
	}
	return r.window[at-r.at:][:size], nil
}
