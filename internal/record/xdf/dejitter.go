package xdf

import (
	"math"
	"slices"

	"fovea/internal/record/foreign"
	"fovea/internal/stats"
)

const (
	// wrongRate is the share by which the stamps' rate must differ from the nominal one to replace it.
	wrongRate      = 0.1
	minKnotSeconds = 10
	// burstSeconds is more jitter than stamps have that are taken sample by sample.
	burstSeconds = 0.15
	// stretchSamples bounds the stamps in memory: 9 minutes at 1 kHz.
	stretchSamples = 1 << 19
)

// dejitterer fills out.Spans with evenly spaced times that follow the stamps and keep their gaps. It
// holds two stretches of stamps, and fits the first of them when the second is full.
type dejitterer struct {
	out     *foreign.File
	stretch int
	stamps  []float64

	origin     float64 // the stamp that became time 0
	due, shift float64 // due is the time of the sample after the last span
	runsOn     bool    // there is no break between the last span and the first stamp held

	rateHz                float64 // what the first stamps suggest
	gaps, lost, stepsBack int
}

func (d *dejitterer) add(stamp float64) {
	d.stamps = append(d.stamps, stamp)
	if len(d.stamps) == 2*d.stretch {
		d.fit(d.stretch)
	}
}

// fit turns the first so many stamps into spans, and forgets them.
func (d *dejitterer) fit(count int) {
	if d.rateHz == 0 {
		d.rateHz = likelyRate(d.stamps, d.out.RateHz)
	}
	if d.rateHz == 0 {
		d.stamps = d.stamps[:0]
		return
	}
	g := newGrid(d.stamps, d.rateHz)
	for first, next := 0, 1; first < count; next++ {
		if next == len(d.stamps) || g.breaksAt(first, next) {
			d.addRun(g.fit(d.stamps[first:next], min(next, count)-first), g.period)
			first, d.runsOn = next, next > count
		}
	}
	d.stamps = slices.Delete(d.stamps, 0, count)
}

func (d *dejitterer) addRun(spans []foreign.Span, period float64) {
	if len(d.out.Spans) == 0 {
		d.origin = spans[0].Start
	}
	switch late := spans[0].Start - d.origin + d.shift - d.due; {
	case d.runsOn:
	case late > period/2:
		if spans[0].Samples > int(4/period) { // its own line then knows the period better
			period = spans[0].Period
		}
		spans[0].Lost = int(math.Round(late / period))
		d.gaps, d.lost = d.gaps+1, d.lost+spans[0].Lost
	case late < -period/4:
		d.shift, d.stepsBack = d.shift-late, d.stepsBack+1
	}
	for _, span := range spans {
		span.Start += d.shift - d.origin
		if d.runsOn { // begin where the last stretch's line ended
			span.Period = max(span.Period+(span.Start-d.due)/float64(span.Samples), period/2)
			span.Start = d.due
		}
		d.out.Spans, d.due = append(d.out.Spans, span), span.Start+float64(span.Samples)*span.Period
	}
}

// endPart keeps a line from being fitted across a restart, however short.
func (d *dejitterer) endPart() {
	if len(d.stamps) > 0 {
		d.fit(len(d.stamps))
	}
}

// settleRate compares the nominal rate with that of the fitted lines.
func (d *dejitterer) settleRate() {
	var samples, seconds float64
	for _, span := range d.out.Spans {
		samples, seconds = samples+float64(span.Samples), seconds+float64(span.Samples)*span.Period
	}
	nominal, measured := d.out.RateHz, samples/seconds
	switch miss := math.Abs(measured/nominal - 1); {
	case samples == 0:
	case nominal == 0:
		d.out.RateHz = foreign.RoundRate(measured)
		d.out.Warnf("the stream states no rate: its stamps give %.4g Hz", measured)
	case miss > wrongRate:
		d.out.RateHz = foreign.RoundRate(measured)
		d.out.Warnf("the stamps give a rate of %.4g Hz, not the nominal %.4g Hz: it is read at %.4g Hz",
			measured, nominal, d.out.RateHz)
	case miss > foreign.MaxRateError:
		d.out.MeasuredHz = foreign.RoundRate(measured)
		d.out.Warnf("the stamps give a rate of %.4g Hz, not the nominal %.4g Hz", measured, nominal)
	}
}

// likelyRate returns the nominal rate, which may be 0, unless the stamps plainly give another.
func likelyRate(stamps []float64, nominal float64) float64 {
	const leastStamps, window = 32, 2048
	if len(stamps) < leastStamps && nominal > 0 || len(stamps) < 2 {
		return nominal
	}
	steps := make([]float64, len(stamps)-1)
	for i := range steps {
		steps[i] = stamps[i+1] - stamps[i]
	}
	slices.Sort(steps)
	// However many samples are lost, some follow one another.
	period := steps[len(steps)/20]
	if nominal > 0 && math.Abs(period*nominal-1) <= foreign.MaxRateError && areCounted(stamps, nominal) {
		return nominal
	}
	if foreign.CheckShape(1, 1/period) != nil || !areCounted(stamps, 1/period) {
		period = foreign.TypicalPeriod(stamps, window)
	}
	if foreign.CheckShape(1, 1/period) != nil || math.Abs(period*nominal-1) <= wrongRate {
		return nominal
	}
	return 1 / period
}

func (d *dejitterer) finish() {
	d.endPart()
	d.settleRate()
	if d.gaps > 0 {
		d.out.Warnf("the signal has gaps (%d), in which about %d samples are missing", d.gaps, d.lost)
	}
	if d.stepsBack > 0 {
		d.out.Warnf("the stamps step back (%d times) with no clock offset to explain it: the samples are "+
			"joined there, so later markers may be up to %.3f s early", d.stepsBack, d.shift)
	}
}

// grid compares stamps with an even spacing.
type grid struct {
	stamps    []float64
	window    int     // samples in about a second
	period    float64 // typical
	tolerance float64 // the largest step that may be jitter
}

func newGrid(stamps []float64, rateHz float64) grid {
	g := grid{stamps: stamps, window: max(int(rateHz), 2), period: 1 / rateHz}
	if areCounted(stamps, rateHz) {
		g.tolerance = g.period / 2
		return g
	}
	g.setPeriod(foreign.StridePeriod(stamps, 4*g.window), rateHz)
	if g.tolerance > burstSeconds { // strides then begin and end anywhere within a burst
		g.setPeriod(foreign.TypicalPeriod(stamps, 4*g.window), rateHz)
	}
	return g
}

// setPeriod takes a period unless it is far from the rate's, and finds the tolerance that goes with it.
func (g *grid) setPeriod(period, rateHz float64) {
	if period*rateHz > 0.5 && period*rateHz < 2 {
		g.period = period
	}
	var spreads []float64
	for i := 0; i == 0 || i+g.window <= len(g.stamps); i += g.window {
		low, high := g.lateness(i, i+g.window)
		spreads = append(spreads, high-low)
	}
	g.tolerance = max(g.period/2, 1.5*stats.Median(spreads))
}

// areCounted reports whether the stamps advance by whole periods, as those from a device's counter
// do. They then show every lost sample, however many there are.
func areCounted(stamps []float64, rateHz float64) bool {
	odd := 0
	for i := 1; i < len(stamps); i++ {
		periods := (stamps[i] - stamps[i-1]) * rateHz
		if periods < 0.5 || math.Abs(periods-math.Round(periods)) > foreign.MaxRateError {
			odd++
		}
	}
	return odd <= len(stamps)/int(10*rateHz+100)
}

// lateness returns the least and the most by which stamps[from:to] lie after the even spacing.
func (g grid) lateness(from, to int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for i := from; i < min(to, len(g.stamps)); i++ {
		late := g.stamps[i] - float64(i)*g.period
		low, high = min(low, late), max(high, late)
	}
	return low, high
}

// breaksAt reports whether the run that began at first ends before sample i. A late delivery also
// makes a step, but then the stamps catch up.
func (g grid) breaksAt(first, i int) bool {
	step := g.stamps[i] - g.stamps[i-1] - g.period
	if math.Abs(step) <= g.tolerance {
		return false
	}
	before, _ := g.lateness(max(first, i-g.window), i)
	after, _ := g.lateness(i, i+g.window)
	return math.Copysign(1, step)*(after-before) > g.tolerance
}

// fit returns spans that join end to end and follow the first samples of a run of stamps with no gap.
// Clocks wander too much for one straight line, so it bends at knots.
func (g grid) fit(stamps []float64, samples int) []foreign.Span {
	// The more the stamps jitter, the more of them a knot needs.
	reach := int(max(minKnotSeconds, 200*g.tolerance) / g.period)
	count := max(1, samples/reach)
	knot := func(i int) float64 {
		from := max(0, min(i-reach, len(stamps)-2*reach))
		start, period := g.line(stamps[from:min(from+2*reach, len(stamps))])
		return start + float64(i-from)*period
	}
	spans, start := make([]foreign.Span, count), knot(0)
	for k := range spans {
		first, next := k*samples/count, (k+1)*samples/count
		period := max((knot(next)-start)/float64(next-first), g.period/2)
		spans[k] = foreign.Span{Samples: next - first, Start: start, Period: period}
		start += float64(next-first) * period
	}
	return spans
}

// line is the least-squares line through stamps. Too few to give a slope keep the typical period.
func (g grid) line(stamps []float64) (start, period float64) {
	n := float64(len(stamps))
	middle := (n - 1) / 2
	var mean, moment float64
	for i, stamp := range stamps {
		mean += (stamp - stamps[0]) / n
		moment += (stamp - stamps[0]) * (float64(i) - middle)
	}
	period = g.period
	if len(stamps) > g.window {
		period = moment / (n * (n*n - 1) / 12)
	}
	return stamps[0] + mean - middle*period, period
}
