package export

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"

	"fovea/internal/atomicfile"
)

// fileSet writes files under temporary names, so that all of them appear or none does.
type fileSet struct {
	drafts []draft
	made   []string // the folders and files to remove after a failure, oldest first
	// last, unless nil, is a change to an existing file, made once all others are in place.
	last func() error
}

type draft struct{ temporary, path string }

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func checkFree(path string) error {
	if exists(path) {
		return fmt.Errorf("%s exists, and nothing is overwritten: choose another --out", path)
	}
	return nil
}

// write drafts a file. One that is already there will do if it is the same, as the tables of one run
// in two formats are.
func (s *fileSet) write(path string, fill func(io.Writer) error) error {
	if exists(path) {
		if same, err := holds(path, fill); same || err != nil {
			return err
		}
		return checkFree(path)
	}
	if err := s.makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	temporary, err := atomicfile.Draft(path, fill)
	if err == nil {
		s.made, s.drafts = append(s.made, temporary), append(s.drafts, draft{temporary, path})
	}
	return err
}

func holds(path string, fill func(io.Writer) error) (bool, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false, checkFree(path)
	}
	file, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer file.Close()
	there, wanted := sha256.New(), sha256.New()
	_, err = io.Copy(there, file)
	err = errors.Join(err, fill(wanted))
	return bytes.Equal(there.Sum(nil), wanted.Sum(nil)), err
}

func (s *fileSet) writeText(path, text string) error {
	return s.write(path, func(w io.Writer) error {
		_, err := io.WriteString(w, text)
		return err
	})
}

func (s *fileSet) writeJSON(path string, value any) error {
	return s.write(path, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(value)
	})
}

func (s *fileSet) makeFolder(path string) error {
	if exists(path) || path == filepath.Dir(path) {
		return nil
	}
	if err := s.makeFolder(filepath.Dir(path)); err != nil {
		return err
	}
	if err := os.Mkdir(path, 0o700); err != nil {
		return atomicfile.Error(path, err)
	}
	s.made = append(s.made, path)
	return nil
}

// commit claims each name before it renames, since a rename would replace a file that has come
// meanwhile. A hard link would too, but memory sticks have none.
func (s *fileSet) commit() error {
	for _, d := range s.drafts {
		claim, err := os.OpenFile(d.path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil {
			return atomicfile.Error(d.path, err)
		}
		s.made = append(s.made, d.path)
		if err := errors.Join(claim.Close(), os.Rename(d.temporary, d.path)); err != nil {
			return atomicfile.Error(d.path, err)
		}
	}
	if s.last != nil {
		return s.last()
	}
	return nil
}

func (s *fileSet) discard() (err error) {
	for _, path := range slices.Backward(s.made) {
		if failed := os.Remove(path); !errors.Is(failed, os.ErrNotExist) {
			err = errors.Join(err, failed)
		}
	}
	return err
}
