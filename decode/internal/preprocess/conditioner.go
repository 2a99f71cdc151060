package preprocess

import (
	"fmt"
	"math"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/ring"
	"fovea/internal/filter"
	"fovea/internal/quality"
)

// All are set by hand.
const (
	minRateHz = 100
	// MaxBridge is the longest gap that the filters are carried across. After a longer one they
	// start again, and need warmUp.
	MaxBridge, warmUp = 100 * time.Millisecond, 100 * time.Millisecond
	// maxFilledGap bounds the empty samples that stand for one gap. By then every rule has let go.
	maxFilledGap = 2 * time.Second
	// FlatAfter is how long a channel may repeat one value.
	FlatAfter = 150 * time.Millisecond
	// CheckEvery is how often sizes are judged. Noise counts after noisyChecks, so that a blink is not
	// taken for a loose electrode, and a channel is used again after recoveryChecks without a fault.
	CheckEvery, noisyChecks, recoveryChecks = 500 * time.Millisecond, 4, 6
)

// Band is what a method keeps of the signal, and the rate at which it works.
type Band struct {
	LowHz  float64 `json:"low"`
	HighHz float64 `json:"high"`
	RateHz float64 `json:"rate"`
}

// Samples returns the nearest number of samples to a duration.
func (b Band) Samples(d time.Duration) int { return int(math.Round(d.Seconds() * b.RateHz)) }

// Sample is the filtered signal at one step of the working rate.
type Sample struct {
	At        time.Duration // its place in time
	Known     time.Duration // when the last input that it depends on was taken
	IsPresent bool          // false in a gap
	Values    []float64
	Faults    []Fault
	// IsAverage tells whether the reference is the average of all channels, once that is known.
	IsAverage, isReferenceKnown bool
}

// Conditioner filters chosen channels and resamples them by their time stamps.
type Conditioner struct {
	band      Band
	period    time.Duration // of the input
	columns   []int
	channels  []acquisition.Channel // of the input
	bank      *filter.Bank
	reference *quality.Reference
	Output    ring.Queue[Sample]
	started   bool
	origin    time.Duration
	next      int64 // the number of the next output
	warmFrom  time.Duration

	Time            time.Duration // of the last input
	raw, input      []float64     // the last input, and the one being added
	bridge          []float64
	before, current []float64 // the last two filtered inputs
	changed         []time.Duration
	faults          []Fault
}

// CheckRate returns an error if a signal is too slow to decode.
func CheckRate(rateHz float64) error {
	if !(rateHz >= minRateHz) {
		return fmt.Errorf("the signal has %g samples a second, and decoding needs at least %d: "+
			"raise the amplifier's rate", rateHz, minRateHz)
	}
	return nil
}

// NewConditioner uses Butterworth filters of orders 2 and 4, and notches at the mains.
func NewConditioner(b Band, info acquisition.Info, columns []int) (*Conditioner, error) {
	rateHz := info.RateHz
	if err := CheckRate(rateHz); err != nil {
		return nil, err
	}
	sections := append(filter.HighPass(2, b.LowHz, rateHz),
		filter.LowPass(4, min(b.HighHz, 0.45*rateHz), rateHz)...)
	sections = append(sections, filter.Mains(rateHz)...)
	row := func() []float64 { return make([]float64, len(columns)) }
	return &Conditioner{
		band: b, period: Seconds(1 / rateHz), columns: columns, channels: info.Channels,
		bank: filter.NewBank(sections, len(columns)), reference: quality.NewReference(info),
		raw: row(), input: row(), bridge: row(), before: row(), current: row(),
		changed: make([]time.Duration, len(columns)), faults: make([]Fault, len(columns)),
	}, nil
}

// Add takes the next samples, and queues the outputs that they complete.
func (c *Conditioner) Add(block acquisition.Block) {
	for i, at := range block.Times {
		if c.started && at <= c.Time {
			continue
		}
		c.reference.Add(block.Sample(i))
		c.read(block.Sample(i), at)
		switch gap := at - c.Time; {
		case !c.started || gap > MaxBridge:
			c.restart(at)
		case gap > c.period*3/2:
			c.bridgeTo(at)
		}
		c.step(c.input, at, at, true)
		c.raw, c.input = c.input, c.raw
	}
}

// read holds a channel at its last value while it gives no number.
func (c *Conditioner) read(values []float32, at time.Duration) {
	for i, column := range c.columns {
		if c.channels[column].Bad {
			c.faults[i] = MarkedBad
			continue
		}
		value := float64(values[column])
		if math.IsNaN(value) || math.IsInf(value, 0) {
			c.input[i], c.faults[i] = c.raw[i], quality.NoNumbers
			continue
		}
		if value != c.raw[i] || !c.started {
			c.changed[i] = at
			if c.faults[i] != Healthy {
				c.bank.Restart(i, value)
			}
		}
		c.input[i], c.faults[i] = value, Healthy
		if at-c.changed[i] > FlatAfter {
			c.faults[i] = Flat
		}
	}
}

func (c *Conditioner) restart(at time.Duration) {
	if !c.started {
		c.started, c.origin, c.Time = true, at, at-c.period
	}
	clear(c.current)
	if at-c.Time > maxFilledGap {
		c.emit(c.Time+maxFilledGap, at, false)
		c.next = int64((at - c.origin).Seconds() * c.band.RateHz)
	}
	for i, value := range c.input {
		c.bank.Restart(i, value)
	}
	c.warmFrom = at + warmUp
}

func (c *Conditioner) bridgeTo(at time.Duration) {
	from, steps := c.Time, math.Round(float64(at-c.Time)/float64(c.period))
	for n := 1.0; n < steps; n++ {
		for i, last := range c.raw {
			c.bridge[i] = last + (c.input[i]-last)*n/steps
		}
		c.step(c.bridge, from+time.Duration(float64(at-from)*n/steps), at, false)
	}
}

func (c *Conditioner) step(input []float64, at, known time.Duration, isPresent bool) {
	c.before, c.current = c.current, c.before
	c.bank.Step(c.current, input)
	c.emit(at, known, isPresent)
	c.Time = at
}

// emit interpolates the outputs that lie between the last input and one at this time.
func (c *Conditioner) emit(until, known time.Duration, isPresent bool) {
	// Without it, rounding would make a signal already at the working rate wait a whole sample.
	const slack = 10 * time.Microsecond
	for ; ; c.next++ {
		at := c.origin + Seconds(float64(c.next)/c.band.RateHz)
		if at > until+slack {
			return
		}
		s := c.Output.Push()
		s.At, s.Known, s.IsPresent = at, known, isPresent && at >= c.warmFrom
		s.Values, s.Faults = append(s.Values[:0], c.current...), append(s.Faults[:0], c.faults...)
		s.IsAverage, s.isReferenceKnown = c.reference.IsAverage()
		back := max(0, float64(until-at)/float64(until-c.Time))
		for i, before := range c.before {
			s.Values[i] += back * (before - s.Values[i])
		}
	}
}

// Seconds rounds to the nearest nanosecond.
func Seconds(s float64) time.Duration { return time.Duration(math.Round(s * float64(time.Second))) }
