package speller

import (
	"fmt"
	"os"

	"fovea/internal/atomicfile"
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
	if err := atomicfile.Write(j.path, []byte(text)); err != nil {
		return fmt.Errorf("%w: check that the folder exists and the disk has room", err)
	}
	j.saved = text
	return nil
}
