package xdf

import (
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"fovea/internal/montage"
	"fovea/internal/record/foreign"
)

const (
	maxStreams = 256
	// maxStamp, in seconds, is beyond Unix time and keeps any difference within a time.Duration.
	maxStamp = 4e9
)

// track is what one pass over a file learns about a stream.
type track struct {
	Stream
	samples int
	last    float64          // the latest stamp
	markers []foreign.Marker // on the stream's own clock
	chunks  []extent         // of a signal, each from after the id
	offsets []offset

	isSignal, isMarkers bool
	from, to            float64 // on the recorder's clock, and only if another stream is like it
}

// classify leaves out irregular streams of measurements, such as gaze or motion, unless they say that
// they are the brain's: a sender may just have given no rate.
func (t *track) classify() {
	isNumbers := t.Format != String && !strings.EqualFold(t.Type, "markers")
	rank := t.rank()
	t.isSignal = isNumbers && (t.RateHz > 0 || rank > 0 && (t.ChannelCount > 1 || !t.holdsCodes()) ||
		rank == 0 && t.ChannelCount > 1)
	t.isMarkers = t.Format == String || !t.isSignal && t.RateHz == 0 && t.ChannelCount == 1
}

// holdsCodes reports whether a stream of one channel is named as markers are.
func (t *track) holdsCodes() bool {
	return montage.KindOf(t.described().Channels[0]) == montage.Trigger ||
		montage.KindOf(foreign.Channel{Name: t.Name}) == montage.Trigger
}

// scanner makes one pass over a file.
type scanner struct {
	file   *io.SectionReader
	out    *foreign.File // takes the warnings
	tracks []*track
	buffer []byte
}

func (s *scanner) scan(at int64) error {
	for at < s.file.Size() {
		tag, where, err := locateChunk(s.file, at)
		if err == nil {
			err = s.take(tag, where)
		}
		switch {
		case err == nil:
			at = where.end()
		case errors.Is(err, errCut), errors.Is(err, errMalformed):
			if at, err = s.resume(at, errors.Is(err, errCut)); err != nil {
				return err
			}
		default:
			return fmt.Errorf("the chunk at byte %d: %w", at, err)
		}
	}
	return nil
}

// resume returns where the first chunk after the next boundary starts.
func (s *scanner) resume(damaged int64, seemsCut bool) (int64, error) {
	next, err := find(s.file, damaged+1, boundary)
	if seemsCut && next == s.file.Size() {
		s.out.Warnf("the file is cut short: its last %d bytes are not a whole chunk", next-damaged)
	} else {
		s.out.Warnf("bytes %d to %d are damaged: what they held is lost", damaged, next)
	}
	return next + int64(len(boundary)), err
}

func (s *scanner) take(tag Tag, where extent) (err error) {
	switch {
	case tag == 0:
		return errMalformed
	case tag != TagStreamHeader && tag != TagSamples && tag != TagClockOffset:
		return nil
	case where.size < idBytes:
		return errMalformed
	case where.size > maxChunkBytes:
		return fmt.Errorf("it is larger than the limit of %d MiB", maxChunkBytes>>20)
	}
	rest := extent{where.offset + idBytes, where.size - idBytes}
	if tag == TagStreamHeader {
		where.size = idBytes // the XML has a lower limit
	}
	if s.buffer, err = where.read(s.file, s.buffer); err != nil {
		return err
	}
	id, content := le.Uint32(s.buffer), s.buffer[idBytes:]
	switch t := s.track(id); {
	case tag == TagStreamHeader && t == nil:
		return s.addTrack(id, rest)
	case tag == TagStreamHeader:
		return nil
	case t == nil, s.runsIntoZeros(where):
		return errMalformed
	case tag == TagClockOffset:
		return t.addOffset(content)
	default:
		return t.addSamples(content, rest)
	}
}

// runsIntoZeros reports whether a zeroed block begins inside the chunk. Zeros can pass for samples,
// but never for the start of the next chunk.
func (s *scanner) runsIntoZeros(where extent) bool {
	var seam [2]byte
	n, _ := s.file.ReadAt(seam[:], where.end()-1) // an error returns when the next chunk is read
	return n == len(seam) && seam == [2]byte{}
}

func (s *scanner) track(id uint32) *track {
	for _, t := range s.tracks {
		if t.ID == id {
			return t
		}
	}
	return nil
}

func (s *scanner) addTrack(id uint32, where extent) error {
	if len(s.tracks) == maxStreams {
		return fmt.Errorf("there are more streams than the limit of %d", maxStreams)
	}
	t := &track{Stream: Stream{ID: id}}
	if err := readInfo(s.file, where, &t.Stream); err != nil {
		return fmt.Errorf("the header of stream %d: %w", id, err)
	}
	t.Format = strings.TrimSpace(t.Format)
	if t.Format != String && t.width() == 0 {
		return fmt.Errorf("stream %.40q has the unknown channel_format %.40q", t.Name, t.Format)
	}
	rateHz := t.RateHz
	if !(rateHz > 0) || t.Format == String || strings.EqualFold(t.Type, "markers") {
		rateHz = 1
	}
	if err := foreign.CheckShape(t.ChannelCount, rateHz); err != nil {
		return fmt.Errorf("stream %.40q: %w", t.Name, err)
	}
	if !(t.RateHz > 0) {
		t.RateHz = 0
	}
	t.classify()
	s.tracks = append(s.tracks, t)
	return nil
}

func (t *track) addOffset(content []byte) error {
	if len(content) != 16 {
		return errMalformed
	}
	o := offset{math.Float64frombits(le.Uint64(content)), math.Float64frombits(le.Uint64(content[8:]))}
	if math.Abs(o.time) < maxStamp && math.Abs(o.value) < maxStamp {
		t.offsets = append(t.offsets, o)
	}
	return nil
}

func (t *track) addSamples(content []byte, where extent) error {
	if !t.isSignal && !t.isMarkers {
		return nil
	}
	markers, samples, last, largest := t.markers, t.samples, t.last, 0.0
	err := t.EachSample(content, func(stamp float64, values []byte) {
		last = t.stampOf(stamp, samples, last)
		samples, largest = samples+1, max(largest, math.Abs(last))
		if t.isMarkers && len(markers) < foreign.MaxMarkers {
			markers = append(markers, foreign.Marker{Time: last, Kind: t.Name, Text: t.text(values)})
		}
	})
	if err != nil || largest > maxStamp {
		return errMalformed
	}
	t.markers, t.samples, t.last = markers, samples, last
	if t.isSignal {
		t.chunks = append(t.chunks, where)
	}
	return nil
}

func (t *track) text(values []byte) string {
	if t.Format == String {
		return strings.Join(Texts(values), "\t")
	}
	return strconv.FormatFloat(t.AppendNumbers(nil, values)[0], 'g', 15, 64)
}

// stampOf supplies a stamp that the file leaves out, from that of the sample before.
func (t *track) stampOf(given float64, sample int, before float64) float64 {
	switch {
	case !math.IsNaN(given):
		return given
	case sample > 0 && t.RateHz > 0:
		return before + 1/t.RateHz
	}
	return before
}

// eachStamp reads a signal's stamps again, since a day's would not fit in memory.
func (t *track) eachStamp(file io.ReaderAt, visit func(stamp float64)) (err error) {
	var content []byte
	samples, last := 0, 0.0
	for _, where := range t.chunks {
		if content, err = where.read(file, content); err == nil {
			err = t.EachSample(content, func(stamp float64, _ []byte) {
				samples, last = samples+1, t.stampOf(stamp, samples, last)
				visit(last)
			})
		}
		if err != nil {
			return err
		}
	}
	return nil
}
