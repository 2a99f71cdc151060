package export

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fovea/internal/record"
	"fovea/internal/record/foreign"
)

// Format is a kind of export.
type Format string

// The formats.
const (
	EDF         Format = "edf"
	BrainVision Format = "brainvision"
	BIDS        Format = "bids"
)

// Options say what to write, and where.
type Options struct {
	Format Format
	// Source is the recording's path. Out is the file to write, a folder for it, or a data set's root.
	Source, Out string
	Version     string // of the program
	// BIDS has names for these. Each may be empty.
	Subject, Task string
	Electrodes    Electrodes
	// Progress, unless nil, is told the share of the work that is done.
	Progress func(share float64)
}

// Result tells of a finished export.
type Result struct {
	Path  string   // of the file to open
	Notes []string // what was changed on the way, with any remedy
}

// job is one export.
type job struct {
	Options
	Result
	recording *record.Recording
	files     fileSet
	signal    *signal
	periods   []period
	marks     []mark
	code      string // the participant's, if the subject's label is made from it
}

// Write exports a recording, with whatever stimulus has been loaded. It replaces no file, and after an
// error leaves none behind.
func Write(ctx context.Context, r *record.Recording, options Options) (Result, error) {
	if r.Samples == 0 {
		return Result{}, fmt.Errorf("%s holds no samples, so there is nothing to export", options.Source)
	}
	j := &job{Options: options, recording: r}
	var err error
	switch j.Format {
	case EDF:
		err = j.writeAlone(ctx, ".edf", j.writeEDF)
	case BrainVision:
		err = j.writeAlone(ctx, ".vhdr", j.writeBrainVision)
	case BIDS:
		err = j.writeBIDS(ctx)
	default:
		err = fmt.Errorf("there is no format %q: use edf, brainvision or bids", j.Format)
	}
	if err = cmp.Or(err, context.Cause(ctx)); err == nil {
		err = j.files.commit()
	}
	if err != nil {
		return Result{}, errors.Join(err, j.files.discard())
	}
	return j.Result, nil
}

func (j *job) notef(format string, values ...any) {
	j.Notes = append(j.Notes, fmt.Sprintf(format, values...))
}

// writeAlone writes an export that is no part of a data set.
func (j *job) writeAlone(ctx context.Context, extension string, write func(context.Context) error,
) error {
	j.Path = j.Out
	if info, err := os.Stat(j.Out); err == nil && info.IsDir() || strings.HasSuffix(j.Out, "/") {
		j.Path = filepath.Join(j.Out, foreign.Stem(j.Source))
	}
	if !strings.EqualFold(filepath.Ext(j.Path), extension) {
		j.Path += extension
	}
	if err := checkFree(j.Path); err != nil {
		return err
	}
	stem := record.TableStem(j.Path)
	if j.wouldMisleadSource(stem) {
		return fmt.Errorf("%s_events.tsv would be taken for the table of %s: choose another name or "+
			"folder with --out", stem, j.Source)
	}
	if err := j.survey(ctx); err != nil {
		return err
	}
	if len(j.periods) > 0 {
		if err := j.files.write(stem+"_events.tsv", j.writeEvents); err != nil {
			return err
		}
	}
	if err := j.writeStimulus(stem); err != nil {
		return err
	}
	if err := write(ctx); err != nil {
		return err
	}
	return j.writeSupplement(filepath.Dir(j.Path))
}

// wouldMisleadSource reports whether a source that goes by tables would find the export's, whose times
// are not quite its own.
func (j *job) wouldMisleadSource(stem string) bool {
	ours, _ := filepath.Abs(stem)
	theirs, _ := filepath.Abs(record.TableStem(j.Source))
	r := j.recording
	readsTables := r.Format != record.OwnFormat && r.Format != "bci2000" && len(r.Frames) > 0
	return ours == theirs && readsTables && !exists(stem+"_events.tsv")
}

// rateHz is the true rate where the nominal one is off, so that other programs see the true times.
func (j *job) rateHz() float64 { return cmp.Or(j.recording.MeasuredHz, j.recording.Info.RateHz) }

func (j *job) edfRecord() edfRecord {
	info := j.recording.Info
	info.RateHz = j.rateHz()
	return fitRecord(info)
}

// survey reads the signal once, to place everything among its samples.
func (j *job) survey(ctx context.Context) error {
	j.signal = &signal{recording: j.recording, progress: j.Progress}
	j.signal.clock.RateHz = j.rateHz()
	if j.Format == EDF {
		j.signal.clock.RateHz = j.edfRecord().rateHz()
	}
	if err := j.signal.survey(ctx); err != nil {
		return err
	}
	filled := 0
	for _, gap := range j.signal.filled {
		filled += gap.count
	}
	if filled > 0 {
		j.notef("Lost samples (%d) repeat the one before, and are marked %s.", filled, skipLabel)
	}
	if j.signal.shortened > 0 {
		j.notef("Long gaps (%d) are shortened to %.0f minutes, so other programs see later times early.",
			j.signal.shortened, maxGap.Minutes())
	}
	j.noteChannels()
	j.findPeriods()
	j.gatherMarks()
	return nil
}

// writeStimulus writes the frames and the layout, if anything flickered.
func (j *job) writeStimulus(stem string) error {
	if len(j.periods) == 0 {
		return nil
	}
	if err := j.files.write(stem+"_frames.tsv", j.writeFrames); err != nil {
		return err
	}
	return j.files.writeText(stem+"_layout.xml", string(j.recording.Layout.XML()))
}

func (j *job) writeSupplement(folder string) error {
	r := j.recording
	s := record.Supplement{
		Version: record.SupplementVersion, Run: r.Run, Device: r.Info.Device,
		Simulated: r.Info.Simulated, Channels: r.Info.Channels,
		Samples: j.signal.length, RateHz: r.Info.RateHz, Clock: j.signal.clock, Model: r.Model,
		Events: j.events(), Decisions: slices.Clone(r.Decisions),
	}
	if settings := r.Noted(); settings != (record.Settings{}) {
		settings.Video = ""                    // its path or address may name a person
		s.Settings, _ = json.Marshal(settings) // it was read from JSON
	}
	if len(j.periods) > 0 {
		s.Layout = string(r.Layout.XML())
	}
	for i := range s.Events {
		s.Events[i].Time -= r.Start
	}
	for i := range s.Decisions {
		s.Decisions[i].Time -= r.Start
	}
	path := filepath.Join(folder, filepath.Base(j.Path)+record.SupplementSuffix)
	return j.files.write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(s)
	})
}
