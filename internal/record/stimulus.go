package record

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"fovea/internal/record/foreign"
	"fovea/paradigm"
)

// LoadStimulus sets Layout and Frames. A nil layout stands for the recording's own.
//
// Frames that the file itself holds stay the account of what was shown, and the layout must have the
// same targets. For any other recording they are built from the tables beside it, or from Fovea's own
// markers in it. After an error, only its warnings may have changed.
func (r *Recording) LoadStimulus(layout *paradigm.Layout) error {
	return r.LoadMarked(layout, MarkerMap{})
}

// LoadMarked is [Recording.LoadStimulus], with the flicker periods that a map finds in the markers.
func (r *Recording) LoadMarked(layout *paradigm.Layout, markers MarkerMap) error {
	err := markers.Check()
	if err != nil {
		return err
	}
	if layout == nil {
		layout = r.Layout
	}
	if layout == nil {
		return fmt.Errorf("%s does not say what was shown: pass its layout with --layout", r.path)
	}
	if r.targets == nil {
		err = r.buildFrames(layout, markers)
	} else {
		err = r.matchLayout(layout)
		if len(markers.Starts) > 0 {
			r.warnOnce("--marker is not used, since the recording itself says what was shown")
		}
	}
	if err != nil {
		return err
	}
	r.Layout = layout
	return nil
}

// findPeriods also returns the file that gave them. A map of markers comes first, then the events
// table, then Fovea's own markers.
func (r *Recording) findPeriods(layout *paradigm.Layout, markers MarkerMap) ([]period, string, error) {
	eventsPath, hasTable := r.tableBeside("events")
	if hasTable && len(markers.Starts) == 0 {
		periods, doubtful, err := readPeriods(eventsPath, layout)
		for i, p := range periods {
			periods[i].onset, periods[i].end = r.clock.toSource(p.onset), r.clock.toSource(p.end)
		}
		if err == nil && len(doubtful) > 0 && r.clock == nil { // an export's notes may mention it
			r.warnOnce(`%s: line %d mentions flicker, but is left out since its trial_type is not just `+
				`"flicker" (such rows: %d)`, filepath.Base(eventsPath), doubtful[0], len(doubtful))
		}
		return periods, eventsPath, err
	}
	periods, err := r.markedPeriods(markers, layout)
	switch {
	case err != nil:
		return nil, "", fmt.Errorf("%s: %w", r.path, err)
	case len(periods) > 0:
		return periods, r.path, nil
	case slices.ContainsFunc(r.markers, func(m foreign.Marker) bool { return m.Text != "" }):
		return nil, "", fmt.Errorf("%s does not say when the targets flickered: pass --marker "+
			"MARKER=TARGET (%s), or write %s", r.path, r.listMarkers(), eventsPath)
	}
	return nil, "", fmt.Errorf("%s is missing: it says when the targets flickered, in the columns "+
		"onset, duration, trial_type and target", eventsPath)
}

func (r *Recording) buildFrames(layout *paradigm.Layout, markers MarkerMap) error {
	isPagedExport := r.clock != nil && r.Layout != nil && len(r.Layout.Pages) > 0
	if isPagedExport {
		if err := r.matchPages(idsByPage(r.Layout), layout); err != nil {
			return err
		}
	}
	periods, source, err := r.findPeriods(layout, markers)
	if err != nil {
		return err
	}
	log := frameLog{layout: layout, start: r.Start, seconds: r.Duration.Seconds()}
	kept := slices.DeleteFunc(slices.Clone(periods), func(p period) bool {
		return p.end <= rounding || p.onset >= log.seconds-rounding
	})
	if len(kept) == 0 {
		return fmt.Errorf("%s: no flicker period lies within the %.1f s of the signal: onsets are "+
			"seconds from the first sample", source, log.seconds)
	}
	changes, table := log.plannedChanges, &shown{}
	if framesPath, ok := r.tableBeside("frames"); ok {
		if table, err = readShown(framesPath, layout, r.clock); err != nil {
			return err
		}
		if err := table.place(kept, layout); err != nil {
			return err
		}
		changes = table.during
	} else if isPagedExport && !kept[0].hasPage {
		return fmt.Errorf("%s is missing, and nothing else says on which page each flicker period was: "+
			"keep an export's files together", framesPath)
	} else if layout.Paradigm == paradigm.P300 {
		return fmt.Errorf("%s is missing: P300 flashes come in random order, so it must say what was "+
			"shown, in the column onset and one for each target", framesPath)
	} else if err := layout.CheckCodes(); err != nil {
		return fmt.Errorf("%w, or say what was shown in %s", err, framesPath)
	}
	if err := log.addPeriods(kept, changes); err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	if table.hasPages {
		log.addStills(table.rows)
	}
	r.Frames = log.frames
	if r.clock != nil && r.Layout != nil {
		if from, isSameSet := origins(r.Layout.IDs(), layout.IDs()); isSameSet {
			r.reorderEvents(from)
		}
	}
	if len(kept) < len(periods) {
		r.warnOnce("%s: %d of the %d flicker periods lie outside the signal, and are left out",
			filepath.Base(source), len(periods)-len(kept), len(periods))
	}
	return nil
}

func (r *Recording) warnOnce(format string, args ...any) {
	if !slices.Contains(r.Warnings, fmt.Sprintf(format, args...)) {
		r.warnf(format, args...)
	}
}

// TableStem returns the path that the names of a recording's tables start with.
func TableStem(path string) string {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	if at := strings.LastIndex(stem, "_"); at >= 0 {
		if suffix := strings.ToLower(stem[at:]); suffix == "_eeg" || suffix == "_ieeg" {
			return stem[:at]
		}
	}
	return stem
}

// tableBeside finds the recording's table of this kind, or else returns the path that it should have.
func (r *Recording) tableBeside(kind string) (path string, found bool) {
	stem, bids := foreign.Stem(r.path), TableStem(filepath.Base(r.path))
	var names []string
	for _, extension := range []string{".tsv", ".csv"} {
		names = append(names, bids+"_"+kind+extension, stem+"_"+kind+extension)
	}
	path, found = r.companion(names...)
	if found {
		return path, true
	}
	return filepath.Join(filepath.Dir(r.path), names[0]), false
}
