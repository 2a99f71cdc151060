package participant

// responseMicrovolts is the size of the response to one step from black to white that fills the
// retina, at the best electrode of a rested, attentive participant.
//
// The weak figures are tied to Kapeller et al. 2014, whose method scores 87, 93 and 99 % on four
// targets with buffers of 1.05, 2.1 and 3.15 s. The typical ones are tied to real EEG on which a
// good decoder gets 90 % of 32 targets in 1.05 s, and the strong ones to real EEG on which it gets
// 97 % of four targets in 0.25 s.
var responseMicrovolts = [...][3]float64{
	EEG:  {Typical: 10, Weak: 6.4, Strong: 22},
	ECoG: {Typical: 40, Weak: 34, Strong: 90},
}

// p300Microvolts is the size of the P300 after a long pause, at the best electrode.
var p300Microvolts = [...][3]float64{
	EEG:  {Typical: 10, Weak: 6.4, Strong: 22},
	ECoG: {Typical: 60, Weak: 40, Strong: 130},
}
