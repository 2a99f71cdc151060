package gusbamp

import (
	"bytes"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestParseScans(t *testing.T) {
	scan := slices.Concat([]byte{0, 0, 0xC0, 0x3F}, bytes.Repeat([]byte{0, 0x2A, 0x73, 0xC8}, 15),
		[]byte{0, 0, 0xA0, 0x40})
	want := slices.Concat([]float32{1.5}, slices.Repeat([]float32{-249_000}, 15), []float32{5})
	values, rest, err := parseScans(nil, slices.Concat(scan, scan[:67]))
	if err != nil || !slices.Equal(values, want) || !bytes.Equal(rest, scan[:67]) {
		t.Errorf("got %v, with %d bytes left, %v", values, len(rest), err)
	}
}

func TestTriggerWord(t *testing.T) {
	for word, want := range map[float32]float32{0: 0, 255: 255, 256: 1, 249_999.97: 1} {
		data := signal(func(_, input int) float32 {
			if input == 16 {
				return word
			}
			return 12.3
		}).bytes(0, 1)
		if values, _, err := parseScans(nil, data); err != nil || values[16] != want {
			t.Errorf("the word %v gave %v, %v", word, values, err)
		}
	}
}

func TestImpossibleVoltagesAreNotSignal(t *testing.T) {
	for _, voltage := range []float64{math.NaN(), math.Inf(1), -1e7} {
		data := signal(func(scan, input int) float32 {
			if scan == 1 && input == 3 {
				return float32(voltage)
			}
			return numbered(0)(scan, input)
		}).bytes(0, 2)
		if values, _, err := parseScans(nil, data); err == nil || len(values) > 0 {
			t.Errorf("%v gave %v, %v", voltage, values, err)
		}
	}
}

func TestEverySlipIsFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, offset := range []float64{0, 400, -400, 200_000} {
		data := signal(func(_, input int) float32 {
			if input == 16 {
				return 0
			}
			return float32(offset + 20*random.NormFloat64())
		}).bytes(0, 9)
		if values, _, err := parseScans(nil, data); err != nil || len(values) != 9*17 {
			t.Fatalf("at an offset of %v µV, sound scans gave %d values, %v", offset, len(values), err)
		}
		for missing := 1; missing < 68; missing++ {
			if values, _, err := parseScans(nil, data[missing:]); err == nil || len(values) > 0 {
				t.Errorf("at an offset of %v µV, a slip of %d bytes passed", offset, missing)
			}
		}
	}
}

// BenchmarkParseSecond parses a second of one unit at the highest rate.
func BenchmarkParseSecond(b *testing.B) {
	data := numbered(0).bytes(0, 38400)
	var values []float32
	for b.Loop() {
		var err error
		if values, _, err = parseScans(values[:0], data); err != nil {
			b.Fatal(err)
		}
	}
}
