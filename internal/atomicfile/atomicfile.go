// Package atomicfile writes files so that a crash leaves the old content or the new, and never a part.
package atomicfile

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
)

// Write replaces a file in one step. Only its owner can read it.
func Write(path string, data []byte) error {
	draft, err := Draft(path, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
	if err != nil {
		return err
	}
	if err := os.Rename(draft, path); err != nil {
		return errors.Join(Error(path, err), os.Remove(draft))
	}
	SyncFolder(filepath.Dir(path))
	return nil
}

// Draft writes a file to the disk under a temporary name beside path, and returns that name. The
// writer keeps its first error, so fill need not check each write. A failure leaves nothing behind.
func Draft(path string, fill func(io.Writer) error) (string, error) {
	file, err := os.CreateTemp(filepath.Dir(path), ".fovea-*")
	if err != nil {
		return "", Error(path, err)
	}
	buffered := bufio.NewWriterSize(file, 1<<16)
	err = fill(buffered)
	if err = cmp.Or(Error(path, buffered.Flush()), err); err == nil {
		err = Error(path, file.Sync())
	}
	if err = cmp.Or(err, Error(path, file.Close())); err != nil {
		return "", errors.Join(err, os.Remove(file.Name()))
	}
	return file.Name(), nil
}

// Error names the file that was meant, and not its draft. It returns nil for nil.
func Error(path string, err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		err = pathErr.Err
	}
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, err)
	}
	return nil
}

// SyncFolder makes a new name outlast a power cut, on the systems that can.
func SyncFolder(path string) {
	if folder, err := os.Open(path); err == nil {
		_ = folder.Sync()
		folder.Close()
	}
}
