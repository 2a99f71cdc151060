package quality

import (
	"math"
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
)

// feed adds a 10 Hz wave of 20 µV rms on an offset of 200 mV, from one sample up to another.
func feed(r *Recent, from, to int) {
	for i := from; i < to; i++ {
		value := 2e5 + 20*math.Sqrt2*math.Sin(2*math.Pi*10*float64(i)/1000)
		r.Add(acquisition.Block{Times: []time.Duration{0}, Samples: []float32{float32(value)}})
	}
}

func oneChannel() *Recent {
	info := acquisition.Info{RateHz: 1000, Channels: []acquisition.Channel{{Name: "Oz", Unit: "µV"}}}
	return NewRecent(info, 6*time.Second)
}

func TestTracesComeTheSameInPiecesAsAtOnce(t *testing.T) {
	recent, tracer, pieces := oneChannel(), &Tracer{}, []float32(nil)
	for from := 0; from < 4000; from += 100 {
		feed(recent, from, from+100)
		pieces, _ = tracer.Append(pieces, recent)
	}
	whole, rateHz := new(Tracer).Append(nil, recent)
	if peak := slices.Max(whole[250:]); !slices.Equal(pieces, whole) || rateHz != 125 ||
		len(whole) != 500 ||
		peak < 27 ||
		peak > 29 {
		t.Errorf("%d samples at %g Hz, with a peak of %g", len(whole), rateHz, peak)
	}
}

func TestASpectrumHoldsTheWavesPower(t *testing.T) {
	recent := oneChannel()
	feed(recent, 0, 7000)
	_, spectrum, stepHz := recent.Copy().Spectra([]int{0})
	total := 0.0
	for _, dB := range spectrum {
		total += math.Pow(10, dB/10) * stepHz
	}
	if math.Abs(total-400) > 8 || slices.Index(spectrum, slices.Max(spectrum)) != 10 {
		t.Errorf("%g µV² in %v", total, spectrum)
	}
}
