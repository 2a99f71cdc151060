package brainvision

import (
	"fmt"
	"io"
	"iter"
	"math"
	"os"
)

// valuesPerRead bounds the memory that reading takes.
const valuesPerRead = 1 << 17

func (h *header) values(path string, samples int) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		body := io.NewSectionReader(file, int64(h.offset), math.MaxInt64-int64(h.offset))
		channels := len(h.channels)
		step := min(valuesPerRead/channels, samples)
		data, values := make([]byte, step*channels*h.width), make([]float64, step*channels)
		for first := 0; first < samples; first += step {
			count := min(step, samples-first)
			data, values = data[:count*channels*h.width], values[:count*channels]
			if err := h.read(body, data, first, samples); err != nil {
				yield(nil, fmt.Errorf("reading %s from sample %d: %w", path, first+1, err))
				return
			}
			perSample, perChannel := channels, 1
			if h.isVectorised {
				perSample, perChannel = 1, count
			}
			for i := range count {
				for c, resolution := range h.resolutions {
					values[i*channels+c] = resolution * h.decode(data[(i*perSample+c*perChannel)*h.width:])
				}
			}
			if !yield(values, nil) {
				return
			}
		}
	}
}

// read fills data with samples from first on, in the file's own orientation.
func (h *header) read(file io.ReaderAt, data []byte, first, samples int) error {
	width, channels := int64(h.width), int64(len(h.channels))
	if !h.isVectorised {
		_, err := file.ReadAt(data, int64(first)*channels*width)
		return err
	}
	size := int64(len(data)) / channels
	for c := range channels {
		if _, err := file.ReadAt(data[c*size:][:size], (c*int64(samples)+int64(first))*width); err != nil {
			return err
		}
	}
	return nil
}
