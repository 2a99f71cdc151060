package decode

import (
	"errors"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

const (
	// longestGaze is where a long trial is cut, so that parts of it can be held out.
	longestGaze = 8 * time.Second
	noFrequency = -1
)

// gaze is a stretch of the calibration in which one frequency was watched, or none.
type gaze struct {
	span
	take  int
	class int // the frequency's position, or noFrequency
	fold  int
}

// findGazes returns the watched frequencies and the stretches of at least some length. Each
// frequency's stretches are dealt to the folds in turn.
func findGazes(
	takes []*take,
	b band,
	shortest time.Duration,
) (frequencies []float64, _ []gaze, _ error) {
	var gazes []gaze
	counts := map[int]int{}
	for i, t := range takes {
		if err := suitsSSVEP(trainOptions{}, t.layout); err != nil {
			return nil, nil, err
		}
		for _, s := range append(t.spans(watching, 0), t.spans(resting, 0)...) {
			if s.length() < b.samples(shortest) {
				continue
			}
			class := noFrequency
			if t.tasks[s.from] == watching {
				hz := t.layout.Targets[t.watched[s.from]].Frequency
				if class = findFrequency(frequencies, hz); class < 0 {
					class, frequencies = len(frequencies), append(frequencies, hz)
				}
			}
			parts := 1 + (s.length()-1)/b.samples(longestGaze)
			for p := range parts {
				part := span{s.from + p*s.length()/parts, s.from + (p+1)*s.length()/parts}
				gazes = append(gazes, gaze{part, i, class, counts[class] % foldCount})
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
	return frequencies, gazes, nil
}

// windows returns those of a length, a stride apart, that lie in the stretch.
func (g gaze) windows(length, stride int) (windows []span) {
	for from := g.from; from+length <= g.to; from += stride {
		windows = append(windows, span{from, from + length})
	}
	return windows
}

// heldOutGaze has, for each window of a stretch, each frequency's score from a fit that did not see it.
type heldOutGaze struct {
	class  int
	scores [][]float64
}

// measureGazes returns the accuracy, and tests whether the watched frequency beats over half its
// rivals. A trial counts once, for its windows are not independent, and each frequency counts the
// same, so that a favourite gains nothing.
func measureGazes(gazes []heldOutGaze, classes int) heldOutFigures {
	// Trials that all go perfectly do not scatter, and a few of those can be luck.
	const leastSpread = 0.15
	var right, windows float64
	beaten := make([][]float64, classes)
	for _, g := range gazes {
		share := 0.0
		for _, scores := range g.scores {
			own := scores[g.class]
			below := floats.Count(func(score float64) bool { return score < own }, scores)
			level := floats.Count(func(score float64) bool { return score == own }, scores) - 1
			share += (float64(below) + float64(level)/2) / float64((classes-1)*len(g.scores))
			if windows++; floats.MaxIdx(scores) == g.class {
				right++
			}
		}
		beaten[g.class] = append(beaten[g.class], share-0.5)
	}
	var lead, squares, freedom, weight float64
	for _, shares := range beaten {
		mean, variance := stat.MeanVariance(shares, nil)
		n := float64(len(shares))
		lead, squares, freedom, weight = lead+mean, squares+(n-1)*variance, freedom+n-1, weight+1/n
	}
	spread := max(leastSpread, math.Sqrt(squares/freedom))
	return heldOutFigures{
		Accuracy: right / windows, Targets: classes, Significance: lead / (spread * math.Sqrt(weight)),
	}
}
