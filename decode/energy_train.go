package decode

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func (m *energyModel) Train(file *modelFile, takes []*take, options trainOptions) error {
	b := energyBand()
	frequencies, gazes, err := findGazes(takes, b, energyBuffer)
	if err != nil {
		return err
	}
	narrowSteady(file, b, takes, frequencies, gazes)
	meter := newEnergyMeter(frequencies, b.samples(energyBuffer))
	meter.shares = make([]float64, len(file.Sizes))
	features := make([][][]float64, len(gazes)) // for each stretch, and each update in it
	y := mat.NewDense(len(file.Sizes), b.samples(energyBuffer), nil)
	for i, g := range gazes {
		options.Progress(float64(i) / float64(len(gazes)))
		for _, w := range g.windows(b.samples(energyBuffer), b.samples(updateInterval)) {
			for c, channel := range takes[g.take].signal {
				y.SetRow(c, channel[w.from:w.to])
			}
			features[i] = append(features[i], meter.ratios(y))
		}
	}
	held, err := heldOutEnergy(gazes, features, len(frequencies))
	if err != nil {
		return err
	}
	classes, rest := examplesWithout(foldCount, gazes, features, len(frequencies))
	classifier, err := fitDiscriminant(classes)
	if err != nil {
		return err
	}
	classifier.fitTemperature(rest)
	floats.Scale(1/floats.Sum(meter.shares), meter.shares)
	*m = energyModel{Frequencies: frequencies, Classifier: classifier, Usage: meter.shares}
	file.Figures = measureGazes(held, len(frequencies))
	file.Figures.Seconds, file.Figures.WindowSeconds = watchedSeconds(takes, b), energyBuffer.Seconds()
	return nil
}

// examplesWithout sorts the features of all folds but one, or of all for foldCount.
func examplesWithout(fold int, gazes []gaze, features [][][]float64, count int,
) (classes [][][]float64, rest [][]float64) {
	classes = make([][][]float64, count)
	for i, g := range gazes {
		if g.class == noFrequency {
			rest = append(rest, features[i]...)
		} else if g.fold != fold {
			classes[g.class] = append(classes[g.class], features[i]...)
		}
	}
	return classes, rest
}

func heldOutEnergy(gazes []gaze, features [][][]float64, count int) (held []heldOutGaze, _ error) {
	for fold := range foldCount {
		classes, _ := examplesWithout(fold, gazes, features, count)
		classifier, err := fitDiscriminant(classes)
		if err != nil {
			return nil, err
		}
		scores := make([]float64, count)
		for i, g := range gazes {
			if g.fold != fold || g.class == noFrequency {
				continue
			}
			h := heldOutGaze{class: g.class}
			for _, example := range features[i] {
				classifier.classify(example, scores)
				h.scores = append(h.scores, slices.Clone(scores))
			}
			held = append(held, h)
		}
	}
	return held, nil
}
