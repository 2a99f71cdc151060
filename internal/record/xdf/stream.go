package xdf

import (
	"math"
	"strings"
)

// The formats that Fovea writes.
const (
	Float32 = "float32"
	Double  = "double64"
	String  = "string"
)

const stampBytes = 8

// Stream is the header of a stream.
type Stream struct {
	ID           uint32    `xml:"-"`
	Name         string    `xml:"name"`
	Type         string    `xml:"type"`
	ChannelCount int       `xml:"channel_count"`
	RateHz       float64   `xml:"nominal_srate"` // 0 for an irregular stream
	Format       string    `xml:"channel_format"`
	SourceID     string    `xml:"source_id,omitempty"`
	Channels     []Channel `xml:"desc>channels>channel"`
	// Timing is nil unless the stream says more about its stamps.
	Timing *Timing `xml:"desc>synchronization"`
}

// Timing tells readers how to treat a stream's stamps.
type Timing struct {
	// CanDropSamples keeps them from spacing the samples evenly, which would hide short gaps.
	CanDropSamples string `xml:"can_drop_samples"`
}

// Channel describes one channel of a stream.
type Channel struct {
	Label string `xml:"label"`
	Unit  string `xml:"unit,omitempty"`
	Type  string `xml:"type,omitempty"`
}

// width returns the bytes of one number, or 0 if the format is not a number's.
func (s *Stream) width() int {
	switch s.Format {
	case "int8":
		return 1
	case "int16":
		return 2
	case "int32", Float32:
		return 4
	case "int64", Double:
		return 8
	}
	return 0
}

// EachSample calls visit for each sample in a samples chunk, given from after the stream's id.
// The stamp is NaN where the file leaves it out. After an error, no sample is to be trusted.
func (s *Stream) EachSample(content []byte, visit func(stamp float64, values []byte)) error {
	count, data, err := cutVarint(content)
	if err != nil {
		return errMalformed
	}
	for range count {
		stamp := math.NaN()
		switch {
		case len(data) > stampBytes && data[0] == stampBytes:
			stamp, data = math.Float64frombits(le.Uint64(data[1:])), data[1+stampBytes:]
		case len(data) > 0 && data[0] == 0:
			data = data[1:]
		default:
			return errMalformed
		}
		size, ok := s.measure(data)
		if !ok {
			return errMalformed
		}
		visit(stamp, data[:size])
		data = data[size:]
	}
	if len(data) > 0 {
		return errMalformed
	}
	return nil
}

// measure returns the size of the values of the sample that data starts with.
func (s *Stream) measure(data []byte) (size int, ok bool) {
	if s.Format != String {
		size = s.ChannelCount * s.width()
		return size, size <= len(data)
	}
	rest := data
	for range s.ChannelCount {
		if _, rest, ok = cutText(rest); !ok {
			return 0, false
		}
	}
	return len(data) - len(rest), true
}

func cutText(data []byte) (text, rest []byte, ok bool) {
	length, data, err := cutVarint(data)
	if err != nil || length > uint64(len(data)) {
		return nil, nil, false
	}
	return data[:length], data[length:], true
}

// Texts returns the values of a sample of a string stream.
func Texts(values []byte) []string {
	var texts []string
	for text, rest, ok := cutText(values); ok; text, rest, ok = cutText(rest) {
		texts = append(texts, string(text))
	}
	return texts
}

// AppendFloat32s appends the values of a sample of a float32 stream, bit for bit.
func AppendFloat32s(dst []float32, values []byte) []float32 {
	for ; len(values) > 0; values = values[4:] {
		dst = append(dst, math.Float32frombits(le.Uint32(values)))
	}
	return dst
}

// AppendNumbers appends the values of a sample of any numeric stream.
func (s *Stream) AppendNumbers(dst []float64, values []byte) []float64 {
	width, isInteger := s.width(), strings.HasPrefix(s.Format, "int")
	for ; len(values) > 0; values = values[width:] {
		var number float64
		switch {
		case width == 1:
			number = float64(int8(values[0]))
		case width == 2:
			number = float64(int16(le.Uint16(values)))
		case width == 4 && isInteger:
			number = float64(int32(le.Uint32(values)))
		case width == 4:
			number = float64(math.Float32frombits(le.Uint32(values)))
		case isInteger:
			number = float64(int64(le.Uint64(values)))
		default:
			number = math.Float64frombits(le.Uint64(values))
		}
		dst = append(dst, number)
	}
	return dst
}
