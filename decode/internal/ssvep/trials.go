package ssvep

import (
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/phaselock"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/stats"
)

// NoFrequency is the class of rest.
const NoFrequency = -1

// Trial is a part of the calibration in which one target was watched, or none.
type Trial struct {
	linalg.Span
	Run   int
	Class int // the frequency's position, or NoFrequency
	// Degrees is the target's phase where targets share a frequency, and else 0.
	Degrees float64
	Fold    int
}

// FindTrials returns the watched frequencies and the trials of at least some length. Each
// target's trials are dealt to the folds in turn, and those of one frequency start at different ones.
func FindTrials(runs []*dataset.Run, b preprocess.Band, shortest time.Duration,
) (frequencies []float64, trials []Trial, _ error) {
	isByPhase := slices.ContainsFunc(runs, sharesFrequency)
	counts, phases, turns := map[int]int{}, map[int]int{}, map[phaselock.Class]int{}
	for i, t := range runs {
		if err := Suits(method.Options{}, t.Layout); err != nil {
			return nil, nil, err
		}
		for _, s := range append(t.Spans(dataset.Watching, 0), t.Spans(dataset.Resting, 0)...) {
			if s.Length() < b.Samples(shortest) {
				continue
			}
			c := phaselock.Class{Frequency: NoFrequency}
			if t.Labels[s.From] == dataset.Watching {
				target := &t.Layout.Targets[t.Watched[s.From]]
				c.Frequency = findFrequency(frequencies, target.Frequency)
				if c.Frequency < 0 {
					c.Frequency, frequencies = len(frequencies), append(frequencies, target.Frequency)
				}
				if isByPhase {
					c.Degrees = target.PhaseDegrees
				}
			}
			if _, isKnown := turns[c]; !isKnown {
				turns[c] = phases[c.Frequency]
				phases[c.Frequency]++
			}
			parts := 1 + (s.Length()-1)/b.Samples(longestTrial)
			for p := range parts {
				part := linalg.Over(s.From+p*s.Length()/parts, s.From+(p+1)*s.Length()/parts)
				trials = append(trials, Trial{part, i, c.Frequency, c.Degrees, turns[c] % dataset.FoldCount})
				turns[c]++
				counts[c.Frequency]++
			}
		}
	}
	if len(turns)-phases[NoFrequency] < 2 {
		return nil, nil, fmt.Errorf("fewer than two targets were watched for %v on end, with a good "+
			"signal: calibrate on every target, with longer trials", shortest+stimulus.OnsetResponse)
	}
	for class, hz := range frequencies {
		if counts[class] < 2 {
			return nil, nil, fmt.Errorf("there is one usable trial at %g Hz, and training needs two: "+
				"calibrate for longer", hz)
		}
	}
	return frequencies, trials, nil
}

// scoredWindow returns the longest that the usual trial holds once its onset has passed, in whole
// strides from shortestWindow to longestWindow.
func scoredWindow(runs []*dataset.Run) time.Duration {
	const jitter = 2 // samples by which trials of one length differ
	b := band()
	segments, _ := dataset.Segments(runs, dataset.Watching, 0)
	var lengths []float64
	for _, s := range segments {
		if s.Length() >= b.Samples(shortestWindow) {
			lengths = append(lengths, float64(s.Length()-jitter)/b.RateHz)
		}
	}
	if len(lengths) == 0 {
		return shortestWindow
	}
	usual := preprocess.Seconds(stats.LowerMedian(lengths))
	return max(shortestWindow, min(longestWindow, usual.Truncate(spectrumStride)))
}

// Windows returns those of a length, a stride apart, that lie in the trial.
func (tr Trial) Windows(length, stride int) (windows []linalg.Span) {
	for from := tr.From; from+length <= tr.To; from += stride {
		windows = append(windows, linalg.Over(from, from+length))
	}
	return windows
}

// HeldOutTrial has, for each window of a trial, each frequency's score from a fit that did not see it.
type HeldOutTrial struct {
	Class  int
	Scores [][]float64
}

// Measure returns the accuracy, and tests whether the watched frequency beats over half its
// rivals. A trial counts once, for its windows are not independent, and each frequency counts the
// same, so that a favourite gains nothing.
func Measure(trials []HeldOutTrial, classes int) method.Figures {
	// Trials that all go perfectly do not scatter, and a few of those can be luck.
	const leastSpread = 0.15
	var right, windows float64
	beaten := make([][]float64, classes)
	for _, tr := range trials {
		share := 0.0
		for _, scores := range tr.Scores {
			own := scores[tr.Class]
			below := floats.Count(func(score float64) bool { return score < own }, scores)
			level := floats.Count(func(score float64) bool { return score == own }, scores) - 1
			share += (float64(below) + float64(level)/2) / float64((classes-1)*len(tr.Scores))
			windows++
			if floats.MaxIdx(scores) == tr.Class {
				right++
			}
		}
		beaten[tr.Class] = append(beaten[tr.Class], share-0.5)
	}
	var lead, squares, freedom, weight float64
	for _, shares := range beaten {
		mean, variance := stat.MeanVariance(shares, nil)
		n := float64(len(shares))
		if n == 1 {
			variance = 0
		}
		lead, squares, freedom, weight = lead+mean, squares+(n-1)*variance, freedom+n-1, weight+1/n
	}
	spread := math.Sqrt(1.0 / 12) // of an even rank, for one trial a target shows none
	if freedom > 0 {
		spread = max(leastSpread, math.Sqrt(squares/freedom))
	}
	return method.Figures{
		Accuracy: right / windows, Targets: classes, Significance: lead / (spread * math.Sqrt(weight)),
	}
}

// KeepBestChannels keeps the channels whose power at a frequency rises most while it is watched.
func KeepBestChannels(h *method.Header, b preprocess.Band, runs []*dataset.Run, frequencies []float64,
	trials []Trial,
) {
	if len(h.Channels) <= mostChannels {
		return
	}
	falls := make([]float64, len(h.Channels))
	for class, fundamental := range frequencies {
		for _, hz := range Harmonics(fundamental, trackedHarmonics) {
			for c := range falls {
				var watched, other []float64
				for _, tr := range trials {
					signal := runs[tr.Run].Signal[c][tr.From:tr.To]
					if tr.Class == class {
						watched = append(watched, logPower(signal, hz/b.RateHz))
					} else {
						other = append(other, logPower(signal, hz/b.RateHz))
					}
					if len(frequencies) == 1 { // there may be no other trials, so look between the harmonics
						other = append(other, logPower(signal, (hz-fundamental/2)/b.RateHz))
					}
				}
				falls[c] += floats.Sum(other)/float64(len(other)) - floats.Sum(watched)/float64(len(watched))
			}
		}
	}
	ranked := make([]int, len(falls))
	floats.Argsort(falls, ranked)
	kept := slices.Sorted(slices.Values(ranked[:mostChannels]))
	h.Narrow(kept)
	for _, t := range runs {
		t.Keep(kept, b)
	}
}

// logPower is that of a signal at so many cycles a sample. The logarithm limits artefacts.
func logPower(signal []float64, cycles float64) float64 {
	var cosines, sines float64
	sinStep, cosStep := math.Sincos(2 * math.Pi * cycles)
	sin, cos := 0.0, 1.0
	for _, value := range signal {
		cosines, sines = cosines+cos*value, sines+sin*value
		sin, cos = sin*cosStep+cos*sinStep, cos*cosStep-sin*sinStep
	}
	return math.Log((cosines*cosines+sines*sines)/float64(len(signal)) + 1e-30)
}
