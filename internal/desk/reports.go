package desk

import (
	"bytes"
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

	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/internal/report"
	"fovea/paradigm"
)

func (store) reportAddress(recording string) string {
	folder := filepath.Base(filepath.Dir(recording))
	return "reports/" + url.PathEscape(folder) + "/" + url.PathEscape(filepath.Base(stem(recording)))
}

// Runs lists the recordings in the data folder, newest first.
func (d *Desk) Runs() []Run {
	runs, kind := []Run{}, regexp.MustCompile(`calibrate|evaluate|free|track`)
	for _, folder := range d.store.participants() {
		for _, info := range files(filepath.Join(d.store.dir, folder), recordingSuffix) {
			started, isNamed := record.Started(info.Name())
			if !isNamed {
				started = info.ModTime()
			}
			runs = append(runs, Run{
				Participant: folder, Name: info.Name(), Kind: kind.FindString(info.Name()),
				Made: started, Bytes: info.Size(),
				Report: d.store.reportAddress(filepath.Join(folder, info.Name())),
			})
		}
	}
	slices.SortStableFunc(runs, func(a, b Run) int { return b.Made.Compare(a.Made) })
	return runs
}

// Report returns the HTML of a listed run's report. A missing one is made, but never during a run,
// which it could slow.
func (d *Desk) Report(ctx context.Context, folder, name string) ([]byte, error) {
	isIt := func(r Run) bool { return r.Participant == folder && r.Name == name+recordingSuffix }
	if !slices.ContainsFunc(d.Runs(), isIt) {
		return nil, fmt.Errorf("there is no such run: %w", fs.ErrNotExist)
	}
	recording := filepath.Join(d.store.dir, folder, name+recordingSuffix)
	if existing(stem(recording)+reportSuffix) == "" {
		if state, _ := d.State(); state.Activity != Ready && state.Activity != Disconnected {
			return nil, errors.New("this report has not been made yet: open it again once the present run " +
				"and the work on it are over")
		}
		if _, err := d.store.writeReport(ctx, recording, "", d.options.Version); err != nil {
			return nil, err
		}
	}
	return os.ReadFile(stem(recording) + reportSuffix)
}

// writeReport reports on a recording. An evaluation's report also takes its model's calibration, if
// that is known, to set the paper's method beside it.
func (store) writeReport(ctx context.Context, recording, calibration, version string) (string, error) {
	paths := []string{recording}
	if calibration != "" && strings.Contains(filepath.Base(recording), paradigm.Evaluate) {
		paths = []string{calibration, recording}
	}
	var inputs []report.Input
	for _, path := range paths {
		r, err := offline.OpenAny(path, nil)
		if err != nil {
			return "", err
		}
		inputs = append(inputs, report.Input{Name: filepath.Base(path), Recording: r})
	}
	options := report.Options{Version: version}
	// A run that began with a model is reported with that, and not with what it made of it.
	saved := existing(stem(recording) + modelSuffix)
	if saved != "" && len(inputs[len(inputs)-1].Recording.Model) == 0 {
		options.Model, _ = offline.LoadModel(saved) // without it, the report trains its own
	}
	built, err := report.Build(ctx, inputs, options)
	if err != nil {
		return "", err
	}
	var html bytes.Buffer
	if err := built.WriteHTML(&html); err != nil {
		return "", err
	}
	path := stem(recording) + reportSuffix
	return path, offline.WriteWhole(path, html.Bytes())
}
