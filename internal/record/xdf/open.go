package xdf

import (
	"fmt"
	"io"
	"iter"
	"os"
	"strings"
	"time"

	"fovea/internal/montage"
	"fovea/internal/record/foreign"
)

// Open reads an XDF file from any recorder. The likeliest stream becomes the signal, and every stream
// of markers is put on its clock.
func Open(path string) (*foreign.File, error) { return OpenStream(path, "") }

// OpenStream is [Open] for the signal with one of the names that [Streams] gives.
func OpenStream(path, name string) (*foreign.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	s, signals, err := scanFile(file)
	if err != nil {
		return nil, err
	}
	out := s.out
	chosen, err := choose(signals, name, out)
	if err != nil {
		return nil, err
	}
	stream := chosen.parts[0].described()
	out.Device, out.RateHz, out.Channels = stream.Name, stream.RateHz, stream.Typed()
	out.Values = values(path, chosen.parts)
	if stream.IsUnicorn() {
		out.Warnf("stream %.40q %s", chosen.name, montage.UnicornNotice)
	}
	if len(chosen.parts) > 1 {
		out.Warnf("stream %.40q was restarted: its %d parts are joined", chosen.name, len(chosen.parts))
	}
	times := dejitterer{out: out, stretch: stretchSamples}
	for _, t := range chosen.parts {
		clock := newClock(t.offsets)
		if err := t.eachStamp(s.file, func(at float64) { times.add(clock.synchronise(at)) }); err != nil {
			return nil, err
		}
		times.endPart()
	}
	times.finish()
	if err := foreign.CheckShape(1, out.RateHz); err != nil {
		return nil, fmt.Errorf("stream %.40q states no rate, and its stamps give none: set one "+
			"in the sender", chosen.name)
	}
	for _, t := range s.tracks {
		if t.isMarkers {
			t.addMarkers(times.origin, out)
		}
	}
	return out, nil
}

// Streams returns the names of a file's signals, the likeliest first.
func Streams(path string) ([]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	_, signals, err := scanFile(file)
	return namesOf(signals), err
}

// scanFile returns at least one signal.
func scanFile(file *os.File) (*scanner, []signal, error) {
	stat, err := file.Stat()
	if err != nil {
		return nil, nil, err
	}
	s := &scanner{file: io.NewSectionReader(file, 0, stat.Size()), out: &foreign.File{}}
	var header struct {
		Datetime string `xml:"datetime"`
	}
	next, err := ReadFileHeader(s.file, &header)
	if err != nil {
		return nil, nil, err
	}
	s.out.Started = parseDatetime(header.Datetime)
	if err := s.scan(next); err != nil {
		return nil, nil, err
	}
	signals, err := s.signals()
	if err == nil && len(signals) == 0 {
		cause := append(s.out.Warnings, "was the amplifier's stream recorded?")[0]
		err = fmt.Errorf("no stream has samples at a regular rate: %s", cause)
	}
	return s, signals, err
}

func (t *track) addMarkers(origin float64, out *foreign.File) {
	clock := newClock(t.offsets)
	for _, marker := range t.markers {
		marker.Time = clock.synchronise(marker.Time) - origin
		out.Markers = append(out.Markers, marker)
	}
	if t.samples > len(t.markers) {
		out.Warnf("stream %.40q has %d markers: those beyond the limit of %d are left out",
			t.Name, t.samples, foreign.MaxMarkers)
	}
}

// parseDatetime returns the zero time for a date that it does not know.
func parseDatetime(text string) time.Time {
	for _, layout := range []string{time.RFC3339, "2006-01-02T15:04:05-0700", "2006-01-02T15:04:05"} {
		if started, err := time.Parse(layout, strings.TrimSpace(text)); err == nil {
			return started
		}
	}
	return time.Time{}
}

func values(path string, parts []*track) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		var content []byte
		var numbers []float64
		for _, stream := range parts {
			for _, where := range stream.chunks {
				numbers = numbers[:0]
				if content, err = where.read(file, content); err == nil {
					err = stream.EachSample(content, func(_ float64, sample []byte) {
						numbers = stream.AppendNumbers(numbers, sample)
					})
				}
				if !yield(numbers, err) || err != nil {
					return
				}
			}
		}
	}
}
