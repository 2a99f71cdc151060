package participant

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A pop of the electrode that responds most is a jump that decays.
const jumpMicrovolts, jumpSeconds = 300, 0.3

// leads applies what can happen between the head and the amplifier: the cap moves, an electrode pops,
// and the screen leaks in.
type leads struct {
	profile  Profile
	bestSite int
	swaps    [][2]int // the channels that trade places when the cap has moved

	pickup    pattern // µV for each white target; nil without pickup
	screen    *queue[light]
	luminance float64
}

// newLeads is given the response's pattern, and the channels with a sound contact. Only those trade
// places, since a poor contact belongs to its lead.
func newLeads(p Profile, response pattern, sound []int, screen *queue[light]) *leads {
	l := &leads{profile: p, bestSite: floats.MaxIdx(response), screen: screen}

	// Reversing their order by response spoils any spatial filter, and keeps all there is to learn.
	ranked := slices.SortedStableFunc(slices.Values(sound), func(a, b int) int {
		return cmp.Compare(response[a], response[b])
	})
	for i, c := range ranked[:len(ranked)/2] {
		l.swaps = append(l.swaps, [2]int{c, ranked[len(ranked)-1-i]})
	}

	if p.PickupMicrovolts > 0 {
		random := newRandom(pickupStream, 0, uint64(p.Person)) // the same in every session
		for range response {
			l.pickup = append(l.pickup, random.NormFloat64())
		}
		rms := floats.Norm(l.pickup, 2) / math.Sqrt(float64(len(l.pickup)))
		floats.Scale(p.PickupMicrovolts/rms, l.pickup)
	}
	return l
}

// apply turns the potentials at time t, in the order of a cap that is in place, into the channels'.
func (l *leads) apply(t float64, potentials []float64) {
	if l.hasMoved(t) {
		for _, s := range l.swaps {
			potentials[s[0]], potentials[s[1]] = potentials[s[1]], potentials[s[0]]
		}
	}
	if l.profile.Pops > 0 {
		potentials[l.best(t)] += l.pop(t)
	}
	if l.pickup == nil {
		return
	}
	for next, ok := l.screen.pop(t); ok; next, ok = l.screen.pop(t) {
		l.luminance = next.luminance
	}
	if l.profile.During.Pickup.covers(t) {
		floats.AddScaled(potentials, l.luminance, l.pickup)
	}
}

func (l *leads) hasMoved(t float64) bool {
	return l.profile.CapMoved && l.profile.During.CapMoved.covers(t)
}

// best returns the channel that responds most at time t.
func (l *leads) best(t float64) int {
	if l.hasMoved(t) {
		for _, s := range l.swaps {
			if i := slices.Index(s[:], l.bestSite); i >= 0 {
				return s[1-i]
			}
		}
	}
	return l.bestSite
}

// pop returns what is left of the latest pop. The first comes as the span begins.
func (l *leads) pop(t float64) float64 {
	span, now := l.profile.During.Pops, duration(t)
	if now < span.From {
		return 0
	}
	latest := now
	if span.isOver(t) {
		latest = span.Until - 1
	}
	latest -= (latest - span.From) % l.profile.Pops
	return jumpMicrovolts * math.Exp((latest-now).Seconds()/jumpSeconds)
}
