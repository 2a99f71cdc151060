package decode

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/internal/stats"
)

const (
	// The response stands out best in long windows, and the noise is best known from many short ones.
	watchedWindow, noiseWindow = 2 * time.Second, time.Second
	spectrumStride             = 250 * time.Millisecond
)

// steadyTraining is a calibration on its way to a steadyModel.
type steadyTraining struct {
	model *steadyModel
	gazes []gaze
	// innovations has, for each take and each sample, the channels' evened innovations.
	innovations [][][]float64
	white       *mat.Dense
}

func (m *steadyModel) Train(file *modelFile, takes []*take, options trainOptions) error {
	b := steadyBand()
	frequencies, gazes, err := findGazes(takes, b, noiseWindow)
	if err != nil {
		return err
	}
	narrowSteady(file, b, takes, frequencies, gazes)
	m.Frequencies = frequencies
	t := &steadyTraining{model: m, gazes: gazes}
	if err := t.fitNoise(takes, file.Sizes); err != nil {
		return err
	}
	// A pause may still hold the response: it fades slowly, and lamps stay lit between trials.
	t.gazes = slices.DeleteFunc(gazes, func(g gaze) bool { return !takes[g.take].flickering[g.from] })
	spectra, held := t.sumSpectra(), &steadyHeldOut{}
	for fold := range foldCount {
		options.Progress(float64(fold+1) / (foldCount + 2))
		m.Lines = spectra.without(fold)
		filters, err := m.filters(t.white)
		if err != nil {
			return err
		}
		for _, g := range t.gazes {
			if g.fold == fold {
				held.add(newLineBank(filters), t.innovations[g.take][g.from:g.to], g.class)
			}
		}
	}
	m.Lines, m.Scale = spectra.without(foldCount), held.scale()
	m.Tolls = held.tolls(len(frequencies))
	m.Idle = held.idle(m.Tolls)
	file.Figures = measureGazes(held.windows, len(frequencies))
	file.Figures.Seconds, file.Figures.WindowSeconds = watchedSeconds(takes, b), noiseWindow.Seconds()
	return nil
}

// fitNoise fits one predictor for all channels, so that it holds whichever of them go bad. What they
// share, at each frequency and with any lag, is left to the lines' cross-spectra.
func (t *steadyTraining) fitNoise(takes []*take, sizes []float64) (err error) {
	n, m := len(sizes), t.model
	m.Taps, _ = levinson(t.autocorrelation(takes))
	v := newInnovator(m, sizes)
	for _, take := range takes {
		rows, sample := make([][]float64, len(take.tasks)), make([]float64, n)
		for i := range rows {
			for c := range sample {
				sample[c] = take.signal[c][i]
			}
			v.predict(sample)
			rows[i] = append(rows[i], v.values...)
		}
		t.innovations = append(t.innovations, rows)
	}
	m.Background = t.background(n)
	if t.white, err = m.whiteningOf(goodBasis(make([]fault, n), sizes)); err != nil {
		return err
	}
	v.white = transposed(t.white)
	var levels []float64
	t.eachWindow(levelSamples, func(rows [][]float64) {
		level := 0.0
		for _, v.values = range rows {
			level += v.power() / levelSamples
		}
		levels = append(levels, level)
	})
	if m.UsualLevel = stats.LowerMedian(levels); !(m.UsualLevel > 0) {
		return errDegenerate
	}
	v.usual = m.UsualLevel
	for _, rows := range t.innovations {
		for _, v.values = range rows {
			v.even()
		}
	}
	return nil
}

func (t *steadyTraining) eachWindow(length int, use func(rows [][]float64)) {
	for _, g := range t.gazes {
		for _, w := range g.windows(length, length) {
			use(t.innovations[g.take][w.from:w.to])
		}
	}
}

// autocorrelation gives every channel in every stretch the same say, so that an artefact has little.
func (t *steadyTraining) autocorrelation(takes []*take) []float64 {
	sums := make([]float64, steadyPast+1)
	for _, g := range t.gazes {
		for _, channel := range takes[g.take].signal {
			x := channel[g.from:g.to]
			power := max(floats.Dot(x, x), 1e-30)
			for lag := range sums {
				sums[lag] += floats.Dot(x[lag:], x[:len(x)-lag]) / power
			}
		}
	}
	sums[0] *= 1.01 // or the mains' notch would be filled in again
	return sums
}

// background returns the innovations' covariance, with loud windows brought down to twice the usual.
func (t *steadyTraining) background(n int) []float64 {
	powerOf := func(rows [][]float64) (power float64) {
		for _, row := range rows {
			power += floats.Dot(row, row)
		}
		return power
	}
	var powers []float64
	t.eachWindow(levelSamples, func(rows [][]float64) { powers = append(powers, powerOf(rows)) })
	sum, most := make([]float64, n*n), max(2*stats.LowerMedian(powers), 1e-30)
	t.eachWindow(levelSamples, func(rows [][]float64) {
		weight := 1 / (max(1, powerOf(rows)/most) * float64(levelSamples*len(powers)))
		for _, row := range rows {
			for i, value := range row {
				floats.AddScaled(sum[i*n:][:n], weight*value, row)
			}
		}
	})
	return sum
}

// spectrumSums adds up cross-spectra, fold by fold.
type spectrumSums struct {
	sums   [foldCount][]float64
	counts [foldCount]float64
}

func (s *spectrumSums) add(fold int, rows [][]float64, hz float64) {
	n := len(rows[0])
	cosines, sines := make([]float64, n), make([]float64, n)
	for i, row := range rows {
		sin, cos := math.Sincos(2 * math.Pi * hz * float64(i) / steadyBand().rateHz)
		floats.AddScaled(cosines, cos, row)
		floats.AddScaled(sines, sin, row)
	}
	if s.counts[fold]++; s.sums[fold] == nil {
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
	if left < foldCount {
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

func (t *steadyTraining) sumSpectra() lineSums {
	b, frequencies := steadyBand(), t.model.Frequencies
	length := b.samples(watchedWindow)
	// Every frequency needs a window in at least two folds.
	for class := range frequencies {
		var longest [foldCount]float64
		for _, g := range t.gazes {
			if g.class == class {
				longest[g.fold] = max(longest[g.fold], float64(g.length()))
			}
		}
		longest[floats.MaxIdx(longest[:])] = 0
		length = min(length, int(floats.Max(longest[:])))
	}
	t.model.Seconds = float64(length) / b.rateHz
	all := make(lineSums, len(frequencies))
	for class, fundamental := range frequencies {
		harmonics := harmonicsOf(fundamental, steadyHarmonics)
		all[class] = make([]struct{ watched, noise spectrumSums }, len(harmonics))
		for h, hz := range harmonics {
			for _, g := range t.gazes {
				sums, samples := &all[class][h].noise, b.samples(noiseWindow)
				if g.class == class {
					sums, samples = &all[class][h].watched, length
				}
				for _, w := range g.windows(samples, b.samples(spectrumStride)) {
					sums.add(g.fold, t.innovations[g.take][w.from:w.to], hz)
				}
			}
		}
	}
	return all
}

// without returns the spectra of all folds but one, or of all for foldCount.
func (s lineSums) without(fold int) [][]spectralLine {
	lines := make([][]spectralLine, len(s))
	for class, harmonics := range s {
		for h := range harmonics {
			sums := &harmonics[h]
			line := spectralLine{sums.watched.without(fold), sums.noise.without(fold)}
			lines[class] = append(lines[class], line)
		}
	}
	return lines
}
