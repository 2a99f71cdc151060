package participant

import (
	"errors"
	"fmt"
	"iter"
	"math"

	"fovea/acquisition"
	"fovea/internal/montage"
)

const (
	maxBackgroundBytes    = 256 << 20
	maxBackgroundChannels = 1024
	minBackgroundHz       = 100
	minBackgroundSeconds  = 5

	// fadeSeconds is how long the end of the recording takes to fade into its start.
	fadeSeconds = 0.5
	// pageSamples lets the samples grow without being copied, which would double their memory.
	pageSamples = 1024
)

// Background is a real recording made ready to be a participant's noise. It never changes, so
// participants may share one.
type Background struct {
	rateHz   float64
	names    []string
	warnings []string

	pages        [][]float32
	length, fade int // in samples
	noise        *noiseField
}

// LoadBackground reads the voltage channels of a recording of at least 5 s and 100 Hz. It holds at
// most 256 MiB of samples: of a longer recording it takes the start, and the participant warns.
func LoadBackground(
	info acquisition.Info, blocks iter.Seq2[acquisition.Block, error],
) (*Background, error) {
	return loadBackground(info, blocks, maxBackgroundBytes)
}

func loadBackground(
	info acquisition.Info, blocks iter.Seq2[acquisition.Block, error], maxBytes int,
) (*Background, error) {
	b := &Background{rateHz: info.RateHz, fade: int(fadeSeconds * info.RateHz)}
	var tracks []track
	for c, channel := range info.Channels {
		// The recording's own photodiode would tell of another screen.
		if channel.Unit == acquisition.Microvolts && montage.KindOf(channel).IsBiopotential() {
			b.names, tracks = append(b.names, channel.Name), append(tracks, track{column: c})
		}
	}
	switch {
	case !(info.RateHz >= minBackgroundHz):
		return nil, fmt.Errorf("a background at %g Hz is too slow for the response: "+
			"use a recording of %d Hz or more", info.RateHz, minBackgroundHz)
	case len(tracks) == 0:
		return nil, errors.New("the background has no voltage channel: use a recording of EEG or ECoG")
	case len(tracks) > maxBackgroundChannels:
		return nil, fmt.Errorf("the background has %d voltage channels, over the limit of %d: "+
			"export fewer", len(tracks), maxBackgroundChannels)
	}
	isWhole, err := b.read(blocks, tracks, maxBytes/4/len(tracks))
	if err != nil {
		return nil, fmt.Errorf("reading the background: %w", err)
	}
	seconds := float64(b.length) / b.rateHz
	switch {
	case seconds < minBackgroundSeconds && isWhole:
		return nil, fmt.Errorf("the background lasts %.3g s: use a recording of %d s or more",
			seconds, minBackgroundSeconds)
	case seconds < minBackgroundSeconds:
		return nil, fmt.Errorf("only %.3g s of the background fit the limit of %d MiB: "+
			"export fewer channels or a lower rate", seconds, maxBytes>>20)
	case !isWhole:
		b.warnings = []string{fmt.Sprintf("only the background's first %.0f s fit the limit of %d MiB: "+
			"to use a later part, cut it out first", seconds, maxBytes>>20)}
	}
	b.closeLoop()
	if b.noise, err = measureNoise(b); err != nil {
		return nil, err
	}
	return b, nil
}

// track copies one channel. After a gap or an invalid value it goes on from the level it had.
type track struct {
	column       int
	last, offset float64
	isBroken     bool
}

func (t *track) next(sample []float32, afterGap bool) float32 {
	switch value := float64(sample[t.column]); {
	case math.IsNaN(value) || math.IsInf(value, 0):
		t.isBroken = true
	case t.isBroken || afterGap:
		t.offset, t.isBroken = t.last-value, false
	default:
		t.last = value + t.offset
	}
	return float32(t.last)
}

func (b *Background) read(
	blocks iter.Seq2[acquisition.Block, error], tracks []track, maxSamples int,
) (isWhole bool, err error) {
	var previous float64
	for block, err := range blocks {
		if err != nil {
			return false, err
		}
		for i, at := range block.Times {
			if b.length == maxSamples {
				return false, nil
			}
			if b.length%pageSamples == 0 {
				b.pages = append(b.pages, make([]float32, pageSamples*len(tracks)))
			}
			afterGap := b.length > 0 && (at.Seconds()-previous)*b.rateHz > 1.5
			in, out := block.Sample(i), b.row(b.length)
			for c := range tracks {
				out[c] = tracks[c].next(in, afterGap)
			}
			previous = at.Seconds()
			b.length++
		}
	}
	return true, nil
}

func (b *Background) row(n int) []float32 {
	return b.pages[n/pageSamples][n%pageSamples*len(b.names):][:len(b.names)]
}

// closeLoop fades the end into the start. It first takes out the drift between them, which would
// otherwise be undone within the fade, as a large slow wave.
func (b *Background) closeLoop() {
	loop := b.length - b.fade
	slopes := make([]float64, len(b.names))
	for n := range b.fade {
		for c, head := range b.row(n) {
			slopes[c] += float64(b.row(loop + n)[c]-head) / float64(b.fade) / float64(loop)
		}
	}
	for n := range b.length {
		row := b.row(n)
		for c, slope := range slopes {
			row[c] -= float32(slope * float64(n))
		}
	}
	for n := range b.fade {
		share, tail := float32(hann(n, 2*b.fade)), b.row(loop+n)
		for c, head := range b.row(n) {
			tail[c] += share * (head - tail[c])
		}
	}
}

// at returns sample n of the endless loop.
func (b *Background) at(n int) []float32 {
	if n >= b.length {
		n = b.fade + (n-b.length)%(b.length-b.fade)
	}
	return b.row(n)
}

// hann rises from 0 to 1 at half the size, and falls back.
func hann(n, size int) float64 { return (1 - math.Cos(2*math.Pi*float64(n)/float64(size))) / 2 }

// recordedBody is a body whose noise is a recording.
type recordedBody struct {
	background     *Background
	cortex         *cortex
	leads          *leads
	visual         [areas]pattern
	p300           pattern
	period         float64
	first, samples int
	sum            []float64
}

func newRecordedBody(
	p Profile, period float64, steps *queue[step], screen *queue[light],
) *recordedBody {
	p.Electrodes = EEG // the patterns are scaled to its response
	b := &recordedBody{
		background: p.Background, cortex: newCortex(newAnatomy(EEG, p.Person), p, period, steps),
		visual: p.Background.noise.patterns(p.Background.names, p.Person),
		p300:   p.Background.noise.p300Pattern(p.Background.names, p.Person),
		period: period, sum: make([]float64, len(p.Background.names)),
	}
	b.leads = newLeads(p, b.visual[striate], p.Background.noise.sound, screen)
	if p.Seed != 0 {
		b.first = p.random(backgroundStream).IntN(p.Background.length)
	}
	return b
}

func (b *recordedBody) sample(out []float32, state State) {
	sight := 1.0
	if state == EyesClosed || state == Seizure {
		sight = 0
	}
	evoked, late := b.cortex.sample(b.samples, sight)
	for c, value := range b.background.at(b.first + b.samples) {
		b.sum[c] = float64(value) + b.p300[c]*late
		for area, p := range b.visual {
			b.sum[c] += p[c] * evoked[area]
		}
	}
	b.leads.apply(float64(b.samples)*b.period, b.sum)
	for c, value := range b.sum {
		out[c] = float32(value)
	}
	b.samples++
}
