package quality

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fovea/internal/filter"
)

// Problem is what is wrong with a channel. The zero Problem is none.
type Problem string

// The problems.
const (
	NoNumbers Problem = "gives no numbers"
	Railed    Problem = "railed"
	Flat      Problem = "flat"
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
	noisyRatio  = 5 // against the median channel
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
	columns := Voltages(s.Info)
	hums := map[int][]float64{}
	for i, c := range columns {
		channel := Channel{Name: s.Info.Channels[c].Name, Problem: rawProblem(s.Channels[c])}
		isSame := func(other int) bool { return slices.Equal(s.Channels[c], s.Channels[other]) }
		if channel.Problem == "" && slices.ContainsFunc(columns[:i], isSame) {
			channel.Problem = Copy
		}
		values := s.filtered(c)
		channel.Size = usualSize(values, s.Info.RateHz)
		for _, hz := range []int{50, 55, 60} {
			hums[hz] = append(hums[hz], toneSize(s.Channels[c], float64(hz), s.Info.RateHz))
		}
		a.Channels = append(a.Channels, channel)
	}
	const standsOut = 2
	for hz, other := range map[int]int{50: 60, 60: 50} {
		if median(hums[hz]) > standsOut*max(median(hums[55]), median(hums[other])) {
			a.MainsHz = hz
		}
	}
	a.judgeSizes(hums[a.MainsHz])
	return a
}

func (a *Assessment) judgeSizes(hums []float64) {
	var sizes []float64
	for _, channel := range a.Channels {
		if channel.Problem == "" && channel.Size >= flatSize {
			sizes = append(sizes, channel.Size)
		}
	}
	limit := min(noisySize, noisyRatio*median(sizes))
	for i := range a.Channels {
		channel := &a.Channels[i]
		if hums != nil {
			channel.Mains = hums[i]
		}
		switch {
		case channel.Problem != "":
		case channel.Size < flatSize:
			channel.Problem = Flat
		case channel.Size > limit:
			channel.Problem = Noisy
		case channel.Mains > humSize:
			channel.Problem = Hum
		}
	}
}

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
			if in[0] = v; !hasStarted {
				bank.Restart(0, v)
			}
			hasStarted = true
		}
		bank.Step(values[i:i+1], in)
	}
	return values
}

func usualSize(values []float64, rateHz float64) float64 {
	var sizes []float64
	for chunk := range slices.Chunk(values, int(rateHz/2)+1) {
		sizes = append(sizes, floats.Norm(chunk, 2)/math.Sqrt(float64(len(chunk))))
	}
	return median(sizes)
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
	return median(sizes)
}

func median(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(values))[(len(values)-1)/2]
}
