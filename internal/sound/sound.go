// Package sound makes Fovea's own sounds, and plays them and speech on this computer.
package sound

import (
	"context"
	"encoding/binary"
	"math"
)

// Sound is one of Fovea's.
type Sound int

// The sounds.
const (
	Choice  Sound = iota // soft and short
	Call                 // one round of the alarm
	Silence              // shows whether this computer can play, and disturbs nobody
)

// Every sound is mono, with 16 bits a sample.
const rateHz, sampleBytes = 44100, 2

const remedy = "check that a loudspeaker is connected, and chosen in the system's sound settings"

// Play returns when a sound has been played, at a volume up to 1, or as soon as the context ends. It
// cannot tell that a loudspeaker is muted.
func Play(ctx context.Context, s Sound, volume float64) error {
	return clip{rateHz, s.pcm(volume)}.play(ctx)
}

// note is a tone that rises in a few milliseconds, so that it does not click, and falls likewise.
type note struct {
	start, length float64 // seconds
	hz            float64
	harmonics     []float64 // the amplitudes, from the fundamental's. Their sum is at most 1.
	decay         float64   // 1/s
}

func (s Sound) score() (notes []note, seconds float64) {
	switch s {
	case Choice:
		return []note{{0, 0.16, 660, []float64{0.2, 0.04}, 25}}, 0.18
	case Call:
		// Three rising notes and two more, twice over. The low fundamentals reach old ears and pass through
		// doors, and the harmonics suit a small loudspeaker.
		for _, bar := range []float64{0, 1.3} {
			for _, n := range [][2]float64{{0, 523}, {0.2, 659}, {0.4, 784}, {0.72, 1047}, {0.92, 784}} {
				notes = append(notes, note{bar + n[0], 0.16, n[1], []float64{0.55, 0.1, 0.25, 0, 0.1}, 0})
			}
		}
		return notes, 3
	default:
		return nil, 0.05
	}
}

// pcm returns the samples, low byte first.
func (s Sound) pcm(volume float64) []byte {
	const edgeSeconds = 0.008
	notes, seconds := s.score()
	data := make([]byte, sampleBytes*int(seconds*rateHz))
	for _, n := range notes {
		for i := range int(n.length * rateHz) {
			t, value := float64(i)/rateHz, 0.0
			for k, amplitude := range n.harmonics {
				value += amplitude * math.Sin(2*math.Pi*float64(k+1)*n.hz*t)
			}
			value *= min(1, t/edgeSeconds, (n.length-t)/edgeSeconds) * math.Exp(-n.decay*t)
			sample := int16(value * max(0, min(volume, 1)) * math.MaxInt16)
			binary.LittleEndian.PutUint16(data[sampleBytes*(int(n.start*rateHz)+i):], uint16(sample))
		}
	}
	return data
}

// WAV returns a sound as a file.
func (s Sound) WAV(volume float64) []byte { return clip{rateHz, s.pcm(volume)}.wav() }
