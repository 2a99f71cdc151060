package datadir

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
	"unicode"

	"fovea/paradigm"
)

const (
	recordingSuffix = ".xdf"
	modelSuffix     = ".model.json"
	reportSuffix    = ".report.html"
	textSuffix      = ".txt"
	layoutSuffix    = ".xml"
	layoutsFolder   = "layouts"
	languagesFolder = "languages"
	voicesFolder    = "voices"
	wordListsFolder = "word-lists"
	setupName       = "setup.json"
	settingsName    = "settings.json"
	draftName       = "draft.txt"
	notesName       = "notes.txt"
	logName         = "fovea.log"

	stampLayout = "2006-01-02_150405_"
	// maxNameRunes keeps a name within 255 bytes in any script.
	maxNameRunes = 48
)

// Stem returns a name or a path without its extension.
func Stem(path string) string { return strings.TrimSuffix(path, filepath.Ext(path)) }

// ModelOf returns the path of the model that a recording gave.
func ModelOf(recording string) string { return Stem(recording) + modelSuffix }

// ReportOf returns the path of a recording's report.
func ReportOf(recording string) string { return Stem(recording) + reportSuffix }

// TextOf returns the path of what was written during a recording.
func TextOf(recording string) string { return Stem(recording) + textSuffix }

// CalibrationOf returns the calibration that a model's file lies beside, or else nothing.
func CalibrationOf(model string) string {
	recording := strings.TrimSuffix(model, modelSuffix) + recordingSuffix
	if !strings.Contains(filepath.Base(model), paradigm.Calibrate) || !Exists(recording) {
		return ""
	}
	return recording
}

// folder keeps codes that differ only in letter case apart, which Windows and FAT disks do not.
func (d Dir) folder(participant string) string {
	name := fileName(cmp.Or(participant, "anonymous"))
	entries, _ := os.ReadDir(string(d)) // a folder that cannot be read has nobody in it
	has := func(wanted string, isSame func(a, b string) bool) bool {
		return slices.ContainsFunc(entries, func(e fs.DirEntry) bool { return isSame(e.Name(), wanted) })
	}
	isEqual, apart := func(a, b string) bool { return a == b }, withChecksum(name, participant)
	if !has(name, isEqual) && (has(name, strings.EqualFold) || has(apart, isEqual)) {
		name = apart
	}
	return d.join(name)
}

// NewRecording returns a path at which there is no file yet. It makes the participant's folder.
func (d Dir) NewRecording(participant, run string, started time.Time) (string, error) {
	if err := os.MkdirAll(d.folder(participant), 0o700); err != nil {
		return "", fmt.Errorf("making the folder for recordings: %w: choose another with --data", err)
	}
	stem := filepath.Join(d.folder(participant), started.Format(stampLayout)+fileName(cmp.Or(run, "run")))
	for name, n := stem, 2; ; name, n = fmt.Sprintf("%s_%d", stem, n), n+1 {
		if _, err := os.Lstat(name + recordingSuffix); errors.Is(err, fs.ErrNotExist) {
			return name + recordingSuffix, nil
		} else if err != nil {
			return "", fmt.Errorf("naming the recording: %w", err)
		}
	}
}

// fileName makes text safe as one part of a path. Text that had to change gets its checksum added,
// so that two participants do not come to share a folder.
func fileName(text string) string {
	name := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) || r == '-' {
			return r
		}
		return '_'
	}, fmt.Sprintf("%.*s", maxNameRunes, text))
	// On Windows the names of devices, such as CON and AUX, are not local.
	if name == text && name[0] != '-' && filepath.IsLocal(name) {
		return name
	}
	return withChecksum(name, text)
}

func withChecksum(name, text string) string {
	return fmt.Sprintf("%s_%08x", strings.Trim(name, "-_"), crc32.ChecksumIEEE([]byte(text)))
}
