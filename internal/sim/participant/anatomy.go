package participant

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// pattern says how strongly each channel picks up a source.
type pattern []float64

// anatomy is everything that stays the same from one session of a person to the next. Noise levels
// are densities in µV/√Hz, those of 1/f noise at 10 Hz; other levels are in µV.
type anatomy struct {
	rateHz float64
	names  []string

	responses [areas]response
	visual    [areas]pattern // relative to the first area at its best channel
	p300      pattern

	// Slow activity is widespread and fast activity local, so the exponents of 1/f noise differ.
	sharedExponent, ownExponent float64

	visualNoise float64   // ongoing activity of the visual areas, which no spatial filter removes
	shared      []pattern // other ongoing activity
	own         pattern   // 1/f noise that a channel shares with no other
	white       pattern

	alphaHz float64
	alpha   [2]pattern

	mains, blink, muscle, seizure pattern

	noisy []int // channels with a poor contact
	dead  []int // channels with a broken lead
}

func newAnatomy(electrodes Electrodes, person int) *anatomy {
	random := newRandom(anatomyStream, 0, uint64(person))
	a := &anatomy{responses: newResponses(random), alphaHz: between(random, 9.2, 11)}
	p300Place := newRandom(p300PlaceStream, 0, uint64(person))
	if electrodes == ECoG {
		a.implant(random, p300Place)
	} else {
		a.wearCap(random, p300Place)
	}
	for _, c := range a.noisy {
		a.own[c] *= between(random, 22, 32)
		a.white[c] *= 10
		a.mains[c] *= 25
	}
	return a
}

// sound returns the channels that are neither noisy nor dead.
func (a *anatomy) sound() (channels []int) {
	for c := range a.names {
		if !slices.Contains(a.noisy, c) && !slices.Contains(a.dead, c) {
			channels = append(channels, c)
		}
	}
	return channels
}

// wearCap places eight electrodes on the scalp, against an ear. Places are in cm from Oz, to the
// right and towards the forehead.
func (a *anatomy) wearCap(random, p300Place *rand.Rand) {
	a.rateHz = 250
	a.names = []string{"Fz", "Pz", "PO7", "POz", "PO8", "O1", "Oz", "O2"}
	scalp := places{{0, 21}, {0, 7}, {-5.5, 1.5}, {0, 3.5}, {5.5, 1.5}, {-2.8, 0.3}, {0, 0}, {2.8, 0.3}}
	near := func(x, y float64) place {
		return place{x + between(random, -0.8, 0.8), y + between(random, -0.8, 0.8)}
	}

	side := sign(random)
	a.visual = [areas]pattern{
		striate:      scalp.around(near(0, 0.5), 3.2, 1),
		extrastriate: scalp.around(near(3.5*side, 1), 3.5, 0.5),
		parietal:     scalp.around(near(0, 5), 6, 0.7),
	}
	a.p300 = scalp.around(place{between(p300Place, -1, 1), between(p300Place, 9, 11)}, 7, 1)

	a.sharedExponent, a.ownExponent, a.visualNoise = 1.3, 1, 0.55
	a.shared = []pattern{scalp.uneven(random, 0.6, 0.05)} // the reference
	for _, p := range (places{{0, 19}, {0, 10}, {-6, 5}, {6, 5}, {-4, -1}, {4, -1}}) {
		a.shared = append(a.shared, scalp.around(near(p.x, p.y), 5, 0.6))
	}
	a.own, a.white = scalp.uneven(random, 0.22, 0.1), scalp.uneven(random, 0.2, 0.1)
	a.alpha = [2]pattern{scalp.around(near(-2.5, 4), 6, 3), scalp.around(near(2.5, 3), 6, 3)}

	a.mains = scalp.uneven(random, 4, 0.5)
	a.blink = scalp.around(place{0, 28}, 13, 70)
	a.muscle = pattern{0.6, 0.5, 1, 0.6, 1, 0.9, 0.8, 0.9}
	floats.Scale(7, a.muscle)
	a.seizure = scalp.around(near(3*side, 12), 10, 250)
	a.noisy = []int{[]int{1, 2, 4}[random.IntN(3)]} // never over the striate area
}

// implant places 98 electrodes on the cortex, 1 cm apart in rows of 14. As in Kapeller et al.
// 2014, two neighbours carry most of the response and a distant electrode a little.
func (a *anatomy) implant(random, p300Place *rand.Rand) {
	const columns, rows, noisy = 14, 7, 6
	a.rateHz = 256
	var grid places
	for c := range columns * rows {
		a.names = append(a.names, fmt.Sprintf("E%02d", c+1))
		grid = append(grid, place{float64(c % columns), float64(c / columns)})
	}

	best := columns*(rows-1) + 1 + random.IntN(columns-3)
	distant := random.IntN(3 * columns)
	a.visual = [areas]pattern{
		striate:      grid.around(place{grid[best].x + 0.2, grid[best].y + 0.2}, 0.6, 1),
		extrastriate: grid.around(grid[best+1], 0.6, 0.5),
		parietal:     grid.around(grid[distant], 0.6, 0.5),
	}
	a.p300 = grid.around(place{between(p300Place, 3, 10), between(p300Place, 1.5, 3)}, 1.2, 1)

	a.sharedExponent, a.ownExponent, a.visualNoise = 1.9, 0.7, 2
	a.shared = []pattern{grid.uneven(random, 2, 0.02)} // the reference
	for c := range 15 {
		centre := place{3*float64(c%5) + between(random, 0, 1.5), 2.5*float64(c/5) + between(random, 0, 1)}
		a.shared = append(a.shared, grid.around(centre, 1.6, 3.5))
	}
	a.own, a.white = grid.uneven(random, 2.6, 0.25), grid.uneven(random, 0.15, 0.1)
	a.own[best], a.own[best+1] = 2.6, 2.6 // people are to be of one strength
	a.alpha = [2]pattern{grid.around(place{3, 5}, 3, 12), grid.around(place{10, 5}, 3, 12)}

	a.mains = grid.uneven(random, 6, 0.5)
	a.blink = grid.around(place{0, -2}, 2, 25)
	a.muscle = grid.uneven(random, 2, 0.3)
	a.seizure = grid.around(place{between(random, 3, 10), between(random, 2, 4)}, 4, 900)

	bad := slices.DeleteFunc(random.Perm(len(grid)), func(c int) bool {
		return a.visual[striate][c]+a.visual[extrastriate][c]+a.visual[parietal][c] > 0.05
	})
	a.noisy, a.dead = bad[:noisy], bad[noisy:noisy+1]
}

type place struct{ x, y float64 }

type places []place

// around returns the pattern of a source that spreads as a bell and reaches peak at its best
// channel.
func (ps places) around(centre place, spreadCm, peak float64) pattern {
	weights := make(pattern, len(ps))
	for c, p := range ps {
		weights[c] = bell(math.Hypot(p.x-centre.x, p.y-centre.y) / spreadCm)
	}
	floats.Scale(peak/floats.Max(weights), weights)
	return weights
}

// uneven returns a pattern that is about level everywhere.
func (ps places) uneven(random *rand.Rand, level, spread float64) pattern {
	weights := make(pattern, len(ps))
	for c := range weights {
		weights[c] = level * (1 + between(random, -spread, spread))
	}
	return weights
}

func bell(x float64) float64 { return math.Exp(-x * x / 2) }
