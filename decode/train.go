package decode

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/paradigm"
)

// ErrNoResponse is the error of a calibration in which the signal does not follow the flicker.
var ErrNoResponse = errNoResponse

// minWatchedSeconds is the shortest calibration, set by hand.
const minWatchedSeconds = 4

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
	row, err := findMethod(cmp.Or(o.Method, Whitened), layout.Paradigm)
	if err == nil && row.Suits != nil {
		err = row.Suits(trainOptions{Method: string(o.Method), Buffer: o.Buffer}, layout)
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
	m, takes, err := prepare(runs, options)
	if err != nil {
		return nil, err
	}
	own := trainOptions{m.file.Method, options.Buffer, options.Progress}
	if own.Progress == nil {
		own.Progress = func(float64) {}
	}
	if err := fitModel(m.weights, &m.file, takes, own); err != nil {
		return nil, err
	}
	own.Progress(1)
	return m, nil
}

// prepare returns a model that is still to be fitted, and the runs conditioned for its method.
func prepare(runs []Calibration, options Options) (*Model, []*take, error) {
	if len(runs) == 0 {
		return nil, nil, errors.New("there is no calibration run to train on")
	}
	info, layout := runs[0].Info, runs[0].Layout
	if err := options.Check(info, layout); err != nil {
		return nil, nil, err
	}
	m := &Model{file: modelFile{
		Method: string(cmp.Or(options.Method, Whitened)), Paradigm: layout.Paradigm, RateHz: info.RateHz,
	}}
	for _, run := range runs {
		if run.Layout.Paradigm != layout.Paradigm {
			return nil, nil, errors.New("the recordings are of different paradigms: train on those of one")
		}
		m.file.Simulated = m.file.Simulated || run.Info.Simulated
	}
	row := m.row()
	if row.HighPass != nil {
		m.file.LowHz = row.HighPass(layout)
	}
	m.weights = row.New()
	takes, err := m.file.prepare(m.band(), recordingsOf(runs), options.LeaveOut)
	return m, takes, err
}

func recordingsOf(runs []Calibration) (recordings []recording) {
	for _, run := range runs {
		recordings = append(recordings, recording(run))
	}
	return recordings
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
