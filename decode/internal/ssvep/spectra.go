package ssvep

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
)

// fitPower fits the spectral lines, which need no phase.
func (t *training) fitPower(progress func(fold int)) (*model, *heldOut, error) {
	m, held := t.noise, &heldOut{window: t.window}
	spectra, seconds := t.sumSpectra()
	m.Seconds = seconds
	for fold := range dataset.FoldCount {
		progress(fold)
		m.Lines = spectra.without(fold)
		filters, err := m.filters(t.white)
		if err != nil {
			return nil, nil, err
		}
		for _, tr := range t.trials {
			if tr.Fold == fold {
				rows := t.innovations[tr.Run][tr.From:tr.To]
				held.add(tr.Class, len(rows), newLineBank(filters).evidence(rows))
			}
		}
	}
	m.Lines, m.Allowances = spectra.without(dataset.FoldCount), held.allowances(len(m.Frequencies))
	m.Scale, m.Idle = bestScale(held.windows), held.idle(m.Allowances)
	return &m, held, nil
}

// evidence tracks the innovations of a trial.
func (b *lineBank) evidence(rows [][]float64) trialEvidence {
	ticks := make([][]lineTick, len(rows)/tickSamples)
	for t := range ticks {
		ticks[t] = make([]lineTick, len(b.filters))
		for i := t * tickSamples; i < (t+1)*tickSamples; i++ {
			b.add(ticks[t], rows[i], float64(i)/band().RateHz)
		}
	}
	return func(s linalg.Span, isForCommands bool) []float64 {
		if !isForCommands {
			b.start()
		}
		sums := make([]float64, len(b.ratios))
		for _, tick := range ticks[s.From/tickSamples : s.To/tickSamples] {
			floats.Add(sums, b.step(tick, isForCommands))
		}
		return sums
	}
}

// spectrumSums adds up cross-spectra, fold by fold.
type spectrumSums struct {
	sums   [dataset.FoldCount][]float64
	counts [dataset.FoldCount]float64
}

func (s *spectrumSums) add(fold int, rows [][]float64, hz float64) {
	n := len(rows[0])
	cosines, sines := make([]float64, n), make([]float64, n)
	for i, row := range rows {
		sin, cos := math.Sincos(2 * math.Pi * hz * float64(i) / band().RateHz)
		floats.AddScaled(cosines, cos, row)
		floats.AddScaled(sines, sin, row)
	}
	s.counts[fold]++
	if s.sums[fold] == nil {
		s.sums[fold] = make([]float64, 2*n*n)
	}
	for i := range n {
		re, im := s.sums[fold][2*n*i:][:n], s.sums[fold][2*n*i+n:][:n]
		cos, sin := cosines[i]/float64(len(rows)), sines[i]/float64(len(rows))
		floats.AddScaled(re, cos, cosines)
		floats.AddScaled(re, sin, sines)
		floats.AddScaled(im, cos, sines)
		floats.AddScaled(im, -sin, cosines)
	}
}

func (s *spectrumSums) without(left int) (mean []float32) {
	count := floats.Sum(s.counts[:])
	if left < dataset.FoldCount {
		count -= s.counts[left]
	}
	for fold, sum := range s.sums {
		if fold == left || sum == nil {
			continue
		}
		if mean == nil {
			mean = make([]float32, len(sum))
		}
		for i, value := range sum {
			mean[i] += float32(value / count)
		}
	}
	return mean
}

// lineSums has those of each frequency's harmonics.
type lineSums [][]struct{ watched, noise spectrumSums }

// sumSpectra also returns the length of the windows in which a frequency was watched.
func (t *training) sumSpectra() (_ lineSums, seconds float64) {
	b, frequencies := band(), t.noise.Frequencies
	length := b.Samples(watchedWindow)
	// Every frequency needs a window in at least two folds.
	for class := range frequencies {
		var longest [dataset.FoldCount]float64
		for _, tr := range t.trials {
			if tr.Class == class {
				longest[tr.Fold] = max(longest[tr.Fold], float64(tr.Length()))
			}
		}
		longest[floats.MaxIdx(longest[:])] = 0
		length = min(length, int(floats.Max(longest[:])))
	}
	all := make(lineSums, len(frequencies))
	for class, fundamental := range frequencies {
		harmonics := Harmonics(fundamental, trackedHarmonics)
		all[class] = make([]struct{ watched, noise spectrumSums }, len(harmonics))
		for h, hz := range harmonics {
			for _, tr := range t.trials {
				sums, samples := &all[class][h].noise, b.Samples(t.window)
				if tr.Class == class {
					sums, samples = &all[class][h].watched, length
				}
				for _, w := range tr.Windows(samples, b.Samples(spectrumStride)) {
					sums.add(tr.Fold, t.innovations[tr.Run][w.From:w.To], hz)
				}
			}
		}
	}
	return all, float64(length) / b.RateHz
}

// without returns the spectra of all folds but one, or of all for dataset.FoldCount.
func (s lineSums) without(fold int) [][]spectralLine {
	lines := make([][]spectralLine, len(s))
	for class, harmonics := range s {
		for h := range harmonics {
			line := spectralLine{harmonics[h].watched.without(fold), harmonics[h].noise.without(fold)}
			lines[class] = append(lines[class], line)
		}
	}
	return lines
}
