package quality

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fovea/internal/filter"
	"fovea/internal/stats"
)

// Problem is what is wrong with a channel. The zero Problem is none.
type Problem string

// The problems.
const (
	NoNumbers Problem = "gives no numbers"
	Railed    Problem = "railed"
	Flat      Problem = "flat"
	TooSmall  Problem = "far too small"
	Copy      Problem = "a copy of another channel"
	Noisy     Problem = "very noisy"
	Hum       Problem = "strong mains hum"
)

// Remedy says what to try.
func (p Problem) Remedy() string {
	return map[Problem]string{
		NoNumbers: "Check the channel's settings in the amplifier's software.",
		Railed:    "Check that the electrode and the reference touch, or lower the gain.",
		Flat:      "Check that the channel is plugged in and switched on.",
		TooSmall:  "Check the unit in the amplifier's software: volts may be taken for microvolts.",
		Copy:      "Look for gel that bridges two electrodes, and check the montage.",
		Noisy:     "Check its lead and keep it still. On the scalp, press it down and add gel.",
		Hum:       "Improve the electrode's contact and the ground, and move power cables away.",
	}[p]
}

// All sizes are microvolts.
const (
	railedLevel = 100e3
	flatSize    = 0.05
	noisySize   = 500
	humSize     = 200
)

// Channel is the state of one voltage.
type Channel struct {
	Name string
	// Size is the usual root mean square from 1 to 40 Hz, and Mains that of the hum.
	Size, Mains float64
	Problem     Problem
}

// Assessment is the state of all voltages.
type Assessment struct {
	Channels []Channel
	// MainsHz is 50 or 60, or 0 when neither stands out.
	MainsHz   int
	IsAverage bool
}

// Assess judges a stretch, which should last two seconds or more.
func (s Stretch) Assess() Assessment {
	a := Assessment{IsAverage: s.IsAverage}
	columns := BrainVoltages(s.Info)
	hums := map[int][]float64{}
	sizes, problems := make([]float64, len(columns)), make([]Problem, len(columns))
	for i, c := range columns {
		sizes[i] = stats.LowerMedian(AppendSizes(nil, s.filtered(c), int(s.Info.RateHz/2)+1))
		problems[i] = rawProblem(s.Channels[c])
		for _, hz := range []int{50, 55, 60} {
			hums[hz] = append(hums[hz], toneSize(s.Channels[c], float64(hz), s.Info.RateHz))
		}
	}
	const standsOut = 2
	usual := func(hz int) float64 { return stats.LowerMedian(slices.Clone(hums[hz])) }
	for hz, other := range map[int]int{50: 60, 60: 50} {
		if usual(hz) > standsOut*max(usual(55), usual(other)) {
			a.MainsHz = hz
		}
	}
	detector := Detector{FlatSize: flatSize, NoisySize: noisySize}
	if len(sizes) > 0 && slices.Max(sizes) < flatSize { // no fault of the electrodes is so even
		for i := range problems {
			problems[i] = cmp.Or(problems[i], TooSmall)
		}
	}
	detector.Detect(sizes, problems)
	for i, c := range columns {
		channel := Channel{Name: s.Info.Channels[c].Name, Size: sizes[i], Problem: problems[i]}
		if a.MainsHz != 0 {
			channel.Mains = hums[a.MainsHz][i]
		}
		if channel.Problem == "" && channel.Mains > humSize {
			channel.Problem = Hum
		}
		a.Channels = append(a.Channels, channel)
	}
	return a
}

// Detector finds the flat, noisy and copied channels by their sizes. It serves the check of a signal,
// training and decoding, each with limits of its own.
type Detector struct {
	// A channel is flat below FlatSize, or at FlatShare of the median channel.
	FlatSize, FlatShare float64
	// It is noisy above five times the median channel or LeastMedian, and above NoisySize unless 0.
	LeastMedian, NoisySize float64

	sorted []float64 // kept, so that a stream allocates nothing
}

// Detect fills in the problem of each channel that has none yet. Sizes are root mean squares.
func (d *Detector) Detect(sizes []float64, problems []Problem) {
	const noisyRatio = 5
	d.sorted = d.sorted[:0]
	for c, size := range sizes {
		if problems[c] == "" && size >= d.FlatSize {
			d.sorted = append(d.sorted, size)
		}
	}
	median := stats.LowerMedian(d.sorted)
	limit := min(noisyRatio*max(median, d.LeastMedian), cmp.Or(d.NoisySize, math.Inf(1)))
	for c, size := range sizes {
		switch {
		case problems[c] != "":
		case size < d.FlatSize || size <= d.FlatShare*median:
			problems[c] = Flat
		case size > limit:
			problems[c] = Noisy
		}
		for other := range c {
			if problems[c] == "" && problems[other] == "" && IsCopy(size, sizes[other]) {
				problems[c] = Copy
			}
		}
	}
}

// IsCopy reports whether two channels' sizes agree as they do only when one repeats the other.
func IsCopy(a, b float64) bool { return a > 0 && math.Abs(a-b) <= 1e-9*a }

func isFinite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

func rawProblem(values []float64) Problem {
	missing, repeated, railed := 0, 0, 0
	for i, v := range values {
		switch {
		case !isFinite(v):
			missing++
		case i > 0 && v == values[i-1] && math.Abs(v) > railedLevel:
			railed++
		case i > 0 && v == values[i-1]:
			repeated++
		}
	}
	switch n := len(values); {
	case 10*missing > n:
		return NoNumbers
	case 4*railed > n:
		return Railed
	case 10*repeated > 9*n:
		return Flat
	}
	return ""
}

// filtered returns a channel from 1 to 40 Hz, without mains. A value that is no number is held over.
func (s Stretch) filtered(channel int) []float64 {
	bank := filter.NewBank(displayFilter(s.Info.RateHz), 1)
	values, in, hasStarted := make([]float64, len(s.Channels[channel])), []float64{0}, false
	for i, v := range s.Channels[channel] {
		if isFinite(v) {
			in[0] = v
			if !hasStarted {
				bank.Restart(0, v)
			}
			hasStarted = true
		}
		bank.Step(values[i:i+1], in)
	}
	return values
}

// AppendSizes appends the root mean square of each piece of a signal, of so many samples.
func AppendSizes(sizes, values []float64, samples int) []float64 {
	for piece := range slices.Chunk(values, samples) {
		sizes = append(sizes, floats.Norm(piece, 2)/math.Sqrt(float64(len(piece))))
	}
	return sizes
}

// toneSize returns the root mean square at one frequency, in half seconds so that it may wander.
func toneSize(values []float64, hz, rateHz float64) float64 {
	length := int(rateHz / 2)
	if hz >= rateHz/2 {
		return 0
	}
	turn := cmplx.Rect(1, 2*math.Pi*hz/rateHz)
	var sizes []float64
	for ; len(values) >= length; values = values[length:] {
		sum, wave, mean := complex(0, 0), complex(1, 0), floats.Sum(values[:length])/float64(length)
		for _, v := range values[:length] {
			sum, wave = sum+wave*complex(v-mean, 0), wave*turn
		}
		if size := math.Sqrt2 * cmplx.Abs(sum) / float64(length); isFinite(size) {
			sizes = append(sizes, size)
		}
	}
	return stats.LowerMedian(sizes)
}
