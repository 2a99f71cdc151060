package decode

import (
	"fmt"
	"math"
	"time"

	"fovea/acquisition"
	"fovea/internal/filter"
	"fovea/internal/quality"
)

const (
	minRateHz = 100
	// maxBridge is the longest gap that the filters are carried across. After a longer one they
	// start again, and need warmUp.
	maxBridge = 100 * time.Millisecond
	warmUp    = 100 * time.Millisecond
	// maxSpelledGap bounds the empty samples that stand for one gap. By then every rule has let go.
	maxSpelledGap = 2 * time.Second
	// flatAfter is how long a channel may repeat one value.
	flatAfter = 150 * time.Millisecond
)

// band is what a method keeps of the signal, and the rate at which it works.
type band struct{ lowHz, highHz, rateHz float64 }

func (b band) samples(d time.Duration) int {
	return int(math.Round(d.Seconds() * b.rateHz))
}

// sample is the filtered signal at one step of the working rate.
type sample struct {
	at     time.Duration // its place in time
	known  time.Duration // when the last input that it depends on was taken
	real   bool          // false in a gap
	values []float64
	faults []fault
	// isAverage tells whether the reference is the average of all channels, once that is known.
	isAverage, isReferenceKnown bool
}

// conditioner filters chosen channels and resamples them by their time stamps.
type conditioner struct {
	band      band
	period    time.Duration // of the input
	columns   []int
	bank      *filter.Bank
	reference *quality.Reference
	out       queue[sample]
	started   bool
	origin    time.Duration
	next      int64 // the number of the next output
	warmFrom  time.Duration

	time            time.Duration // of the last input
	raw, input      []float64     // the last input, and the one being added
	bridge          []float64
	before, current []float64 // the last two filtered inputs
	changed         []time.Duration
	faults          []fault
}

func checkRate(rateHz float64) error {
	if !(rateHz >= minRateHz) {
		return fmt.Errorf("the signal has %g samples a second, and decoding needs at least %d: "+
			"raise the amplifier's rate", rateHz, minRateHz)
	}
	return nil
}

func newConditioner(b band, info acquisition.Info, columns []int) (*conditioner, error) {
	rateHz := info.RateHz
	if err := checkRate(rateHz); err != nil {
		return nil, err
	}
	sections := append(filter.HighPass(2, b.lowHz, rateHz),
		filter.LowPass(4, min(b.highHz, 0.45*rateHz), rateHz)...)
	sections = append(sections, filter.Mains(rateHz)...)
	row := func() []float64 { return make([]float64, len(columns)) }
	return &conditioner{
		band: b, period: seconds(1 / rateHz), columns: columns,
		bank: filter.NewBank(sections, len(columns)), reference: quality.NewReference(info),
		raw: row(), input: row(), bridge: row(), before: row(), current: row(),
		changed: make([]time.Duration, len(columns)), faults: make([]fault, len(columns)),
	}, nil
}

func (c *conditioner) add(block acquisition.Block) {
	for i, at := range block.Times {
		if c.started && at <= c.time {
			continue
		}
		c.reference.Add(block.Sample(i))
		c.read(block.Sample(i), at)
		switch gap := at - c.time; {
		case !c.started || gap > maxBridge:
			c.restart(at)
		case gap > c.period*3/2:
			c.bridgeTo(at)
		}
		c.step(c.input, at, at, true)
		c.raw, c.input = c.input, c.raw
	}
}

// read holds a channel at its last value while it gives no number.
func (c *conditioner) read(values []float32, at time.Duration) {
	for i, column := range c.columns {
		value := float64(values[column])
		if math.IsNaN(value) || math.IsInf(value, 0) {
			c.input[i], c.faults[i] = c.raw[i], quality.NoNumbers
			continue
		}
		if value != c.raw[i] || !c.started {
			c.changed[i] = at
			if c.faults[i] != healthy {
				c.bank.Restart(i, value)
			}
		}
		c.input[i], c.faults[i] = value, healthy
		if at-c.changed[i] > flatAfter {
			c.faults[i] = flat
		}
	}
}

func (c *conditioner) restart(at time.Duration) {
	if !c.started {
		c.started, c.origin, c.time = true, at, at-c.period
	}
	clear(c.current)
	if at-c.time > maxSpelledGap {
		c.emit(c.time+maxSpelledGap, at, false)
		c.next = int64((at - c.origin).Seconds() * c.band.rateHz)
	}
	for i, value := range c.input {
		c.bank.Restart(i, value)
	}
	c.warmFrom = at + warmUp
}

func (c *conditioner) bridgeTo(at time.Duration) {
	from, steps := c.time, math.Round(float64(at-c.time)/float64(c.period))
	for n := 1.0; n < steps; n++ {
		for i, last := range c.raw {
			c.bridge[i] = last + (c.input[i]-last)*n/steps
		}
		c.step(c.bridge, from+time.Duration(float64(at-from)*n/steps), at, false)
	}
}

func (c *conditioner) step(input []float64, at, known time.Duration, isReal bool) {
	c.before, c.current = c.current, c.before
	c.bank.Step(c.current, input)
	c.emit(at, known, isReal)
	c.time = at
}

// emit interpolates the outputs that lie between the last input and one at this time.
func (c *conditioner) emit(until, known time.Duration, isReal bool) {
	// Without it, rounding would make a signal already at the working rate wait a whole sample.
	const slack = 10 * time.Microsecond
	for ; ; c.next++ {
		at := c.origin + seconds(float64(c.next)/c.band.rateHz)
		if at > until+slack {
			return
		}
		s := c.out.push()
		s.at, s.known, s.real = at, known, isReal && at >= c.warmFrom
		s.values, s.faults = append(s.values[:0], c.current...), append(s.faults[:0], c.faults...)
		s.isAverage, s.isReferenceKnown = c.reference.IsAverage()
		back := max(0, float64(until-at)/float64(until-c.time))
		for i, before := range c.before {
			s.values[i] += back * (before - s.values[i])
		}
	}
}

func seconds(s float64) time.Duration {
	return time.Duration(math.Round(s * float64(time.Second)))
}
