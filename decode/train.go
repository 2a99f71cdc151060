package decode

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/internal/quality"
	"fovea/paradigm"
)

// Method is a way to model the response.
type Method string

// The methods.
const (
	// Whitened predicts the background from its own past and the response from the shown frames.
	Whitened Method = "whitened"
	// Template is the method of Kapeller et al. 2014.
	Template Method = "template"
	// Correlation is that of Bin et al. 2011 and Grigoryan et al. 2019.
	Correlation Method = "correlation"
	// MinimumEnergy is that of Kapeller et al. 2013 for SSVEP.
	MinimumEnergy Method = "minimum-energy"
	// Stepwise is that of Brunner et al. 2011 for P300.
	Stepwise Method = "stepwise"
)

// ErrNoResponse is the error of a calibration in which the signal does not follow the flicker.
var ErrNoResponse = errors.New("no response to the flicker was found, so there is no model: " +
	"check that the participant could see the target and looked at it, that electrodes lie over " +
	"the visual cortex and make contact, and that the layout is the one shown; then calibrate again")

const (
	minWatchedSeconds = 4
	// minSignificance is in standard errors. It is high because the settings are chosen on the very
	// held-out data that it is measured on.
	minSignificance = 5
)

// Calibration is a recorded run in which it is known what the participant watched.
type Calibration struct {
	Info   acquisition.Info
	Layout *paradigm.Layout
	Frames []paradigm.Frame
	Blocks iter.Seq2[acquisition.Block, error]
}

// Options are the choices of a training. The zero value trains the method [Whitened].
type Options struct {
	Method Method
	// Buffer is the one that a [Template] model uses unless a [Rule] gives another. It is rounded to
	// one, two or three cycles of the code, and 0 means two.
	Buffer time.Duration
	// LeaveOut names channels not to use, beyond the bad ones, which are found.
	LeaveOut []string
	// Progress, if set, is told what share of the work is done.
	Progress func(share float64)
}

// Check returns an error if the options do not suit a signal and a layout. Called before a
// calibration, it spares the participant one that cannot be used.
func (o Options) Check(info acquisition.Info, layout *paradigm.Layout) error {
	r, err := findRecipe(cmp.Or(o.Method, Whitened), layout.Paradigm)
	if err == nil && r.suits != nil {
		err = r.suits(o, layout)
	}
	if err != nil {
		return err
	}
	if err := checkRate(info.RateHz); err != nil {
		return err
	}
	_, err = unwantedChannels(info, o.LeaveOut)
	return err
}

// Train fits a model. It returns [ErrNoResponse] rather than a model that is no better than chance.
func Train(runs []Calibration, options Options) (*Model, error) {
	if len(runs) == 0 {
		return nil, errors.New("there is no calibration run to train on")
	}
	if options.Method == "" {
		options.Method = Whitened
	}
	if err := options.Check(runs[0].Info, runs[0].Layout); err != nil {
		return nil, err
	}
	if options.Progress == nil {
		options.Progress = func(float64) {}
	}
	file := modelFile{
		Format: modelFormat, Version: modelVersion, Method: options.Method,
		Paradigm: runs[0].Layout.Paradigm, RateHz: runs[0].Info.RateHz,
		Simulated: slices.ContainsFunc(runs, func(run Calibration) bool { return run.Info.Simulated }),
	}
	for _, run := range runs {
		if run.Layout.Paradigm != file.Paradigm {
			return nil, errors.New("the recordings are of different paradigms: train on those of one")
		}
	}
	if file.Method == Template && runs[0].Layout.Study == paradigm.Kapeller2013 {
		file.LowHz = 0.5
	}
	takes, err := prepare(&file, runs, options.LeaveOut)
	if err != nil {
		return nil, err
	}
	r, _ := findRecipe(file.Method, file.Paradigm) // Check has found it
	if err := r.train(&file, takes, options); err != nil {
		return nil, err
	}
	if !(file.Figures.Significance >= minSignificance) {
		return nil, ErrNoResponse
	}
	options.Progress(1)
	return &Model{file}, nil
}

// prepare conditions the runs, and notes in the model which channels it keeps.
func prepare(file *modelFile, runs []Calibration, leaveOut []string) ([]*take, error) {
	names, b := runs[0].Info.Names(), file.band()
	faults, err := unwantedChannels(runs[0].Info, leaveOut)
	if err != nil {
		return nil, err
	}
	if file.Delay, err = measureDelay(runs); err != nil {
		return nil, err
	}
	takes := make([]*take, len(runs))
	for i, run := range runs {
		if takes[i], err = newTake(run, b, names, file.Delay); err != nil {
			return nil, err
		}
	}
	if err := checkDistinct(takes); err != nil {
		return nil, err
	}
	sizes := assessChannels(takes, b, faults)
	good := healthyOnes(faults)
	file.AverageReference = 2*takes[0].averaged > len(takes[0].tasks)
	if file.AverageReference && len(good) == len(quality.Voltages(runs[0].Info)) {
		faults[good[len(good)-1]], good = redundant, good[:len(good)-1]
	}
	if len(good) == 0 {
		return nil, errors.New("every channel is flat, railed or left out: check the electrodes, " +
			"the reference and the ground")
	}
	file.Channels, file.Sizes = pick(names, good), pick(sizes, good)
	file.LeftOut = leftOut(names, faults)
	for _, t := range takes {
		t.keep(good, b)
	}
	return takes, checkEnough(takes, b)
}

// checkDistinct refuses a run that is given twice, or with its own replay: the copy would be in the
// fit while the original is held out, and noise would pass for a response.
func checkDistinct(takes []*take) error {
	for i, t := range takes {
		for j, other := range takes[:i] {
			n := min(len(t.tasks), len(other.tasks), 1000)
			isSame := func(a, b []float64) bool { return slices.Equal(a[:n], b[:n]) }
			if n > 0 && slices.EqualFunc(t.signal, other.signal, isSame) {
				return fmt.Errorf("recordings %d and %d hold the same signal: leave one out", j+1, i+1)
			}
		}
	}
	return nil
}

func checkEnough(takes []*take, b band) error {
	if watched := watchedSeconds(takes, b); watched < minWatchedSeconds {
		return fmt.Errorf("there are %.1f s of usable signal with a known target, and training needs "+
			"%d s: use a calibration or evaluation run", watched, minWatchedSeconds)
	}
	return nil
}

// unwantedChannels marks those asked for, and any such as a trigger or a photodiode, which would
// decode the screen and not the person.
func unwantedChannels(info acquisition.Info, leaveOut []string) ([]fault, error) {
	columns, err := findChannels(leaveOut, info)
	if err != nil {
		return nil, fmt.Errorf("cannot leave out channels: %w", err)
	}
	faults := make([]fault, len(info.Channels))
	isVoltage := func(c acquisition.Channel) bool { return c.Unit == acquisition.Microvolts }
	hasVoltages := slices.ContainsFunc(info.Channels, isVoltage)
	for c, channel := range info.Channels {
		if hasVoltages && !isVoltage(channel) {
			faults[c] = notAVoltage
		}
	}
	for _, c := range columns {
		faults[c] = excluded
	}
	return faults, nil
}
