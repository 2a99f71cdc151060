package participant

import "time"

// Electrodes says where the signal is picked up.
type Electrodes int

// The kinds of electrodes.
const (
	EEG  Electrodes = iota // 8 channels on the scalp, at 250 Hz
	ECoG                   // 98 channels on the cortex, at 256 Hz
)

// Profile chooses a participant. The zero value is a typical one with EEG.
type Profile struct {
	Electrodes Electrodes
	Strength   Strength
	// Person picks the anatomy: the response's shape, latency and place, and the bad channels.
	Person int
	// Seed picks only the noise, so a model trained with one seed serves any other.
	Seed uint64
	// Burst is how long the amplifier saves samples up. With 0 it sends them every 16 to 28 ms.
	Burst time.Duration
	// Loss is the share of packets that never arrive.
	Loss float64
	// ScreenDelay is how long after a frame is said to be shown its light comes.
	ScreenDelay time.Duration
	// Slip is how often that delay grows by a 60 Hz frame. After three slips it falls back.
	Slip time.Duration
	// Drift is how much later the response comes after each hour.
	Drift time.Duration
	// Dies is when the lead of the channel that responds most breaks. With 0 it never does.
	Dies time.Duration
	// Gain multiplies every voltage, offsets too. With 0 it is 1.
	Gain float64
	// Pops is how often the electrode that responds most pops. With 0 it never does.
	Pops time.Duration
	// PickupMicrovolts is how much of each white target leaks into the leads, as an RMS over them. It
	// is fed by [Participant.Leak].
	PickupMicrovolts float64
	// Blind takes away every response to light.
	Blind bool
	// CapMoved makes the channels trade places on the head, the most responsive with the least.
	CapMoved bool
	// During confines each of those changes to a part of the session.
	During struct{ ScreenDelay, Gain, Pops, Pickup, Blind, CapMoved Span }
	// Photodiode adds a last channel, fed by [Participant.Illuminate], and 20 ms to the delay.
	Photodiode bool
	// MainsHz is 50 or 60. With 0 it is 50.
	MainsHz int
	// BackgroundPath names a recording to use as the noise. Nothing here opens it: the caller does,
	// and sets Background with [LoadBackground].
	BackgroundPath string
	// Background takes the place of the synthetic noise and artefacts, and so of Electrodes and
	// MainsHz. With Seed 0 it plays from its start, and otherwise from a place that Seed picks.
	Background *Background
}
