package speller

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Journal is a file that holds the text as it was last saved, readable only by its owner.
type Journal struct {
	path  string
	saved string
}

// OpenJournal creates an empty journal. It refuses a file that exists, which may be an earlier text.
func OpenJournal(path string) (*Journal, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		err = file.Close()
	}
	if err != nil {
		return nil, fmt.Errorf("creating the file for the text: %w: choose another name or folder", err)
	}
	return &Journal{path: path}, nil
}

// Save replaces the text in one step, so that a crash leaves either the old text or the new. It waits
// for the disk, unless the text is unchanged.
func (j *Journal) Save(text string) error {
	if text == j.saved {
		return nil
	}
	if err := replaceFile(j.path, text); err != nil {
		return fmt.Errorf("saving the text to %s: %w: check that the folder exists and the disk has room",
			j.path, err)
	}
	j.saved = text
	return nil
}

func replaceFile(path, text string) error {
	file, err := os.CreateTemp(filepath.Dir(path), "."+filepath.Base(path)+"-*.part")
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(file.Name()))
	}
	// This makes the new name outlast a power cut, on the systems that can sync a folder.
	if folder, err := os.Open(filepath.Dir(path)); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
	return nil
}
