package participant

// Strength says how well the participant responds to flicker.
type Strength int

// The strengths. From the least to the most they are Weak, Fair, Typical, Good and Strong.
const (
	Typical Strength = iota
	Weak
	Strong
	Good
	Fair
	strengths
)

var strengthNames = [strengths]string{
	Weak: "weak", Fair: "fair", Typical: "typical", Good: "good", Strong: "strong",
}

// String returns the strength's option.
func (s Strength) String() string { return strengthNames[s] }

// responseMicrovolts is the size of the response to one step from black to white that fills the
// retina, at the best electrode of a rested, attentive participant. Each is tied to real people, as
// docs/simulation.md tells:
//
//	weak     60 % of 9 targets in 1.05 s
//	fair     87, 93 and 99 % of 4 in 1.05, 2.1 and 3.15 s, by the method of Kapeller et al. 2014
//	typical  47 and 70 % of 20 in 0.5 and 1.05 s
//	good     95 % of 32 in 1.05 s
//	strong   96 % of 4 in 0.25 s
//
// There is no real ECoG to tie weak and typical to, so there they equal fair and good.
var responseMicrovolts = [...][strengths]float64{
	EEG:  {Weak: 4.5, Fair: 6.4, Typical: 7.1, Good: 10, Strong: 22},
	ECoG: {Weak: 34, Fair: 34, Typical: 40, Good: 40, Strong: 90},
}

// p300Microvolts is the size of the P300 after a long pause, at the best electrode. It is tied to no
// recording, and has three sizes likewise.
var p300Microvolts = [...][strengths]float64{
	EEG:  {Weak: 6.4, Fair: 6.4, Typical: 10, Good: 10, Strong: 22},
	ECoG: {Weak: 40, Fair: 40, Typical: 60, Good: 60, Strong: 130},
}
