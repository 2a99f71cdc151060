package ssvep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/ring"
)

// prewhitener takes out what the signal's past predicts, and evens out the level of what is left, so
// that a burst counts for little.
type prewhitener struct {
	taps, sizes []float64
	white       *mat.Dense // a filter in each row
	usual       float64
	level       float64
	past        ring.History
	values      []float64
}

func newPrewhitener(m *model, sizes []float64) *prewhitener {
	return &prewhitener{
		taps: m.Taps, sizes: sizes, usual: m.UsualLevel, level: 1,
		past: ring.NewHistory(len(m.Taps), len(sizes)), values: make([]float64, len(sizes)),
	}
}

func (v *prewhitener) predict(sample []float64) {
	v.past.Push(floats.DivTo(v.values, sample, v.sizes)...)
	clear(v.values)
	for lag, tap := range v.taps {
		floats.AddScaled(v.values, tap, v.past.Values()[lag*len(v.values):][:len(v.values)])
	}
}

func (v *prewhitener) power() (power float64) {
	rows, _ := v.white.Dims()
	for i := range rows {
		z := floats.Dot(v.white.RawRowView(i), v.values)
		power += z * z / float64(rows)
	}
	return power
}

func (v *prewhitener) even() (trusted bool) {
	// The cap keeps one huge artefact from blinding the decoder for many seconds.
	const most, pop = 100, 4
	power := v.power() / v.usual
	v.level += (min(power, most) - v.level) / levelSamples
	floats.Scale(1/math.Sqrt(max(lowestLevel, v.level, power/pop)), v.values)
	return v.level <= highestLevel
}

// lineTick is one tick of one harmonic, in each of its directions.
type lineTick [lineDirections]float64

// add takes a sample at a time in seconds.
func (t *lineTick) add(f *lineFilter, values []float64, at float64) {
	sin, cos := math.Sincos(2 * math.Pi * f.hz * at)
	for d, weights := range f.weights {
		if n := len(values); f.powers[d] > 0 {
			sum := cos*floats.Dot(weights[:n], values) + sin*floats.Dot(weights[n:], values)
			t[d] += sum * math.Sqrt(2.0/tickSamples)
		}
	}
}

// lineTracker is a Kalman filter for a response of unknown, slowly drifting size and phase. Its
// innovations give the likelihood ratio against no response (Schweppe 1965).
type lineTracker struct {
	prior, mean, variance [lineDirections]float64
	// residual is what the tracker could not follow within about 1 Hz, and excess its power against noise's.
	residual [lineDirections]float64
	excess   float64
}

func (t *lineTracker) start(f *lineFilter) {
	*t = lineTracker{excess: t.excess}
	for d, power := range f.powers {
		t.prior[d] = min(power, mostPower) / ticksASecond
	}
	t.variance = t.prior
}

func (t *lineTracker) step(tick *lineTick) (ratio float64) {
	const kept = 1 - 1/(coherenceSeconds*ticksASecond)
	for d, y := range tick {
		if t.prior[d] == 0 {
			continue
		}
		miss, spread := y-t.mean[d], 1+t.variance[d]
		ratio += (y*y - miss*miss/spread - math.Log(spread)) / 2
		t.mean[d] = kept * (t.mean[d] + miss*t.variance[d]/spread)
		t.variance[d] = kept*kept*t.variance[d]/spread + (1-kept*kept)*t.prior[d]
	}
	return ratio
}

// stepRobustly is step for commands. A rhythm of the brain's own wanders in phase and size where a
// response does not, so a line counts for less the more of it the tracker fails to follow.
func (t *lineTracker) stepRobustly(tick *lineTick, hz float64) float64 {
	total := floats.Sum(t.prior[:])
	if total == 0 {
		return 0
	}
	limit := float64(mostNats)
	if hz >= alphaLowHz && hz <= alphaHighHz {
		limit = mostAlphaNats
	}
	power := 0.0
	for d, y := range tick {
		t.residual[d] += (y - t.mean[d] - t.residual[d]) / residualTicks
		power += t.residual[d] * t.residual[d] * (2*residualTicks - 1) * t.prior[d] / total
	}
	t.excess += (min(power, mostExcess) - t.excess) / excessTicks
	belief := math.Pow(max(1, t.excess/excessSlack), -2)
	ratio := t.step(tick)
	expected := floats.Dot(t.mean[:], t.mean[:]) / 2 * ticksASecond
	return belief*ratio/max(1, expected/limit) - (1-belief)*incoherenceNats/ticksASecond
}

// lineBank scores some frequencies, whose harmonics it holds side by side.
type lineBank struct {
	filters  []lineFilter
	owners   []int // each line's place in ratios
	trackers []lineTracker
	ratios   []float64
}

func newLineBank(filters [][]lineFilter) *lineBank {
	b := &lineBank{filters: slices.Concat(filters...), ratios: make([]float64, len(filters))}
	for k, lines := range filters {
		for range lines {
			b.owners, b.trackers = append(b.owners, k), append(b.trackers, lineTracker{excess: 1})
		}
	}
	b.start()
	return b
}

func (b *lineBank) start() {
	for i := range b.trackers {
		b.trackers[i].start(&b.filters[i])
	}
}

func (b *lineBank) add(ticks []lineTick, values []float64, at float64) {
	for i := range ticks {
		ticks[i].add(&b.filters[i], values, at)
	}
}

// step returns each frequency's evidence in a tick. The slice holds until the next call.
func (b *lineBank) step(ticks []lineTick, isRobust bool) []float64 {
	clear(b.ratios)
	for i, k := range b.owners {
		if isRobust {
			b.ratios[k] += b.trackers[i].stepRobustly(&ticks[i], b.filters[i].hz)
		} else {
			b.ratios[k] += b.trackers[i].step(&ticks[i])
		}
	}
	return b.ratios
}
