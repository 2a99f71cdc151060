package decode

import (
	"errors"
	"time"

	"fovea/paradigm"
)

// TrainPair fits the method [Correlation] to the best bipolar pair, as in Bin et al. 2011:
// Oz, or without it the best single channel, less the reference that tells most of the calibration's
// cycles from the other targets' shifts. They are the model's channels, in that order. The model is for
// comparison, and so is returned even if it is no better than chance.
func TrainPair(runs []Calibration, leaveOut []string) (*Model, error) {
	m, takes, err := prepare(runs, Options{Method: Correlation, LeaveOut: leaveOut})
	if err != nil {
		return nil, err
	}
	if m.weights, err = fitPair(&m.file, takes); err != nil {
		return nil, err
	}
	return m, nil
}

// Subset is a [Stepwise] model on a few electrodes. It is for comparison, and has no [Figures].
type Subset struct {
	Model *Model
	// Bipolar is true if the model sees only its first channel less its second.
	Bipolar bool
}

// TrainSubsets fits the method [Stepwise] to the best one to six electrodes, and to the best one less
// the best reference for it. Each electrode is the one whose epoch adds most to a regression on the
// epochs of those before it.
func TrainSubsets(runs []Calibration, leaveOut []string) (subsets []Subset, _ error) {
	m, takes, err := prepare(runs, Options{Method: Stepwise, LeaveOut: leaveOut})
	if err != nil {
		return nil, err
	}
	fitSubsets(m.file, takes, func(file modelFile, weights stored, isPair bool) {
		subsets = append(subsets, Subset{&Model{file, weights}, isPair})
	})
	if len(subsets) == 0 {
		return nil, ErrNoResponse
	}
	return subsets, nil
}

// Choices are those of one trial of a matrix, had it ended after one sequence, two, and so on. Beyond
// the trial's own length they rest on all of it.
type Choices struct {
	Onset   time.Duration
	Targets []string
}

// BySequences returns each P300 model's choices in every trial of a run, for up to so many sequences.
// The targets that were watched are not used.
func BySequences(models []*Model, run Calibration, most int) ([][]Choices, error) {
	if run.Layout.Paradigm != paradigm.P300 {
		return nil, errors.New("only a P300 matrix has sequences")
	}
	fans, all := make([]*fan, len(models)), make([][]Choices, len(models))
	for i, m := range models {
		source, err := m.newSource(run.Info, run.Layout)
		if err != nil {
			return nil, err
		}
		if fans[i], err = newFan(m.weights, &m.file, m.band(), source, run.Layout, most); err != nil {
			return nil, err
		}
	}
	if err := runFans(fans, recording(run)); err != nil {
		return nil, err
	}
	for i, f := range fans {
		for trial, onset := range f.Onsets {
			all[i] = append(all[i], Choices{onset, f.Targets[trial]})
		}
	}
	return all, nil
}
