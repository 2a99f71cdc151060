package sound

import (
	"context"
	"encoding/binary"
	"errors"
	"slices"
	"time"
)

// clip is mono, with 16 bits a sample and the low byte first.
type clip struct {
	rateHz uint32
	pcm    []byte
}

// patience is how long a player may take before it counts as stuck. It allows for a loudspeaker that
// must wake first.
func (c clip) patience() time.Duration {
	return time.Duration(len(c.pcm)/sampleBytes)*time.Second/time.Duration(c.rateHz) + 4*time.Second
}

func (c clip) play(ctx context.Context) error {
	err := play(ctx, c)
	if err != nil && ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// format is both a WAV file's chunk "fmt " and the start of Windows' WAVEFORMATEX.
type format struct {
	Tag, Channels        uint16
	RateHz, BytesASecond uint32
	BlockBytes, Bits     uint16
}

func (c clip) format() format {
	return format{1, 1, c.rateHz, c.rateHz * sampleBytes, sampleBytes, 8 * sampleBytes}
}

func (c clip) wav() []byte {
	chunk := func(name string, parts ...[]byte) []byte {
		body := slices.Concat(parts...)
		return append(binary.LittleEndian.AppendUint32([]byte(name), uint32(len(body))), body...)
	}
	header, _ := binary.Append(nil, binary.LittleEndian, c.format()) // whole numbers always encode
	return chunk("RIFF", []byte("WAVE"), chunk("fmt ", header), chunk("data", c.pcm))
}

// parseWAV takes a file with the plain header of 44 bytes that synthesisers write. The lengths in it
// are passed over, since one that streams cannot know them.
func parseWAV(wav []byte) (clip, error) {
	var header struct {
		RIFF, _, WAVE, Fmt, _ [4]byte
		Format                format
		Data, _               [4]byte
	}
	size, err := binary.Decode(wav, binary.LittleEndian, &header)
	c := clip{header.Format.RateHz, wav[size:]}
	if err != nil || string(header.RIFF[:]) != "RIFF" || string(header.Data[:]) != "data" ||
		header.Format != c.format() || c.rateHz == 0 || len(c.pcm) < sampleBytes {
		return clip{}, errors.New(
			"the speech is empty, or no mono WAV file of 16 bits: choose another voice",
		)
	}
	return c, nil
}

// PlayWAV is [Play] for a mono file with 16 bits a sample.
func PlayWAV(ctx context.Context, wav []byte, volume float64) error {
	c, err := parseWAV(slices.Clone(wav))
	if err != nil {
		return err
	}
	for at := 0; at+sampleBytes <= len(c.pcm); at += sampleBytes {
		sample := float64(int16(binary.LittleEndian.Uint16(c.pcm[at:]))) * max(0, min(volume, 1))
		binary.LittleEndian.PutUint16(c.pcm[at:], uint16(int16(sample)))
	}
	return c.play(ctx)
}
