package ssvep

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stopping"
)

// rhythmGuard gives the phase-locked evidence for commands. A rhythm of the brain's own, such as alpha,
// can match a target's response for a moment, but then wanders in phase and size. So, as for a
// [lineTracker], a target gains only so many nats a second, and fewer the more there is along its
// response that no hypothesis explains.
type rhythmGuard struct {
	lines  []guardedLine
	leader int // the target that best explains the last moment
}

// guardedLine holds one target's running means, of products that are weighted by the noise's level.
type guardedLine struct {
	mostNats float64
	// These are over the last moment: m·z, |m|², and m·(z less the leader's response).
	match, energy, residual float64
	// These are over a second or two: |m|², and the squared residual against what noise gives.
	usualEnergy, excess float64
	samples             float64 // in usualEnergy
}

func newRhythmGuard(frequencies []float64) *rhythmGuard {
	return &rhythmGuard{lines: linalg.Map(frequencies, func(hz float64) guardedLine {
		return guardedLine{mostNats: mostNatsAt(hz), excess: 1}
	})}
}

func (g *rhythmGuard) start() {
	for k := range g.lines {
		l := &g.lines[k]
		l.match, l.energy, l.residual = 0, 0, 0
	}
}

// gain is the size of the response in the last moment, against the predicted one.
func (l *guardedLine) gain() float64 { return max(0, l.match/max(l.energy, 1e-30)) }

// step writes each target's evidence in a sample, for a response of [stopping.TestedGain].
func (g *rhythmGuard) step(to, z []float64, predicted [][]float64, weight float64) {
	const moment, memory = residualTicks * tickSamples, excessTicks * tickSamples
	const rateHz, tested = ticksASecond * tickSamples, stopping.TestedGain
	leading, leadingGain, most := predicted[g.leader], min(g.lines[g.leader].gain(), largestGain), 0.0
	for k, m := range predicted {
		l := &g.lines[k]
		match, energy := weight*floats.Dot(m, z), weight*floats.Dot(m, m)
		l.match += (match - l.match) / moment
		l.energy += (energy - l.energy) / moment
		l.residual += (match - leadingGain*weight*floats.Dot(m, leading) - l.residual) / moment
		l.samples = min(l.samples+1, memory)
		l.usualEnergy += (energy - l.usualEnergy) / l.samples
		power := l.residual * l.residual * (2*moment - 1) / max(l.usualEnergy, 1e-30)
		l.excess += (min(power, mostExcess) - l.excess) / memory
		if explained := l.match * l.gain(); explained > most {
			g.leader, most = k, explained
		}
		belief := math.Pow(max(1, l.excess/excessSlack), -2)
		ratio := (tested*match - tested*tested*energy/2) / max(1, l.gain()/largestGain)
		expected, allowance := l.usualEnergy/2*rateHz, leastAllowance+(1-belief)*incoherenceNats
		to[k] = belief*ratio/max(1, l.excess, expected/l.mostNats) - allowance/rateHz
	}
}
