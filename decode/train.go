package decode

import (
	"cmp"
	"errors"
	"iter"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// ErrNoResponse is the error of a calibration in which the signal does not follow the flicker.
var ErrNoResponse = method.ErrNoResponse

// ErrLeak is the kind of [ErrNoResponse] in which the leads pick up the screen itself.
var ErrLeak = method.ErrLeak

// Calibration is a recorded run in which it is known what the participant watched. Its Blocks may
// be read more than once.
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
		err = row.Suits(method.Options{Method: string(o.Method), Buffer: o.Buffer}, layout)
	}
	if err != nil {
		return err
	}
	if err := preprocess.CheckRate(info.RateHz); err != nil {
		return err
	}
	_, err = preprocess.UnwantedChannels(info, o.LeaveOut)
	return err
}

// Train fits a model. It returns [ErrNoResponse] rather than a model that is no better than chance.
func Train(runs []Calibration, options Options) (*Model, error) {
	m, data, err := prepare(runs, options)
	if err != nil {
		return nil, err
	}
	own := method.Options{Method: m.header.Method, Buffer: options.Buffer, Progress: options.Progress}
	own.Recordings = recordingsOf(runs)
	if own.Progress == nil {
		own.Progress = func(float64) {}
	}
	if m.Paradigm() == paradigm.CVEP && m.Method() != Whitened {
		if err := reconvolution.CheckNoLeak(m.header, own.Recordings); err != nil {
			return nil, err
		}
	}
	if err := method.Fit(m.weights, &m.header, data, own); err != nil {
		return nil, err
	}
	own.Progress(1)
	return m, nil
}

// prepare returns a model that is still to be fitted, and the runs conditioned for its method.
func prepare(runs []Calibration, options Options) (*Model, []*dataset.Run, error) {
	if len(runs) == 0 {
		return nil, nil, errors.New("there is no calibration run to train on")
	}
	info, layout := runs[0].Info, runs[0].Layout
	if err := options.Check(info, layout); err != nil {
		return nil, nil, err
	}
	m := &Model{header: method.Header{
		Method: string(cmp.Or(options.Method, Whitened)), Paradigm: layout.Paradigm, RateHz: info.RateHz,
	}}
	for _, run := range runs {
		if run.Layout.Paradigm != layout.Paradigm {
			return nil, nil, errors.New("the recordings are of different paradigms: train on those of one")
		}
		m.header.Simulated = m.header.Simulated || run.Info.Simulated
	}
	row := m.row()
	if row.HighPass != nil {
		m.header.LowHz = row.HighPass(layout)
	}
	m.weights = row.New()
	data, err := m.header.Prepare(m.band(), recordingsOf(runs), options.LeaveOut)
	return m, data, err
}

func recordingsOf(runs []Calibration) []stimulus.Recording {
	return linalg.Map(runs, func(run Calibration) stimulus.Recording { return stimulus.Recording(run) })
}
