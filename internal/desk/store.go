package desk

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/internal/rig"
	"fovea/internal/textfile"
	"fovea/internal/video"
	"fovea/paradigm"
)

const (
	recordingSuffix = ".xdf"
	modelSuffix     = ".model.json"
	reportSuffix    = ".report.html"
	setupName       = "setup.json"
	notesName       = "notes.txt"
)

// store is the data folder. Each participant has a folder in it.
type store struct{ dir string }

func stem(recording string) string { return strings.TrimSuffix(recording, recordingSuffix) }

// existing returns the path if a file is there, and else nothing.
func existing(path string) string {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	return path
}

func (s store) path(participant, name string) string {
	return filepath.Join(record.Folder(s.dir, participant), name)
}

// files returns a folder's files with a suffix, newest first. One that cannot be read has none.
func files(folder, suffix string) (found []fs.FileInfo) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		info, err := entry.Info()
		if err == nil && info.Mode().IsRegular() && strings.HasSuffix(info.Name(), suffix) {
			found = append(found, info)
		}
	}
	slices.SortFunc(found, func(a, b fs.FileInfo) int {
		return cmp.Or(b.ModTime().Compare(a.ModTime()), cmp.Compare(b.Name(), a.Name()))
	})
	return found
}

func (s store) participants() (folders []string) {
	entries, _ := os.ReadDir(s.dir) // before the first run there is no data folder
	for _, entry := range entries {
		if entry.IsDir() && len(files(filepath.Join(s.dir, entry.Name()), recordingSuffix)) > 0 {
			folders = append(folders, entry.Name())
		}
	}
	return folders
}

// models offers none without a code, for then they may be anybody's.
func (s store) models(participant string) (stored []Stored) {
	if participant == "" {
		return nil
	}
	for _, info := range files(record.Folder(s.dir, participant), modelSuffix) {
		stored = append(stored, Stored{info.Name(), info.ModTime()})
	}
	return stored
}

// addNote keeps a note beside the recordings too, for none may be running or follow.
func (s store) addNote(participant, text string) error {
	path := s.path(participant, notesName)
	err := os.MkdirAll(filepath.Dir(path), 0o700)
	var file *os.File
	if err == nil {
		file, err = os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	}
	if err == nil {
		_, err = fmt.Fprintf(file, "%s  %s\n", time.Now().Format(time.RFC3339),
			strings.Join(strings.Fields(text), " "))
		err = errors.Join(err, file.Close())
	}
	if err != nil {
		return fmt.Errorf("the note could not be added to %s: %w", notesName, err)
	}
	return nil
}

func (s store) remember(setup rig.Setup) error {
	setup.AcceptFlicker, setup.Video = false, video.WithoutPassword(setup.Video)
	data, err := json.MarshalIndent(setup, "", "\t")
	if err == nil {
		err = os.MkdirAll(s.dir, 0o700)
	}
	if err == nil {
		err = offline.WriteWhole(filepath.Join(s.dir, setupName), data)
	}
	if err != nil {
		return fmt.Errorf("the data folder cannot be written to, so runs cannot be recorded: %w", err)
	}
	return nil
}

// LastSetup returns the set-up that was last connected from the page, or the default one. With an
// error it is still fit to start from.
func LastSetup(dataDir string) (rig.Setup, error) {
	fresh := rig.Setup{DistanceCm: rig.DefaultDistanceCm}
	last, path := fresh, filepath.Join(dataDir, setupName)
	data, err := textfile.ReadFile(path, 2*paradigm.MaxLayoutBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return fresh, nil
	}
	var text string
	if err == nil {
		text, err = textfile.Decode(data, nil)
	}
	if err == nil {
		err = json.Unmarshal([]byte(text), &last)
	}
	if err == nil {
		_, err = last.ShownLayout()
	}
	if err != nil {
		return fresh, fmt.Errorf("the last set-up, in %s, cannot be used (%w): set up afresh, and "+
			"connecting will replace it", path, err)
	}
	last.AcceptFlicker = false
	return last, nil
}
