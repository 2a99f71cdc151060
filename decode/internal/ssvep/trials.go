package ssvep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/paradigm"
)

func isDecodable(hz float64) bool { return hz >= lowestFlickerHz && hz <= highestFlickerHz }

// Suits returns an error unless a layout's frequencies can be decoded.
func Suits(_ method.Options, layout *paradigm.Layout) error {
	if len(layout.Targets) < 2 {
		return errors.New("an SSVEP calibration needs two or more targets: add one to the layout")
	}
	for k := range layout.Targets {
		if t := &layout.Targets[k]; !isDecodable(t.Frequency) {
			return fmt.Errorf("the target %q flickers at %g Hz: give it a frequency from %d to %d Hz",
				t.ID, t.Frequency, lowestFlickerHz, highestFlickerHz)
		}
	}
	return nil
}

func findFrequency(frequencies []float64, hz float64) int {
	return slices.IndexFunc(frequencies, func(other float64) bool { return math.Abs(other-hz) < sameHz })
}

// MatchFrequencies returns, for each target, the position of its frequency among the calibrated ones.
func MatchFrequencies(calibrated []float64, layout *paradigm.Layout) ([]int, error) {
	classes := make([]int, len(layout.Targets))
	for k := range classes {
		t := &layout.Targets[k]
		classes[k] = findFrequency(calibrated, t.Frequency)
		if classes[k] < 0 {
			return nil, fmt.Errorf("the target %q flickers at %g Hz, and the model was calibrated at %v Hz: "+
				"calibrate with this layout", t.ID, t.Frequency, calibrated)
		}
	}
	return classes, nil
}

// CheckFrequencies does the same for a model's.
func CheckFrequencies(frequencies []float64) error {
	if len(frequencies) < 2 || !isDecodable(slices.Min(frequencies)) ||
		!isDecodable(slices.Max(frequencies)) {
		return errors.New("its frequencies are missing or out of range")
	}
	return nil
}

// Harmonics returns the first multiples of a frequency, as far as they are in the band.
func Harmonics(hz float64, most int) (harmonics []float64) {
	for h := 1; h <= most && float64(h)*hz <= highestFlickerHz; h++ {
		harmonics = append(harmonics, float64(h)*hz)
	}
	return harmonics
}

// NoFrequency is the class of rest.
const NoFrequency = -1

// Trial is a part of the calibration in which one frequency was watched, or none.
type Trial struct {
	linalg.Span
	Run   int
	Class int // the frequency's position, or NoFrequency
	Fold  int
}

// FindTrials returns the watched frequencies and the trials of at least some length. Each
// frequency's trials are dealt to the folds in turn.
func FindTrials(runs []*dataset.Run, b preprocess.Band, shortest time.Duration,
) (frequencies []float64, trials []Trial, _ error) {
	counts := map[int]int{}
	for i, t := range runs {
		if err := Suits(method.Options{}, t.Layout); err != nil {
			return nil, nil, err
		}
		for _, s := range append(t.Spans(dataset.Watching, 0), t.Spans(dataset.Resting, 0)...) {
			if s.Length() < b.Samples(shortest) {
				continue
			}
			class := NoFrequency
			if t.Labels[s.From] == dataset.Watching {
				hz := t.Layout.Targets[t.Watched[s.From]].Frequency
				class = findFrequency(frequencies, hz)
				if class < 0 {
					class, frequencies = len(frequencies), append(frequencies, hz)
				}
			}
			parts := 1 + (s.Length()-1)/b.Samples(longestTrial)
			for p := range parts {
				part := linalg.Over(s.From+p*s.Length()/parts, s.From+(p+1)*s.Length()/parts)
				trials = append(trials, Trial{part, i, class, counts[class] % dataset.FoldCount})
				counts[class]++
			}
		}
	}
	if len(frequencies) < 2 {
		return nil, nil, errors.New("fewer than two frequencies were watched for " + shortest.String() +
			" on end: calibrate on every target, with longer trials")
	}
	for class, hz := range frequencies {
		if counts[class] < 2 {
			return nil, nil, fmt.Errorf("there is one usable trial at %g Hz, and training needs two: "+
				"calibrate for longer", hz)
		}
	}
	return frequencies, trials, nil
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
		lead, squares, freedom, weight = lead+mean, squares+(n-1)*variance, freedom+n-1, weight+1/n
	}
	spread := max(leastSpread, math.Sqrt(squares/freedom))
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
					power := logPower(runs[tr.Run].Signal[c][tr.From:tr.To], hz/b.RateHz)
					if tr.Class == class {
						watched = append(watched, power)
					} else {
						other = append(other, power)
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
