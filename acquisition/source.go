package acquisition

import (
	"context"
	"time"
)

// Units with a meaning of their own.
const (
	// Microvolts is the unit of every channel that measures a voltage.
	Microvolts = "µV"
	// Counts is that of an auxiliary or digital input.
	Counts = "counts"
	// Photodiode marks the channel that sees the layout's patch, and Trigger the one that rises at each
	// onset of the code. A decoder aligns the signal with the screen by such a channel.
	Photodiode = "photodiode"
	Trigger    = "trigger"
)

// Channel describes one signal.
type Channel struct {
	Name string `json:"name"`
	Unit string `json:"unit"`
	// Type is what the source says that it measures, in the words of BIDS, such as ECG, TRIG or MISC.
	// With none, or with EEG, its name tells. A decoder learns only from the brain's channels.
	Type string `json:"type,omitempty"`
	// Bad is true if someone has marked it as unfit for use.
	Bad bool `json:"bad,omitempty"`
}

// Info describes a stream of samples.
type Info struct {
	Device   string
	RateHz   float64 // nominal; the samples' times give the true rate
	Channels []Channel
	// Simulated is true when no person is behind the signal.
	Simulated bool
	// Warnings are what the operator should know of the device's set-up, each with its remedy.
	Warnings []string
}

// Names returns the channels' names, in order.
func (i Info) Names() []string {
	names := make([]string, len(i.Channels))
	for c, channel := range i.Channels {
		names[c] = channel.Name
	}
	return names
}

// Block is a run of samples. Lost samples are never filled in: they leave a gap in Times.
type Block struct {
	// Times says when each sample was taken. It rises strictly, also from block to block.
	Times []time.Duration
	// Samples holds all channels of the first sample, then all of the second, and so on.
	Samples []float32
	// Lost counts the samples missing just before or inside this block.
	Lost int
	// Arrival is when the block reached the computer.
	Arrival time.Duration
}

// Sample returns the channels of the block's i-th sample.
func (b Block) Sample(i int) []float32 {
	channels := len(b.Samples) / len(b.Times)
	return b.Samples[i*channels : (i+1)*channels]
}

// Source is an amplifier that has been opened. One goroutine uses it.
type Source interface {
	Info() Info
	// Read waits for the next block, which has at least one sample and is the caller's to keep.
	// It returns io.EOF when a source with an end has reached it. After any other error, such as a
	// device that is unplugged or silent, the source can only be closed.
	Read(ctx context.Context) (Block, error)
	Close() error
}
