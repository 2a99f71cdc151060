package gusbamp

import (
	"encoding/binary"
	"errors"
	"math"
	"slices"
)

// A scan is one sample of each input in µV, then the trigger word, all as little-endian float32.
const (
	scanValues = inputs + 1
	scanBytes  = 4 * scanValues

	// plausibleMicrovolts is the inputs' range, with room for a unit's own gain and offset.
	plausibleMicrovolts = 2 * rangeMicrovolts
	largestWord         = 255 // of eight digital inputs
)

var errSlipped = errors.New("the samples are out of step with their channels")

// parseScans appends the values of data's whole scans to dst, and returns the bytes left over.
// If any scan has slipped it appends none, since its neighbours may only look right by chance.
func parseScans(dst []float32, data []byte) (values []float32, rest []byte, err error) {
	values = dst
	for ; len(data) >= scanBytes; data = data[scanBytes:] {
		var scan [scanValues]float32
		for i := range scan {
			scan[i] = math.Float32frombits(binary.LittleEndian.Uint32(data[4*i:]))
		}
		if slipped(scan[:inputs], scan[inputs]) {
			return dst, nil, errSlipped
		}
		if scan[inputs] > largestWord {
			scan[inputs] = 1 // as BCI2000 reads it
		}
		values = append(values, scan[:]...)
	}
	return values, data, nil
}

// slipped tells whether bytes have gone missing before or in a scan. There is no marker or checksum,
// but a slip puts a voltage, which is hardly ever a whole number, in the trigger word's place.
func slipped(voltages []float32, word float32) bool {
	switch {
	case slices.ContainsFunc(voltages, implausible) || implausible(word) || word < 0:
		return true
	case isWhole(word):
		return false
	case word <= largestWord:
		return true
	}
	// A high trigger may be any value above the largest word. After a slip the real word is elsewhere.
	return slices.ContainsFunc(voltages, func(v float32) bool {
		return isWhole(v) && 0 <= v && v <= largestWord
	})
}

func implausible(v float32) bool { return !(-plausibleMicrovolts <= v && v <= plausibleMicrovolts) }

func isWhole(v float32) bool { return float64(v) == math.Trunc(float64(v)) }
