package offline

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// WriteWhole writes a file whole or not at all, readable by its owner alone.
func WriteWhole(path string, data []byte) error {
	file, err := os.CreateTemp(filepath.Dir(path), ".fovea-*")
	if err != nil {
		return fmt.Errorf("saving %s: %w", path, err)
	}
	_, err = file.Write(data)
	if err = errors.Join(err, file.Sync(), file.Close()); err == nil {
		err = os.Rename(file.Name(), path)
	}
	if err != nil {
		return fmt.Errorf("saving %s: %w", path, errors.Join(err, os.Remove(file.Name())))
	}
	return nil
}
