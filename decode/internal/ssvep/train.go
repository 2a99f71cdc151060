package ssvep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stopping"
	"fovea/internal/stats"
)

// training is a calibration on its way to a model.
type training struct {
	model  *model
	trials []Trial
	// innovations has, for each run and each sample, the channels' evened innovations.
	innovations [][][]float64
	white       *mat.Dense
}

func (m *model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	b := band()
	frequencies, trials, err := FindTrials(runs, b, noiseWindow)
	if err != nil {
		return err
	}
	KeepBestChannels(h, b, runs, frequencies, trials)
	m.Frequencies = frequencies
	t := &training{model: m, trials: trials}
	if err := t.fitNoise(runs, h.Sizes); err != nil {
		return err
	}
	// A pause may still hold the response: it fades slowly, and lamps stay lit between trials.
	t.trials = slices.DeleteFunc(trials, func(tr Trial) bool { return !runs[tr.Run].Flickering[tr.From] })
	spectra, held := t.sumSpectra(), &heldOut{}
	for fold := range dataset.FoldCount {
		options.Progress(float64(fold+1) / (dataset.FoldCount + 2))
		m.Lines = spectra.without(fold)
		filters, err := m.filters(t.white)
		if err != nil {
			return err
		}
		for _, tr := range t.trials {
			if tr.Fold == fold {
				held.add(newLineBank(filters), t.innovations[tr.Run][tr.From:tr.To], tr.Class)
			}
		}
	}
	m.Lines, m.Scale = spectra.without(dataset.FoldCount), held.scale()
	m.Allowances = held.allowances(len(frequencies))
	m.Idle = held.idle(m.Allowances)
	h.Figures = Measure(held.windows, len(frequencies))
	h.Figures.Seconds, h.Figures.WindowSeconds = dataset.WatchedSeconds(runs, b), noiseWindow.Seconds()
	return nil
}

// fitNoise fits one predictor for all channels, so that it holds whichever of them go bad. What they
// share, at each frequency and with any lag, is left to the lines' cross-spectra.
func (t *training) fitNoise(runs []*dataset.Run, sizes []float64) (err error) {
	n, m := len(sizes), t.model
	m.Taps, _ = linalg.Levinson(t.autocorrelation(runs))
	v := newPrewhitener(m, sizes)
	for _, run := range runs {
		t.innovations = append(t.innovations, linalg.Tabulate(len(run.Labels), func(i int) []float64 {
			row := linalg.Map(run.Signal, func(channel []float64) float64 { return channel[i] })
			v.predict(row)
			return append(row[:0], v.values...)
		}))
	}
	m.Background = t.background(n)
	if t.white, err = m.whitening(make([]preprocess.Fault, n), sizes); err != nil {
		return err
	}
	v.white = linalg.Transposed(t.white)
	var levels []float64
	t.eachWindow(levelSamples, func(rows [][]float64) {
		level := 0.0
		for _, v.values = range rows {
			level += v.power() / levelSamples
		}
		levels = append(levels, level)
	})
	m.UsualLevel = stats.LowerMedian(levels)
	if !(m.UsualLevel > 0) {
		return linalg.ErrDegenerate
	}
	v.usual = m.UsualLevel
	for _, rows := range t.innovations {
		for _, v.values = range rows {
			v.even()
		}
	}
	return nil
}

func (t *training) eachWindow(length int, use func(rows [][]float64)) {
	for _, tr := range t.trials {
		for _, w := range tr.Windows(length, length) {
			use(t.innovations[tr.Run][w.From:w.To])
		}
	}
}

// autocorrelation gives every channel in every trial the same say, so that an artefact has little.
func (t *training) autocorrelation(runs []*dataset.Run) []float64 {
	sums := make([]float64, arOrder+1)
	for _, tr := range t.trials {
		for _, channel := range runs[tr.Run].Signal {
			x := channel[tr.From:tr.To]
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
func (t *training) background(n int) []float64 {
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

func (t *training) sumSpectra() lineSums {
	b, frequencies := band(), t.model.Frequencies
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
	t.model.Seconds = float64(length) / b.RateHz
	all := make(lineSums, len(frequencies))
	for class, fundamental := range frequencies {
		harmonics := Harmonics(fundamental, trackedHarmonics)
		all[class] = make([]struct{ watched, noise spectrumSums }, len(harmonics))
		for h, hz := range harmonics {
			for _, tr := range t.trials {
				sums, samples := &all[class][h].noise, b.Samples(noiseWindow)
				if tr.Class == class {
					sums, samples = &all[class][h].watched, length
				}
				for _, w := range tr.Windows(samples, b.Samples(spectrumStride)) {
					sums.add(tr.Fold, t.innovations[tr.Run][w.From:w.To], hz)
				}
			}
		}
	}
	return all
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

// heldOut collects the evidence of trials that the fit did not see.
type heldOut struct {
	windows []HeldOutTrial // of a second, each tracked afresh
	seconds []HeldOutTrial // of the evidence for commands, tracked through the trial
}

func (h *heldOut) add(bank *lineBank, rows [][]float64, class int) {
	ticks := make([][]lineTick, len(rows)/tickSamples)
	for t := range ticks {
		ticks[t] = make([]lineTick, len(bank.filters))
		for i := t * tickSamples; i < (t+1)*tickSamples; i++ {
			bank.add(ticks[t], rows[i], float64(i)/band().RateHz)
		}
	}
	sumSecond := func(from int, isRobust bool) []float64 {
		sums := make([]float64, len(bank.ratios))
		for _, tick := range ticks[from:][:secondTicks] {
			floats.Add(sums, bank.step(tick, isRobust))
		}
		return sums
	}
	seconds, windows := HeldOutTrial{Class: class}, HeldOutTrial{Class: class}
	for from := 0; from+secondTicks <= len(ticks); from += secondTicks {
		seconds.Scores = append(seconds.Scores, sumSecond(from, true))
	}
	h.seconds = append(h.seconds, seconds)
	if class == NoFrequency {
		return
	}
	for from := 0; from+secondTicks <= len(ticks); from += secondTicks / 4 {
		bank.start()
		windows.Scores = append(windows.Scores, sumSecond(from, false))
	}
	h.windows = append(h.windows, windows)
}

// largestFactor returns the largest, from 0.05 to 1, for which a test holds.
func largestFactor(holds func(factor float64) bool) float64 {
	factor := 1.0
	for factor > 0.05 && !holds(factor) {
		factor *= 0.95
	}
	return factor
}

// scale returns the factor on the evidence with which a softmax best predicts the watched target.
func (h *heldOut) scale() float64 {
	return largestFactor(func(scale float64) bool {
		slope := 0.0 // of the log-likelihood, which is concave
		for _, tr := range h.windows {
			for _, scores := range tr.Scores {
				top, share := linalg.Softmax(scores, scale)
				for _, score := range scores {
					slope += share * math.Exp(scale*(score-scores[top])) * (scores[tr.Class] - score)
				}
			}
		}
		return slope >= 0
	})
}

func (h *heldOut) allowances(classes int) []float64 {
	rises := make([][]float64, classes)
	for _, tr := range h.seconds {
		if tr.Class != NoFrequency {
			for _, scores := range tr.Scores {
				rises[tr.Class] = append(rises[tr.Class], scores[tr.Class])
			}
		}
	}
	return linalg.Map(rises, func(nats []float64) float64 {
		return max(leastAllowance, allowanceShare*stats.LowerMedian(nats))
	})
}

// idle describes the evidence for frequencies that were not watched, in rest and in others' trials.
// It is far from Gaussian, so the exponent is the root of E exp(exponent × evidence) = 1 (Wald 1947).
func (h *heldOut) idle(allowances []float64) stopping.NullStatistics {
	var sums []float64
	for _, tr := range h.seconds {
		for _, scores := range tr.Scores {
			for class, score := range scores {
				if class != tr.Class {
					sums = append(sums, score-allowances[class])
				}
			}
		}
	}
	exponent := largestFactor(func(exponent float64) bool {
		odds := linalg.Map(sums, func(sum float64) float64 { return math.Exp(exponent * sum) })
		return floats.Sum(odds) <= float64(len(sums))
	})
	// The rule expects the drift of a test for the whole response, and this one is less its allowance.
	drift := -exponent * stat.Mean(sums, nil) / (stopping.TestedGain * stopping.TestedGain)
	return stopping.NullStatistics{Exponent: exponent, Drift: max(0.1, drift)}
}
