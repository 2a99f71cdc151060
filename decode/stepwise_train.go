package decode

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// epoch is a flash whose 500 ms of signal are fit for training.
type epoch struct {
	flash
	take *take
}

func (e *epoch) isTarget() bool { return e.lit[0] }

func (e *epoch) value(channel, sample int) float64 {
	signal := e.take.signal[channel]
	return e.between(signal[e.sample+sample-1], signal[e.sample+sample])
}

func (e *epoch) overlaps(other *epoch) bool {
	return e.take == other.take && max(e.sample-other.sample, other.sample-e.sample) <= epochSamples
}

func findEpochs(takes []*take) (epochs []epoch) {
	isUnfit := func(doing task) bool { return doing != watching }
	for _, t := range takes {
		for _, f := range t.flashes {
			end := f.sample + epochSamples
			if f.sample > 0 && end <= len(t.tasks) && !slices.ContainsFunc(t.tasks[f.sample:end], isUnfit) {
				epochs = append(epochs, epoch{f, t})
			}
		}
	}
	return epochs
}

// Train implements [stored].
func (m *stepwiseModel) Train(file *modelFile, takes []*take, options trainOptions) error {
	epochs, layout := findEpochs(takes), takes[0].layout
	if needed := foldCount * layout.CycleBits(); len(epochs) < needed {
		return fmt.Errorf("there are %d usable flashes with a known target, and the method stepwise "+
			"needs %d: calibrate with more letters or sequences", len(epochs), needed)
	}
	scores := heldOutScores(epochs, options.Progress)
	*m = *fitEpochs(epochs)
	targets, others := byClass(epochs, func(i int) float64 { return scores[i] })
	target, other := stat.Mean(targets, nil), stat.Mean(others, nil)
	if len(m.Features) == 0 || !(target > other) {
		return errNoResponse
	}
	// From midway between the classes, a flash more within a window favours no target.
	floats.AddConst(-(target+other)/2, scores)
	m.Offset -= (target + other) / 2
	m.Scale = letterShare(takes) * (target - other) / stat.Variance(others, nil)
	m.Wave = meanDifference(epochs, floats.MaxIdx(m.Shares(file)))

	sequences := min(figureSequences, len(epochs)/layout.CycleBits()/4)
	leads := flashLeads(epochs, scores, sequences*layout.CycleBits(), rivalCount(takes))
	file.Figures = measure(leads, len(layout.Targets))
	file.Figures.Seconds = watchedSeconds(takes, stepwiseBand())
	file.Figures.WindowSeconds = float64(sequences) * sequenceSeconds(takes, stepwiseBand())
	return nil
}

// fitEpochs regresses 1 for the watched target's flashes, and 0 for the others, on the epochs.
func fitEpochs(epochs []epoch) *stepwiseModel {
	if len(epochs) == 0 {
		return &stepwiseModel{}
	}
	chosen, weights, intercept := stepwiseFit(designMatrix(epochs))
	model := &stepwiseModel{Offset: intercept}
	for i, j := range chosen {
		model.Features = append(model.Features, feature{j / epochSamples, j % epochSamples, weights[i]})
	}
	return model
}

// designMatrix returns a column for each channel and sample, and the labels.
func designMatrix(epochs []epoch) (columns [][]float64, labels []float64) {
	columns = make([][]float64, len(epochs[0].take.signal)*epochSamples)
	for j := range columns {
		columns[j] = make([]float64, len(epochs))
		for i := range epochs {
			columns[j][i] = epochs[i].value(j/epochSamples, j%epochSamples)
		}
	}
	labels = make([]float64, len(epochs))
	for i := range epochs {
		if epochs[i].isTarget() {
			labels[i] = 1
		}
	}
	return columns, labels
}

// heldOutScores scores each consecutive part of the epochs by a fit to those that do not overlap it.
func heldOutScores(epochs []epoch, progress func(float64)) (scores []float64) {
	for fold := range foldCount {
		from, to := fold*len(epochs)/foldCount, (fold+1)*len(epochs)/foldCount
		isNear := func(e epoch) bool { return e.overlaps(&epochs[from]) || e.overlaps(&epochs[to-1]) }
		model := fitEpochs(slices.DeleteFunc(slices.Concat(epochs[:from], epochs[to:]), isNear))
		for _, e := range epochs[from:to] {
			score := model.Offset
			for _, f := range model.Features {
				score += f.Weight * e.value(f.Channel, f.Sample)
			}
			scores = append(scores, score)
		}
		progress(float64(fold+1) / (foldCount + 1))
	}
	return scores
}

// byClass returns a value for each of the watched target's flashes, and for each other one.
func byClass(epochs []epoch, value func(i int) float64) (targets, others []float64) {
	for i := range epochs {
		if epochs[i].isTarget() {
			targets = append(targets, value(i))
		} else {
			others = append(others, value(i))
		}
	}
	return targets, others
}

func meanDifference(epochs []epoch, channel int) []float64 {
	wave := make([]float64, epochSamples)
	for sample := range wave {
		targets, others := byClass(epochs, func(i int) float64 { return epochs[i].value(channel, sample) })
		wave[sample] = stat.Mean(targets, nil) - stat.Mean(others, nil)
	}
	return wave
}

// flashLeads returns, for windows of so many flashes, the watched target's lead over each rival.
func flashLeads(epochs []epoch, scores []float64, window, rivals int) (windows [][]float64) {
	for from := 0; from+window <= len(epochs); from += window {
		sums := make([]float64, 1+rivals)
		for i := from; i < from+window; i++ {
			for k := range sums {
				if epochs[i].lit[k] {
					sums[k] += scores[i]
				}
			}
		}
		leads := floats.ScaleTo(make([]float64, rivals), -1, sums[1:])
		floats.AddConst(sums[0], leads)
		windows = append(windows, leads)
	}
	return windows
}
