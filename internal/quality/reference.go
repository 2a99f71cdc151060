package quality

import (
	"math"
	"slices"

	"fovea/acquisition"
	"fovea/internal/montage"
)

// Reference tells whether the voltages are referenced to their own average, so that they add up to
// a constant.
type Reference struct {
	columns     []int
	last        []float32
	span, count int
	together    float64 // the changes of the channels' sum
	apart       float64 // and of the channels one by one
	isAverage   bool
	isKnown     bool
}

// NewReference returns a judge that makes up its mind every half second.
func NewReference(info acquisition.Info) *Reference {
	r := &Reference{span: int(info.RateHz/2) + 1, columns: Voltages(info)}
	r.last = make([]float32, len(r.columns))
	return r
}

// Voltages returns the positions of the channels that are voltages.
func Voltages(info acquisition.Info) []int {
	var columns []int
	for c, channel := range info.Channels {
		if channel.Unit == acquisition.Microvolts {
			columns = append(columns, c)
		}
	}
	return columns
}

// BrainVoltages leaves out those such as an ECG, which is not to be judged as EEG.
func BrainVoltages(info acquisition.Info) []int {
	return slices.DeleteFunc(Voltages(info), func(c int) bool {
		return !montage.IsBrainVoltage(info.Channels[c])
	})
}

// Add takes one sample of all channels.
func (r *Reference) Add(sample []float32) {
	var sum, sizes float64
	for i, c := range r.columns {
		if change := float64(sample[c] - r.last[i]); !math.IsNaN(change) {
			sum, sizes = sum+change, sizes+math.Abs(change)
		}
		r.last[i] = sample[c]
	}
	r.count++
	if r.count > 1 {
		r.together, r.apart = r.together+math.Abs(sum), r.apart+sizes
	}
	if r.count == r.span {
		// The sum of n unrelated channels changes by 1/√n of what they do one by one.
		const share, minChannels = 0.05, 3
		if n := len(r.columns); r.apart > 0 {
			r.isKnown, r.isAverage = true, n >= minChannels &&
				r.together < share*r.apart/math.Sqrt(float64(n))
		}
		r.count, r.together, r.apart = 0, 0, 0
	}
}

// IsAverage returns the latest verdict, once there is one.
func (r *Reference) IsAverage() (isAverage, isKnown bool) {
	return r.isAverage, r.isKnown
}
