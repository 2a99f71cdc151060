package decode

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"fovea/decode/internal/ablation"
	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/template"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// TrainPair fits the method [Correlation] to the best bipolar pair, as in Bin et al. 2011:
// Oz, or without it the best single channel, less the reference that tells most of the calibration's
// cycles from the other targets' shifts. They are the model's channels, in that order. The model is for
// comparison, and so is returned even if it is no better than chance.
func TrainPair(runs []Calibration, leaveOut []string) (*Model, error) {
	m, data, err := prepare(runs, Options{Method: Correlation, LeaveOut: leaveOut})
	if err != nil {
		return nil, err
	}
	if m.weights, err = ablation.FitPair(&m.header, data); err != nil {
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
	m, data, err := prepare(runs, Options{Method: Stepwise, LeaveOut: leaveOut})
	if err != nil {
		return nil, err
	}
	ablation.FitSubsets(m.header, data, func(header method.Header, weights method.Model, isPair bool) {
		subsets = append(subsets, Subset{&Model{header, weights}, isPair})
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
	all := make([][]Choices, len(models))
	for i, m := range models {
		source, err := m.newSource(run.Info, run.Layout)
		if err != nil {
			return nil, err
		}
		r := stimulus.Recording(run)
		trials, err := ablation.BySequences(m.weights, &m.header, source, m.newMonitor(), r, most)
		if err != nil {
			return nil, err
		}
		all[i] = linalg.Map(trials, func(t ablation.Trial) Choices { return Choices(t) })
	}
	return all, nil
}

// Cycles is the signal from 1 to 30 Hz, averaged over the watched cycles of a code.
type Cycles struct {
	Count int
	// Channels names the good channels, and LeftOut the others.
	Channels []string
	LeftOut  []LeftOut
	// Averages has for each channel a value at every Step from the code's first bit: the templates of
	// Kapeller et al. 2014.
	Averages [][]float64
	Step     time.Duration
	// Correlations has for each channel the mean correlation of one cycle with the average of all the
	// others. Without a response it is about 0.
	Correlations []float64
}

// AverageCycles averages runs in which every watched target showed a shift of one code. It needs no
// model, and so also shows a calibration that had no response. leaveOut is as in [Options].
func AverageCycles(runs []Calibration, leaveOut []string) (*Cycles, error) {
	code, err := watchedCode(runs)
	if err != nil {
		return nil, err
	}
	var header method.Header
	data, err := header.Prepare(template.Band(), recordingsOf(runs), leaveOut)
	if err != nil {
		return nil, err
	}
	cycles := template.FindCycles(data, len(code))
	if len(cycles) < dataset.FoldCount {
		return nil, fmt.Errorf("an average needs %d whole cycles of the code, and there are %d: record "+
			"longer trials", dataset.FoldCount, len(cycles))
	}
	c := &Cycles{Count: len(cycles), Channels: header.Channels, LeftOut: publicLeftOut(header.LeftOut)}
	c.Averages, c.Correlations, c.Step = template.ChannelAverages(cycles)
	return c, nil
}

func watchedCode(runs []Calibration) (paradigm.Code, error) {
	var code paradigm.Code
	for _, run := range runs {
		for _, trial := range paradigm.Trials(run.Frames) {
			k, isTarget := run.Layout.Find(trial.Watched)
			if !isTarget {
				continue
			}
			if code != nil && !slices.Equal(code, run.Layout.Targets[k].Code) {
				return nil, errors.New("the watched targets had different codes, so no one cycle repeats")
			}
			code = run.Layout.Targets[k].Code
		}
	}
	if len(code) == 0 {
		return nil, errors.New("no watched target has a code in the layout, so no cycle repeats")
	}
	return code, nil
}
