package figures

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/cmplx"
	"slices"
	"time"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"

	"fovea/internal/analysis"
	"fovea/internal/montage"
	"fovea/internal/stats"
	"fovea/paradigm"
)

const (
	segmentLength = 2 * time.Second
	// SpectrumFromHz leaves out the drift, which would dwarf the peaks.
	SpectrumFromHz = 4
)

// Spectra has the spectrum at one channel while each SSVEP target was watched.
type Spectra struct {
	Missing string     `json:"missing,omitempty"`
	Channel string     `json:"channel,omitempty"`
	Run     string     `json:"run,omitempty"`
	StepHz  float64    `json:"step_hz,omitempty"`
	Targets []Spectrum `json:"targets,omitempty"`
}

// Spectrum is scaled so that a sine shows its amplitude in µV. It starts at 0 Hz.
type Spectrum struct {
	Target     string    `json:"target"`
	Frequency  float64   `json:"frequency"`
	Amplitudes []float64 `json:"amplitudes"`
}

// measureSpectra takes the model's strongest channel or, with no model, Oz or else the first.
func (b *builder) measureSpectra(ctx context.Context) *Spectra {
	trials := b.responding()
	if len(trials) == 0 {
		return &Spectra{Missing: "No trial has a known target, so there are no spectra."}
	}
	first := trials[0].run
	names := first.Info.Names()
	s := &Spectra{
		Run:     trials[0].kind,
		Channel: cmp.Or(b.Model.ResponseChannel, names[max(0, montage.Index(names, "Oz"))]),
	}
	stretches := map[string][][]float64{}
	for _, group := range byRun(trials) {
		if group[0].run.Info.RateHz != first.Info.RateHz {
			continue
		}
		if err := collect(ctx, group, s.Channel, stretches); err != nil {
			return &Spectra{Missing: analysis.Sentence(err)}
		}
	}
	var lengths []time.Duration
	for _, t := range trials {
		lengths = append(lengths, t.End-t.Onset)
	}
	samples := max(8,
		int(math.Round(min(segmentLength, stats.Median(lengths)*9/10).Seconds()*first.Info.RateHz)))
	s.StepHz = first.Info.RateHz / float64(samples)
	byFrequency := func(a, b paradigm.Target) int { return cmp.Compare(a.Frequency, b.Frequency) }
	topHz := max(40, 2*slices.MaxFunc(first.Layout.Targets, byFrequency).Frequency+5)
	for _, target := range first.Layout.Targets {
		if amplitudes := welch(stretches[target.ID], samples); amplitudes != nil {
			amplitudes = amplitudes[:min(len(amplitudes), int(topHz/s.StepHz)+1)]
			s.Targets = append(s.Targets, Spectrum{target.ID, target.Frequency, rounded(amplitudes)})
		}
	}
	if len(s.Targets) == 0 {
		return &Spectra{Missing: "No trial has enough unbroken signal for a spectrum."}
	}
	return s
}

// collect adds each unbroken stretch of a channel in a recording's trials to those of its target.
func collect(ctx context.Context, trials []trial, channel string, to map[string][][]float64) error {
	r := trials[0].run
	column, isBroken := montage.Index(r.Info.Names(), channel), true
	if column < 0 {
		return errors.New(r.name + " has no channel " + channel + ", so there are no spectra")
	}
	for block, err := range r.Blocks() {
		if err = cmp.Or(context.Cause(ctx), err); err != nil {
			return err
		}
		isBroken = isBroken || block.Lost > 0
		for i, at := range block.Times {
			for len(trials) > 0 && at >= trials[0].End {
				trials, isBroken = trials[1:], true
			}
			if len(trials) == 0 {
				return nil
			}
			value := float64(block.Samples[i*len(r.Info.Channels)+column])
			if at < trials[0].Onset || math.IsNaN(value) || math.IsInf(value, 0) {
				isBroken = true
				continue
			}
			watched := trials[0].Watched
			if isBroken {
				to[watched], isBroken = append(to[watched], nil), false
			}
			last := &to[watched][len(to[watched])-1]
			*last = append(*last, value)
		}
	}
	return nil
}

// welch averages the power of half-overlapping Hann windows, and returns its root, or nil if none fits.
func welch(stretches [][]float64, samples int) []float64 {
	fft, power, count := fourier.NewFFT(samples), make([]float64, samples/2+1), 0.0
	taper := window.Hann(slices.Repeat([]float64{1}, samples))
	for _, stretch := range stretches {
		for ; len(stretch) >= samples; stretch = stretch[samples/2:] {
			segment := slices.Clone(stretch[:samples])
			floats.AddConst(-floats.Sum(segment)/float64(samples), segment)
			floats.Mul(segment, taper)
			for i, value := range fft.Coefficients(nil, segment) {
				power[i] += real(value * cmplx.Conj(value))
			}
			count++
		}
	}
	if count == 0 {
		return nil
	}
	scale := 2 / floats.Sum(taper)
	for i := range power {
		power[i] = scale * math.Sqrt(power[i]/count)
	}
	return power
}
