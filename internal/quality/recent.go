package quality

import (
	"time"

	"fovea/acquisition"
)

// minKeptRateHz is as far as a fast signal is thinned. It keeps mains and the response.
const minKeptRateHz = 240

// Recent keeps the last stretch of every channel, with gaps closed up.
type Recent struct {
	info      acquisition.Info
	reference *Reference
	factor    int // samples averaged into one that is kept
	sums      []float64
	summed    int
	rows      []float32 // a ring of samples
	kept      int
}

// NewRecent returns an empty stretch of this length.
func NewRecent(info acquisition.Info, length time.Duration) *Recent {
	r := &Recent{
		info: info, reference: NewReference(info), factor: max(1, int(info.RateHz/minKeptRateHz)),
		sums: make([]float64, len(info.Channels)),
	}
	r.rows = make([]float32, len(r.sums)*(int(length.Seconds()*r.rateHz())+1))
	return r
}

func (r *Recent) rateHz() float64 { return r.info.RateHz / float64(r.factor) }
func (r *Recent) capacity() int   { return len(r.rows) / len(r.sums) }

// Add takes the next block.
func (r *Recent) Add(block acquisition.Block) {
	for i := range block.Times {
		sample := block.Sample(i)
		r.reference.Add(sample)
		for c, value := range sample {
			r.sums[c] += float64(value)
		}
		r.summed++
		if r.summed == r.factor {
			row := r.rows[r.kept%r.capacity()*len(r.sums):]
			for c, sum := range r.sums {
				row[c] = float32(sum / float64(r.factor))
			}
			r.summed, r.kept = 0, r.kept+1
			clear(r.sums)
		}
	}
}

// IsFull reports whether the whole length has come.
func (r *Recent) IsFull() bool { return r.kept >= r.capacity() }

// Stretch is a copy of a part of a signal.
type Stretch struct {
	Info      acquisition.Info // with the rate of the copy
	Channels  [][]float64
	IsAverage bool // whether the reference is the channels' average
}

// Copy returns what is kept, oldest first.
func (r *Recent) Copy() Stretch {
	s := Stretch{Info: r.info, Channels: make([][]float64, len(r.sums))}
	s.Info.RateHz = r.rateHz()
	s.IsAverage, _ = r.reference.IsAverage()
	count := min(r.kept, r.capacity())
	for c := range s.Channels {
		s.Channels[c] = make([]float64, count)
	}
	for i := range count {
		row := r.rows[(r.kept-count+i)%r.capacity()*len(r.sums):]
		for c, values := range s.Channels {
			values[i] = float64(row[c])
		}
	}
	return s
}
