package xdf

import (
	"cmp"
	"fmt"
	"io"
	"iter"
	"os"
	"slices"
	"strings"
	"time"

	"fovea/internal/record/foreign"
)

// Open reads an XDF file from any recorder. One stream becomes the signal, and every stream of
// markers is put on its clock.
func Open(path string) (*foreign.File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	stat, err := file.Stat()
	if err != nil {
		return nil, err
	}
	s := scanner{file: io.NewSectionReader(file, 0, stat.Size()), out: &foreign.File{}}
	var header struct {
		Datetime string `xml:"datetime"`
	}
	next, err := ReadFileHeader(s.file, &header)
	if err != nil {
		return nil, err
	}
	if err := s.scan(next); err != nil {
		return nil, err
	}
	signal := chooseSignal(s.tracks, s.out)
	if signal == nil {
		cause := append(s.out.Warnings, "was the amplifier's stream recorded?")[0]
		return nil, fmt.Errorf("no stream has samples at a regular rate: %s", cause)
	}
	out := s.out
	out.Started, out.Device, out.RateHz = parseDatetime(header.Datetime), signal.Name, signal.RateHz
	out.Channels = make([]foreign.Channel, signal.ChannelCount)
	for c, channel := range signal.Channels[:min(len(signal.Channels), signal.ChannelCount)] {
		out.Channels[c] = foreign.Channel{Name: channel.Label, Unit: channel.Unit, Type: channel.Type}
	}
	out.Values = values(path, signal.Stream, signal.chunks)
	times, clock := dejitterer{out: out, stretch: stretchSamples}, newClock(signal.offsets)
	add := func(at float64) { times.add(clock.synchronise(at)) }
	if err := signal.eachStamp(s.file, add); err != nil {
		return nil, err
	}
	times.finish()
	for _, t := range s.tracks {
		if t.isMarkers() {
			t.addMarkers(times.origin, out)
		}
	}
	return out, nil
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

// chooseSignal prefers a stream from the brain, then the one with the most values.
func chooseSignal(tracks []*track, out *foreign.File) *track {
	signals := slices.DeleteFunc(slices.Clone(tracks), func(t *track) bool {
		return !t.isSignal() || t.samples == 0
	})
	if len(signals) == 0 {
		return nil
	}
	rank := func(t *track) int {
		return slices.Index([]string{"exg", "seeg", "ieeg", "ecog", "eeg"}, strings.ToLower(t.Type))
	}
	best := slices.MaxFunc(signals, func(a, b *track) int {
		return cmp.Or(rank(a)-rank(b), a.samples*a.ChannelCount-b.samples*b.ChannelCount)
	})
	for _, t := range signals {
		if t != best {
			out.Warnf("stream %.40q is left out: %.40q is taken as the signal", t.Name, best.Name)
		}
	}
	return best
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

func values(path string, stream Stream, chunks []extent) iter.Seq2[[]float64, error] {
	return func(yield func([]float64, error) bool) {
		file, err := os.Open(path)
		if err != nil {
			yield(nil, err)
			return
		}
		defer file.Close()
		var content []byte
		var numbers []float64
		for _, where := range chunks {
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
