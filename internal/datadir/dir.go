package datadir

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"fovea/paradigm"
)

// Dir is a data folder. Each participant has a folder in it.
type Dir string

// Default returns the folder that is used unless another is given.
func Default() (Dir, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return "", fmt.Errorf("there is no home folder for the recordings, so pass --data: %w", err)
	}
	return Dir(filepath.Join(home, "fovea-data")), nil
}

func (d Dir) join(names ...string) string { return filepath.Join(string(d), filepath.Join(names...)) }

// Exists reports whether a file is at the path.
func Exists(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// File is a file in the data folder.
type File struct {
	Name  string    `json:"name"`
	Made  time.Time `json:"made"`
	Path  string    `json:"-"`
	Bytes int64     `json:"-"`
}

// files returns a folder's files with a suffix, newest first. One that cannot be read has none.
func files(folder, suffix string) (found []File) {
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		info, err := entry.Info()
		if name := entry.Name(); err == nil && info.Mode().IsRegular() && strings.HasSuffix(name, suffix) {
			found = append(found, File{name, info.ModTime(), filepath.Join(folder, name), info.Size()})
		}
	}
	slices.SortFunc(found, func(a, b File) int {
		return cmp.Or(b.Made.Compare(a.Made), cmp.Compare(b.Name, a.Name))
	})
	return found
}

// Participants returns the names of the folders that hold a recording.
func (d Dir) Participants() (folders []string) {
	entries, _ := os.ReadDir(string(d)) // before the first run there is no data folder
	for _, entry := range entries {
		if entry.IsDir() && len(d.Recordings(entry.Name())) > 0 {
			folders = append(folders, entry.Name())
		}
	}
	return folders
}

// Recordings returns those in a folder. Each was made when its name says, if it does.
func (d Dir) Recordings(folder string) []File {
	found := files(d.join(folder), recordingSuffix)
	for i, file := range found {
		stamp := file.Name[:min(len(file.Name), len(stampLayout))]
		if started, err := time.ParseInLocation(stampLayout, stamp, time.Local); err == nil {
			found[i].Made = started
		}
	}
	return found
}

// Models returns a participant's, newest first. With no code there are none: they may be anybody's.
func (d Dir) Models(participant string) []File {
	if participant == "" {
		return nil
	}
	return files(d.folder(participant), modelSuffix)
}

// Texts returns the paths of what a participant has written. As with models, that needs a code.
func (d Dir) Texts(participant string) (paths []string) {
	for _, file := range files(d.folder(participant), textSuffix) {
		if participant != "" && strings.Contains(file.Name, "_"+paradigm.Free) {
			paths = append(paths, file.Path)
		}
	}
	slices.Sort(paths)
	return paths
}

// AddNote keeps a note beside the recordings, for none may be running or follow.
func (d Dir) AddNote(participant, text string) error {
	line := time.Now().Format(time.RFC3339) + "  " + strings.Join(strings.Fields(text), " ") + "\n"
	if err := appendTo(filepath.Join(d.folder(participant), notesName), []byte(line)); err != nil {
		return fmt.Errorf("the note could not be added to %s: %w", notesName, err)
	}
	return nil
}

func appendTo(path string, data []byte) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o600)
	if err != nil {
		return err
	}
	_, err = file.Write(data)
	return errors.Join(err, file.Close())
}
