package align

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/acquisition"
)

const (
	lagStep = time.Millisecond
	// minAgreement is the least correlation between the patch's edges and the channel's changes.
	minAgreement = 0.8
	// maxBusyShare is how much of the range of delays a trigger channel may spend rising.
	maxBusyShare = 0.12
)

// measure correlates the marks with the channel's changes at each delay. Changes, and not levels,
// so that an offset or a high-pass does not matter; and a photodiode may have either polarity.
func (m *Meter) measure(marks []mark) Reading {
	reading := Reading{Time: marks[len(marks)-1].at}
	for i := range m.profile {
		m.profile[i] = 0
		for _, mark := range marks {
			m.profile[i] += mark.sign * m.trace.change(mark.at+lag(i))
		}
	}
	polarity := 1.0
	if m.Kind == acquisition.Photodiode && -floats.Min(m.profile) > floats.Max(m.profile) {
		polarity = -1
	}
	floats.Scale(polarity, m.profile)
	// A short code repeats within the range, and then the first peak is the true one.
	top := floats.Max(m.profile)
	peak := slices.IndexFunc(m.profile, func(v float64) bool { return v >= 0.9*top })
	if top <= 0 {
		return reading
	}
	for peak+1 < len(m.profile) && m.profile[peak+1] > m.profile[peak] {
		peak++
	}
	reading.Found = m.isClear(marks, peak)
	if reading.Found {
		reading.Delay, reading.Jitter = m.locate(marks, lag(peak), polarity)
	}
	return reading
}

func lag(i int) time.Duration { return MinDelay + time.Duration(i)*lagStep }

func (m *Meter) isClear(marks []mark, peak int) bool {
	if m.Kind == acquisition.Trigger {
		busy := floats.Count(func(v float64) bool { return v > 0.2*m.profile[peak] }, m.profile)
		return float64(busy) <= maxBusyShare*float64(len(m.profile))
	}
	var signs, changes float64
	for _, mark := range marks {
		change := m.trace.change(mark.at + lag(peak))
		signs, changes = signs+mark.sign*mark.sign, changes+change*change
	}
	return m.profile[peak] >= minAgreement*math.Sqrt(signs*changes)
}

// locate takes each edge's delay as the centre of the channel's change near the peak.
func (m *Meter) locate(marks []mark, peak time.Duration, polarity float64) (mean, sd time.Duration) {
	var count, sum, squares float64
	around := 2*m.trace.reach() + m.trace.period/2
	for _, mark := range marks {
		var mass, moment float64
		for offset := -around; offset <= around; offset += lagStep / 2 {
			weight := max(0, polarity*mark.sign*m.trace.change(mark.at+peak+offset))
			mass, moment = mass+weight, moment+weight*float64(offset)
		}
		if mass > 0 {
			count, sum, squares = count+1, sum+moment/mass, squares+moment*moment/(mass*mass)
		}
	}
	centre := sum / max(count, 1)
	return peak + time.Duration(centre),
		time.Duration(math.Sqrt(max(0, squares/max(count, 1)-centre*centre)))
}
