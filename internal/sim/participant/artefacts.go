package participant

import (
	"math"
	"math/rand/v2"
)

const (
	chewHz = 1.4
	// stateSeconds is how quickly the signs of a state come and go.
	stateSeconds = 0.15
)

// episodes is something that happens now and then, for a while.
type episodes struct {
	meanPause, shortest, longest float64 // seconds
	start, length, size          float64
}

// at returns 0 between episodes, and within one a smooth hump that rises to about 1.
func (e *episodes) at(t float64, random *rand.Rand) float64 {
	if t >= e.start+e.length {
		e.start = t + e.meanPause*(0.2+0.8*random.ExpFloat64())
		e.length, e.size = between(random, e.shortest, e.longest), between(random, 0.7, 1.3)
	}
	if t <= e.start {
		return 0
	}
	// The root makes it rise faster than it falls.
	hump := math.Sin(math.Pi * math.Sqrt((t-e.start)/e.length))
	return e.size * hump * hump
}

// disturbance holds, for one sample, the level of everything but the ongoing brain activity.
type disturbance struct {
	sight   float64 // the share of the light that has an effect
	alpha   float64 // a factor
	muscle  float64 // the size of the muscles' noise
	jaw     float64 // the slow potential of chewing
	blink   float64
	seizure float64
	mains   float64
}

// artefacts follows what the eyelids, the muscles, the mains and a seizure do.
type artefacts struct {
	random          *rand.Rand
	period, mainsHz float64

	blinks, tension          episodes
	closed, chewing, seizing float64 // how far each state has set in
	seizureSeconds           float64
	seizureTurns, mainsTurns float64
	mainsDrift, seizureDrift wander
}

func newArtefacts(random *rand.Rand, period, mainsHz float64) *artefacts {
	return &artefacts{
		random: random, period: period, mainsHz: mainsHz,
		blinks:       episodes{meanPause: 6, shortest: 0.25, longest: 0.4},
		tension:      episodes{meanPause: 20, shortest: 0.3, longest: 1.2},
		mainsTurns:   random.Float64(),
		mainsDrift:   newWander(30, period, random),
		seizureDrift: newWander(0.5, period, random),
	}
}

func (a *artefacts) at(t float64, state State) disturbance {
	a.settle(&a.closed, state == EyesClosed)
	a.settle(&a.chewing, state == Chewing)
	a.settle(&a.seizing, state == Seizure)

	blink := a.blinks.at(t, a.random) * (1 - a.closed)
	d := disturbance{
		sight: max(1-blink, 0),
		alpha: 1 + 4*a.closed,
		blink: blink, muscle: a.tension.at(t, a.random),
		mains: a.mains(), seizure: a.seizure(state),
	}
	if state == EyesClosed || state == Seizure {
		d.sight = 0
	}
	if a.chewing > 0 {
		d.jaw = a.chewing * math.Sin(2*math.Pi*chewHz*t)
		d.muscle += 12 * max(d.jaw, 0)
	}
	return d
}

func (a *artefacts) settle(level *float64, on bool) {
	change := a.period / stateSeconds
	if !on {
		change = -change
	}
	*level = min(max(*level+change, 0), 1)
}

// mains wanders by some hundredths of a hertz, as the grid does, and has a harmonic.
func (a *artefacts) mains() float64 {
	a.mainsTurns += (a.mainsHz + 0.02*a.mainsDrift.next(a.random)) * a.period
	a.mainsTurns -= math.Floor(a.mainsTurns)
	sin, cos := math.Sincos(2 * math.Pi * a.mainsTurns)
	return sin + 0.2*sin*cos
}

// seizure is a train of spikes and waves that slows from 7 to 3 Hz.
func (a *artefacts) seizure(state State) float64 {
	drift := a.seizureDrift.next(a.random)
	if state != Seizure && a.seizing == 0 {
		a.seizureSeconds = 0
		return 0
	}
	a.seizureSeconds += a.period
	a.seizureTurns += (3 + 4*math.Exp(-a.seizureSeconds/8)) * (1 + 0.08*drift) * a.period
	a.seizureTurns -= math.Floor(a.seizureTurns)
	spike, slowWave := bell((a.seizureTurns-0.15)/0.04), bell((a.seizureTurns-0.6)/0.14)
	return a.seizing * (0.33 - 1.2*spike - 0.6*slowWave) // 0.33 takes out the mean
}
