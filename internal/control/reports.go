package control

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fovea/internal/analysis"
	"fovea/internal/analysis/figures"
	"fovea/internal/datadir"
	"fovea/internal/report"
	"fovea/internal/safety"
	"fovea/internal/version"
	"fovea/paradigm"
)

func reportAddress(recording string) string {
	folder, name := filepath.Base(filepath.Dir(recording)), filepath.Base(datadir.Stem(recording))
	return "reports/" + url.PathEscape(folder) + "/" + url.PathEscape(name)
}

// Runs lists the recordings in the data folder, newest first.
func (c *Controller) Runs() []Run {
	runs, kind := []Run{}, regexp.MustCompile(`calibrate|evaluate|free|track|verify`)
	for _, folder := range c.options.DataDir.Participants() {
		for _, file := range c.options.DataDir.Recordings(folder) {
			runs = append(runs,
				Run{file, folder, kind.FindString(file.Name), file.Bytes, reportAddress(file.Path)})
		}
	}
	slices.SortStableFunc(runs, func(a, b Run) int { return b.Made.Compare(a.Made) })
	return runs
}

// Report returns the HTML of a listed run's report. A missing one is made, but never during a run,
// which it could slow.
func (c *Controller) Report(ctx context.Context, folder, name string) ([]byte, error) {
	runs := c.Runs()
	k := slices.IndexFunc(runs,
		func(r Run) bool { return r.Participant == folder && datadir.Stem(r.Name) == name })
	if k < 0 {
		return nil, fmt.Errorf("there is no such run: %w", fs.ErrNotExist)
	}
	path := datadir.ReportOf(runs[k].Path)
	if !datadir.Exists(path) {
		if state, _ := c.State(); state.Activity != Ready && state.Activity != Disconnected {
			return nil, errors.New("this report has not been made yet: open it again once the present run " +
				"and the work on it are over")
		}
		if err := writeReport(ctx, runs[k].Path, ""); err != nil {
			return nil, err
		}
	}
	return os.ReadFile(path)
}

func (c *Controller) reportOn(recording string) {
	var calibration string
	c.change(func(*State) { calibration = c.calibration })
	err := c.session.Busy("",
		func(ctx context.Context) error { return writeReport(ctx, recording, calibration) })
	if errors.Is(err, safety.ErrClosed) { // there is no window left to keep alive
		err = writeReport(c.ctx, recording, calibration)
	}
	if err == nil {
		c.observer.Saved(datadir.ReportOf(recording))
	} else if c.ctx.Err() == nil {
		c.observer.Notice("The recording is safe, but its report was not written: " + err.Error())
	}
}

// writeReport reports on a recording. An evaluation's report also takes its model's calibration, if
// that is known, to set the paper's method beside it.
func writeReport(ctx context.Context, recording, calibration string) error {
	paths := []string{recording}
	if calibration != "" && strings.Contains(filepath.Base(recording), paradigm.Evaluate) {
		paths = []string{calibration, recording}
	}
	var inputs []figures.Input
	for _, path := range paths {
		r, err := analysis.Opener{SignalWillDo: true}.Open(path, nil)
		if err != nil {
			return err
		}
		inputs = append(inputs, figures.Input{Name: filepath.Base(path), Recording: r})
	}
	options := figures.Options{Version: version.Commit()}
	// A run that began with a model is reported with that, and not with what it made of it.
	if len(inputs[len(inputs)-1].Recording.Model) == 0 {
		options.Model, _ = datadir.LoadModel(
			datadir.ModelOf(recording),
		) // without it, the report trains its own
	}
	built, err := figures.Build(ctx, inputs, options)
	if err != nil {
		return err
	}
	return report.Save(datadir.ReportOf(recording), built)
}
