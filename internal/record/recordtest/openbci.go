package recordtest

import (
	"fmt"
	"strconv"
)

// writeOpenBCI writes as version 6 of the GUI does, whose host takes the samples 8 at a time.
func (s Signal) writeOpenBCI(path string) error {
	head := fmt.Sprintf("%%OpenBCI Raw EXG Data\n%%Number of channels = %d\n%%Sample Rate = %d Hz\n"+
		"%%Board = OpenBCI_GUI$BoardCytonSerial\nSample Index", len(s.Names), s.RateHz)
	for c := range s.Names {
		head += fmt.Sprint(", EXG Channel ", c)
	}
	head += ", Accel Channel 0, Timestamp, Marker Channel, Timestamp (Formatted)\n"
	// A second's loss may be a whole turn of the counter, which then shows nothing. So it loses a
	// sample less.
	return s.create(path, head, false, func(dst []byte, second int) []byte {
		for i, code := range s.pulses(second) {
			if second > 0 && second == s.LostSecond && i > 0 {
				break
			}
			sample := second*s.RateHz + i
			dst = append(strconv.AppendInt(dst, int64(sample%256), 10), ".0"...)
			for c := range s.Names {
				dst = strconv.AppendFloat(append(dst, ", "...), float64(s.Value(sample, c)), 'f', -1, 32)
			}
			stamp := 1741064767 + float64(sample/8*8)/float64(s.RateHz)
			dst = fmt.Appendf(dst, ", 0.0, %.3f, %d.0, 2025-03-04 05:06:07.000\n", stamp, code)
		}
		return dst
	})
}
