package ssvep

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/internal/stats"
)

// training is a calibration on its way to a model.
type training struct {
	noise  model // the parts that both kinds of scoring have
	runs   []*dataset.Run
	sizes  []float64
	trials []Trial
	window time.Duration // on which they are scored
	// isByPhase is true if targets share a frequency.
	isByPhase bool
	// innovations has, for each run and each sample, the channels' evened innovations, and weights the
	// inverse of the level that was evened out.
	innovations [][][]float64
	weights     [][]float64
	white       *mat.Dense
}

// Train fits both kinds of scoring, and keeps the one that does better on held-out trials. Targets that
// share a frequency leave no choice.
func (m *model) Train(h *method.Header, runs []*dataset.Run, options method.Options) error {
	b, window := band(), scoredWindow(runs)
	frequencies, trials, err := FindTrials(runs, b, window)
	if err != nil {
		return err
	}
	KeepBestChannels(h, b, runs, frequencies, trials)
	t := &training{
		noise: model{Frequencies: frequencies}, runs: runs, sizes: h.Sizes, trials: trials, window: window,
		isByPhase: slices.ContainsFunc(runs, sharesFrequency),
	}
	if err := t.fitNoise(); err != nil {
		return err
	}
	// A pause may still hold the response: it fades slowly, and lamps stay lit between trials.
	t.trials = slices.DeleteFunc(trials, func(tr Trial) bool { return !runs[tr.Run].Flickering[tr.From] })
	progress := func(step int) { options.Progress(float64(step+1) / (2*dataset.FoldCount + 2)) }
	best, held, err := t.fitLocked(progress)
	if err != nil {
		return err
	}
	if !t.isByPhase {
		power, powerHeld, err := t.fitPower(func(fold int) { progress(dataset.FoldCount + fold) })
		if err != nil {
			return err
		}
		if !(held.loss() < powerHeld.loss()-leastGainNats) {
			best, held = power, powerHeld
		}
	}
	*m = *best
	h.Figures = Measure(held.windows, len(held.windows[0].Scores[0]))
	h.Figures.Seconds, h.Figures.WindowSeconds = dataset.WatchedSeconds(runs, b), window.Seconds()
	return nil
}

// fitNoise fits one predictor for all channels, so that it holds whichever of them go bad. What they
// share, at each frequency and with any lag, is left to the lines' cross-spectra.
func (t *training) fitNoise() (err error) {
	n, m := len(t.sizes), &t.noise
	m.Taps, _ = linalg.Levinson(t.autocorrelation())
	v := newPrewhitener(m, t.sizes)
	for _, run := range t.runs {
		t.innovations = append(t.innovations, linalg.Tabulate(len(run.Labels), func(i int) []float64 {
			row := linalg.Map(run.Signal, func(channel []float64) float64 { return channel[i] })
			v.predict(row)
			return append(row[:0], v.values...)
		}))
	}
	m.Background = t.background(n)
	if t.white, err = m.whitening(make([]preprocess.Fault, n), t.sizes); err != nil {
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
		t.weights = append(t.weights, linalg.Map(rows, func(row []float64) float64 {
			v.values = row
			v.even()
			return v.weight
		}))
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
func (t *training) autocorrelation() []float64 {
	sums := make([]float64, arOrder+1)
	for _, tr := range t.trials {
		for _, channel := range t.runs[tr.Run].Signal {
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
