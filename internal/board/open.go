package board

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fovea/paradigm"
)

// MaxBytes is the size of the largest archive.
const MaxBytes = 256 << 20

// Options fit the boards to a participant.
type Options struct {
	// MostTargets is the limit for a page, with the keys that lead to others.
	MostTargets int
	// Language picks among a board's translations. It may be empty.
	Language string
}

// IsFile reports whether a file's name is that of a board or a set.
func IsFile(name string) bool {
	return slices.Contains([]string{".obf", ".obz"}, strings.ToLower(filepath.Ext(name)))
}

// Open reads a file. The notices tell what was left out or changed.
func Open(ctx context.Context, path string, o Options) (_ *paradigm.Layout, notices []string, _ error) {
	folder, err := os.OpenRoot(filepath.Dir(path))
	if err != nil {
		return nil, nil, err
	}
	defer folder.Close()
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return nil, nil, err
	}
	return read(ctx, file, info.Size(), filepath.Base(path), inFolder(folder), o)
}

// Read is [Open] for a file's content, which has no folder.
func Read(ctx context.Context, data []byte, o Options) (_ *paradigm.Layout, notices []string, _ error) {
	nothing := func(string) (file, bool) { return file{}, false }
	return read(ctx, bytes.NewReader(data), int64(len(data)), "the board", nothing, o)
}

// read goes by the content, since some programs give an archive the ending .obf, or the reverse.
func read(ctx context.Context, from io.ReaderAt, size int64, name string, beside finder, o Options,
) (*paradigm.Layout, []string, error) {
	if size > MaxBytes {
		return nil, nil, fmt.Errorf("it is larger than the limit of %d MiB: export fewer boards",
			MaxBytes>>20)
	}
	s := &set{
		files: files{find: beside}, language: o.Language, top: ".",
		loaded: map[string]*board{}, known: map[string]*board{},
	}
	var start [2]byte
	_, _ = from.ReadAt(start[:], 0) // a shorter file is no archive
	var root *board
	var err error
	if string(start[:]) == "PK" {
		root, err = s.openArchive(from, size)
	} else {
		root = s.load(file{name, size, func() (io.ReadCloser, error) {
			return io.NopCloser(io.NewSectionReader(from, 0, size)), nil
		}})
		err = root.err
	}
	if err != nil {
		return nil, nil, err
	}
	layout, err := s.convert(ctx, root)
	if err != nil {
		return nil, nil, err
	}
	if layout, err = Split(layout, o.MostTargets); err != nil {
		return nil, nil, err
	}
	return layout, s.notices.sentences(), nil
}
