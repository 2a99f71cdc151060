package export

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/record"
	"fovea/internal/record/foreign"
)

// Electrodes says where a signal was picked up.
type Electrodes string

// The kinds of electrodes. BIDS files the last two under iEEG.
const (
	EEG  Electrodes = "eeg"
	ECoG Electrodes = "ecog"
	SEEG Electrodes = "seeg"
)

func (e Electrodes) datatype() string {
	if e == EEG {
		return "eeg"
	}
	return "ieeg"
}

// Label returns the characters of a text that BIDS allows in a subject's or a task's label.
func Label(text string) string {
	return strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII || !isAlphanumeric(r) {
			return -1
		}
		return r
	}, text)
}

func isAlphanumeric(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) }

// entity returns the label that a BIDS file's name has for a key, or "".
func entity(path, key string) string {
	for part := range strings.SplitSeq(foreign.Stem(path), "_") {
		if label, ok := strings.CutPrefix(part, key+"-"); ok {
			return label
		}
	}
	return ""
}

// chooseNames fills in what the options leave open.
func (j *job) chooseNames() error {
	r := j.recording
	isLost := func(r rune) bool { return r > unicode.MaxASCII && isAlphanumeric(r) }
	if j.Subject == "" && strings.ContainsFunc(r.Participant, isLost) {
		return fmt.Errorf("BIDS cannot spell the participant code %.40q: give one with --subject",
			r.Participant)
	}
	if err := j.chooseSubject(); err != nil {
		return err
	}
	j.Task = cmp.Or(j.Task, Label(r.Run), Label(entity(j.Source, "task")), "recording")
	if j.Electrodes == "" {
		j.Electrodes = EEG
		has := func(kind montage.Kind) bool {
			return slices.ContainsFunc(r.Info.Channels,
				func(c acquisition.Channel) bool { return montage.KindOf(c) == kind })
		}
		if has(montage.SEEG) && !has(montage.ECoG) {
			j.Electrodes = SEEG
		} else if has(montage.ECoG) || strings.HasSuffix(foreign.Stem(j.Source), "_ieeg") ||
			strings.Contains(strings.ToLower(r.Info.Device), "ecog") {
			j.Electrodes = ECoG
		}
		j.notef("The electrodes are taken to be %s. See --electrodes.", j.Electrodes)
	}
	return nil
}

// nextRun returns the start of the names of the first run whose number is free.
func (j *job) nextRun(folder string) string {
	entries, _ := os.ReadDir(folder) // there may be none yet
	prefix, last := fmt.Sprintf("sub-%s_task-%s_run-", j.Subject, j.Task), 0
	for _, entry := range entries {
		run, err := strconv.Atoi(entity(entry.Name(), "run"))
		if err == nil && strings.HasPrefix(entry.Name(), prefix) {
			last = max(last, run)
		}
	}
	return fmt.Sprintf("%s%02d", prefix, last+1)
}

func (j *job) writeBIDS(ctx context.Context) error {
	if err := cmp.Or(checkRoot(j.Out), j.chooseNames()); err != nil {
		return err
	}
	datatype := j.Electrodes.datatype()
	folder := filepath.Join(j.Out, "sub-"+j.Subject, datatype)
	name := j.nextRun(folder)
	stem := filepath.Join(folder, name)
	j.Path = stem + "_" + datatype + ".vhdr"
	sourceData, _ := record.SourceData(j.Path)
	for _, step := range []func() error{
		j.describeDataSet,
		j.addParticipant,
		j.writeCode,
		func() error { return j.survey(ctx) },
		func() error { return j.files.writeJSON(stem+"_"+datatype+".json", j.sidecar()) },
		func() error { return j.files.writeText(stem+"_channels.tsv", j.channelsTable()) },
		func() error { return j.writeElectrodes(filepath.Join(folder, "sub-"+j.Subject)) },
		func() error { return j.writeBIDSEvents(stem) },
		func() error { return j.writeStimulus(filepath.Join(sourceData, name)) },
		func() error { return j.writeSupplement(sourceData) },
		func() error { return j.writeBrainVision(ctx) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

func (j *job) sidecar() map[string]any {
	info := j.recording.Info
	sidecar := map[string]any{
		"TaskName": j.Task, "SamplingFrequency": j.signal.clock.RateHz, "RecordingType": "continuous",
		"RecordingDuration":  j.signal.seconds(j.signal.length - 1),
		"PowerLineFrequency": unknown, "SoftwareFilters": unknown, "Simulated": info.Simulated,
	}
	if j.Electrodes == EEG {
		sidecar["EEGReference"] = unknown
	} else {
		sidecar["iEEGReference"] = unknown
	}
	if info.Device != "" {
		sidecar["ManufacturersModelName"] = info.Device
	}
	if layout := j.recording.Layout; j.hasPages() {
		sidecar["TaskDescription"] = fmt.Sprintf("Looking at one of up to %d flickering targets, on %d "+
			"pages (%s).", layout.MostTargets(), len(layout.Pages)+1, layout.Paradigm)
	} else if len(j.periods) > 0 {
		sidecar["TaskDescription"] = fmt.Sprintf("Looking at one of %d flickering targets (%s).",
			len(j.recording.Layout.Targets), j.recording.Layout.Paradigm)
	}
	counts := map[string]int{}
	for _, kind := range j.channelTypes() {
		counts[kind]++
	}
	for _, kind := range []string{"ECOG", "SEEG", "EOG", "ECG", "EMG"} {
		if counts[kind] > 0 {
			sidecar[kind+"ChannelCount"] = counts[kind]
		}
	}
	own := strings.ToUpper(string(j.Electrodes))
	sidecar[own+"ChannelCount"] = counts[own]
	sidecar["MiscChannelCount"], sidecar["TriggerChannelCount"] = counts["MISC"], counts["TRIG"]
	return sidecar
}

// writeElectrodes writes the two files that iEEG requires, though Fovea knows no positions. A subject's
// runs share them, and someone may have filled them in.
func (j *job) writeElectrodes(stem string) error {
	if j.Electrodes == EEG {
		return nil
	}
	entries, _ := os.ReadDir(filepath.Dir(stem)) // there may be none yet
	for _, entry := range entries {
		if strings.HasSuffix(entry.Name(), "_electrodes.tsv") {
			return nil
		}
	}
	table := row("name", "x", "y", "z", "size")
	for _, channel := range j.recording.Info.Channels {
		if montage.IsBrainVoltage(channel) {
			table += row(j.channelName(channel), unknown, unknown, unknown, unknown)
		}
	}
	if err := j.files.writeText(stem+"_electrodes.tsv", table); err != nil {
		return err
	}
	return j.files.writeJSON(stem+"_coordsystem.json", map[string]string{
		"iEEGCoordinateSystem": "Other", "iEEGCoordinateUnits": unknown,
		"iEEGCoordinateSystemDescription": "The positions of the electrodes were not recorded.",
	})
}

func (j *job) writeBIDSEvents(stem string) error {
	if len(j.periods)+len(j.marks) == 0 {
		return nil
	}
	if err := j.files.write(stem+"_events.tsv", j.writeEvents); err != nil {
		return err
	}
	described := func(text string) map[string]string { return map[string]string{"Description": text} }
	columns := map[string]any{
		"trial_type": described("flicker for a period in which the targets flickered, decision for the " +
			"decoder's choice, " + skipLabel + " for samples that were lost and repeat the one before, " +
			"or else the kind of an event, such as note."),
		"target":     described("The id of the target to watch in a flicker period, or idle for none."),
		"confidence": described("The decoder's probability, from 0 to 1, that a decision is right."),
		"text":       described("An event's text, or the id of the target that was decided on."),
	}
	if j.hasPages() {
		columns[record.EventsPageColumn] = described("The page of the layout that flickered in a period. " +
			"The ids of the target and of its decisions are that page's.")
	}
	return j.files.writeJSON(stem+"_events.json", columns)
}
