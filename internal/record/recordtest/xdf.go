package recordtest

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
)

func appendChunk(dst []byte, tag uint16, content []byte) []byte {
	dst = binary.LittleEndian.AppendUint32(append(dst, 4), uint32(2+len(content)))
	return append(binary.LittleEndian.AppendUint16(dst, tag), content...)
}

func appendFloat64(dst []byte, value float64) []byte {
	return binary.LittleEndian.AppendUint64(dst, math.Float64bits(value))
}

func streamID(id byte) []byte { return []byte{id, 0, 0, 0} }

func beginSamples(id byte, count int) []byte {
	return binary.LittleEndian.AppendUint32(append(streamID(id), 4), uint32(count))
}

// writeXDF writes as LabRecorder does. The signal, Fovea's markers and a slow third stream each have
// their own clock. The signal's drifts, its stamps jitter by a millisecond, and half way it is reset.
func (s Signal) writeXDF(path string) error {
	const (
		signal, markers, motion = 1, 2, 3
		boundary                = "\x43\xa5\x46\xdc\xcb\xf5\x41\x0f\xb3\x0e\xd5\x46\x73\x83\xcb\xe4"
		stream                  = "<info><name>%s</name><type>%s</type><channel_count>%d</channel_count>" +
			"<nominal_srate>%d</nominal_srate><channel_format>%s</channel_format><desc><channels>%s" +
			"</channels></desc></info>"
	)
	channels := ""
	for _, name := range s.Names {
		channels += "<channel><label>" + name + "</label><unit>microvolts</unit></channel>"
	}
	head := appendChunk([]byte("XDF:"), 1, []byte("<info><version>1.0</version></info>"))
	head = appendChunk(head, 2, fmt.Appendf(streamID(motion), stream, "Head", "Mocap", 1, 1, "int8", ""))
	head = appendChunk(head, 2,
		fmt.Appendf(streamID(markers), stream, "Cues", "Markers", 1, 0, "string", ""))
	head = appendChunk(head, 2,
		fmt.Appendf(streamID(signal), stream, "Amp", "EEG", len(s.Names), s.RateHz, "float32", channels))
	// clock turns the recorder's time into a stream's.
	clock := func(id byte, at float64) float64 {
		switch {
		case id != signal:
			return at + 777*float64(id)
		case at < float64(s.Seconds/2):
			return 500000 + at*1.0001
		}
		return 20 + at*1.0001
	}
	random, rate := rand.New(rand.NewPCG(1, 2)), float64(s.RateHz)
	return s.create(path, string(head), true, func(dst []byte, second int) []byte {
		first, now := second*s.RateHz, float64(second)
		content := beginSamples(signal, s.RateHz)
		for i := first; i < first+s.RateHz; i++ {
			content = appendFloat64(append(content, 8),
				clock(signal, float64(i)/rate)+(random.Float64()-0.5)/1e3)
			for c := range s.Names {
				content = appendFloat32(content, s.Value(i, c))
			}
		}
		dst = appendChunk(dst, 3, content)
		dst = appendChunk(dst, 3,
			append(appendFloat64(append(beginSamples(motion, 1), 8), clock(motion, now)), 1))
		for _, m := range s.marks(first, first+s.RateHz) {
			content = appendFloat64(append(beginSamples(markers, 1), 8),
				clock(markers, float64(m.sample)/rate))
			dst = appendChunk(dst, 3, append(append(content, 1, byte(len(m.text))), m.text...))
		}
		for id := byte(signal); id <= motion && (second%5 == 0 || second == s.Seconds/2); id++ {
			dst = appendChunk(dst, 4,
				appendFloat64(appendFloat64(streamID(id), clock(id, now)), now-clock(id, now)))
		}
		return appendChunk(dst, 5, []byte(boundary))
	})
}
