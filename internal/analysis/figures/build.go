package figures

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/montage"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Input is an open recording, with its stimulus loaded if it has one.
type Input struct {
	Name      string
	Recording *record.Recording
}

// Options are the choices of a report.
type Options struct {
	// Model is the one to report on. With nil it is the last one stored in a recording, or else one
	// trained on the calibrations among them.
	Model   *decode.Model
	Version string // of the program
	// Progress, if set, is told what share of the work is done, by one goroutine at a time.
	Progress func(share float64)
}

// builder holds what the sections share.
type builder struct {
	*Report
	runs  []*run
	model *decode.Model // nil if there is none
	// leaveOut has the channels that a known model did without, so that the others do too.
	leaveOut []string

	progress func(share float64)
	telling  sync.Mutex
	done     float64
}

// Each step's share of the work.
const (
	readShare, trainShare, cyclesShare = 0.1, 0.25, 0.15
	decoderShare                       = 0.2
)

// Build measures the recordings. It fails only if it is cancelled, a file cannot be read, or one is
// given twice: whatever else goes wrong is said in the section that it concerns.
func Build(ctx context.Context, runs []Input, options Options) (*Report, error) {
	if len(runs) == 0 {
		return nil, errors.New("there is no recording to report on: name at least one")
	}
	b := &builder{progress: options.Progress, Report: &Report{
		Format: "fovea-report", FormatVersion: formatVersion, Version: options.Version,
		Warnings: []string{}, Channels: []Channel{},
	}}
	b.findModel(runs, options.Model)
	b.runs = sortTrials(runs, b.model != nil)
	if err := b.describeRuns(ctx); err != nil {
		return nil, err
	}
	b.advance(readShare)

	var cycles *decode.Cycles
	var averaging sync.WaitGroup
	b.Paradigm = b.layout().Paradigm
	if b.HasCode() {
		averaging.Go(func() { cycles = b.averageCycles(ctx) })
	}
	b.describeModel(ctx)
	tests := b.planTests()
	b.evaluate(ctx, tests)
	switch {
	case b.Paradigm == paradigm.SSVEP:
		b.Spectra = b.measureSpectra(ctx)
	case b.Paradigm == paradigm.P300 && b.Evaluation.Missing == "":
		b.Sequences = b.countSequences(ctx, tests)
	case b.layout().Study == paradigm.Bin2011:
		b.Bipolar = b.comparePair(ctx, tests)
	}
	for i, r := range b.runs {
		b.Recordings[i].Free = b.freeUse(ctx, r)
		b.Recordings[i].Day = r.day(b.Recordings[i].Free)
	}
	b.Idle = b.measureIdle(ctx)
	averaging.Wait()
	if err := context.Cause(ctx); err != nil {
		return nil, err
	}
	b.describeChannels(cycles)
	b.summarise()
	b.advance(1)
	return b.Report, nil
}

// layout returns that of the trials with known targets, else the first there is, else an empty one.
func (b *builder) layout() *paradigm.Layout {
	if trials := slices.Concat(b.trialsOf(cued), b.trialsOf(calibration)); len(trials) > 0 {
		return trials[0].run.Layout
	}
	for _, r := range b.runs {
		if r.Layout != nil {
			return r.Layout
		}
	}
	return &paradigm.Layout{}
}

func (b *builder) advance(share float64) {
	b.telling.Lock()
	defer b.telling.Unlock()
	b.done = min(1, b.done+share)
	if b.progress != nil {
		b.progress(b.done)
	}
}

func (b *builder) warn(format string, args ...any) {
	b.Warnings = append(b.Warnings, fmt.Sprintf(format, args...))
}

// The sources of a model.
const (
	given   = "given"
	stored  = "stored"
	trained = "trained"
)

func (b *builder) findModel(runs []Input, model *decode.Model) {
	b.model, b.Model.Source = model, given
	for _, in := range slices.Backward(runs) {
		if b.model != nil || len(in.Recording.Model) == 0 {
			continue
		}
		var err error
		b.Model.Source = stored
		if b.model, err = decode.ParseModel(in.Recording.Model); err != nil {
			b.warn("The model in %s is not used: %s.", in.Name, err)
		}
	}
	if b.model == nil {
		return
	}
	for _, channel := range b.model.LeftOut() {
		lacksIt := func(in Input) bool { return montage.Index(in.Recording.Info.Names(), channel.Name) < 0 }
		if !slices.ContainsFunc(runs, lacksIt) {
			b.leaveOut = append(b.leaveOut, channel.Name)
		}
	}
}

func (b *builder) describeModel(ctx context.Context) {
	defer b.advance(trainShare)
	if b.model == nil {
		var err error
		b.Model.Source = trained
		if b.model, err = train(ctx, b.trialsOf(calibration), decode.Options{}); err != nil {
			b.Model = Model{Missing: analysis.Sentence(err)}
			if b.isSelfTaught() {
				b.Model.Missing = "The model was learnt in use and saved beside the recording: give it " +
					"with --model to see it here."
			}
			return
		}
	}
	m := &b.Model
	m.Method, m.HeldOut = b.model.Method(), b.model.Figures()
	low, high := b.model.BandHz()
	m.BandHz, m.Equipment = []float64{low, high}, analysis.DescribeEquipment(b.model)
	response, step := b.model.Response()
	m.Response, m.ResponseStep = rounded(response), step.Seconds()
	weights := b.model.Weights()
	m.ResponseChannel = b.model.Channels()[slices.Index(weights, slices.Max(weights))]
	if a := b.model.Alignment(); a.By != "" {
		m.AlignedBy, m.ScreenDelay = a.By, new(a.Delay.Seconds())
	}
	b.Simulated = b.Simulated || b.model.Simulated()
}

func train(ctx context.Context, on []trial, options decode.Options) (*decode.Model, error) {
	if len(on) == 0 {
		return nil, errors.New("there is no calibration to train on: add its recording to the report")
	}
	return decode.Train(calibrations(ctx, on), options)
}
