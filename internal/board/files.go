package board

import (
	"archive/zip"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"golang.org/x/text/unicode/norm"
)

const (
	maxEntries, maxPathBytes = 30000, 1024
	// maxIndexBytes is reached before the entries can be counted, so that a huge index is never held.
	maxIndexBytes = 8 << 20
	maxFileBytes  = 64 << 20
	maxReadBytes  = 512 << 20 // of all files together
	// Boards shrink to a fortieth at best, and a zip bomb to a thousandth.
	maxShrinking, spareBytes = 200, 8 << 20
)

type file struct {
	name string
	size int64
	open func() (io.ReadCloser, error)
}

// finder takes a name that [inside] has passed.
type finder func(name string) (_ file, found bool)

// files are those of an archive, or of a board's folder.
type files struct {
	find      finder
	readBytes int64
}

// inside returns a path from the top of the archive or folder, unless it leaves that. Cboard begins its
// paths with a slash, and doubles some.
func inside(name string) (_ string, isInside bool) {
	name = path.Clean(strings.TrimLeft(strings.ReplaceAll(name, `\`, "/"), "/"))
	return name, name != "." && name != ".." && !strings.HasPrefix(name, "../")
}

// first returns the first of several names that is a file's.
func (f *files) first(names ...string) (_ file, found bool) {
	for _, name := range names {
		if name, isInside := inside(name); isInside {
			if found, isThere := f.find(name); isThere {
				return found, true
			}
		}
	}
	return file{}, false
}

func (f *files) read(from file) ([]byte, error) {
	if from.size > maxFileBytes {
		return nil, fmt.Errorf("%.80q is larger than the limit of %d MiB: make it smaller", from.name,
			maxFileBytes>>20)
	}
	if f.readBytes += from.size; f.readBytes > maxReadBytes {
		return nil, fmt.Errorf("the boards and pictures are larger than the limit of %d MiB: export fewer",
			maxReadBytes>>20)
	}
	var data []byte
	content, err := from.open()
	if err == nil {
		defer content.Close()
		data, err = io.ReadAll(io.LimitReader(content, from.size+1)) // to its end, where the sum is checked
	}
	if err != nil {
		return nil, fmt.Errorf("%.80q is damaged or cannot be read (%w): export the boards again",
			from.name, err)
	}
	return data, nil
}

// inFolder finds plain files only, and follows no link that leads out.
func inFolder(folder *os.Root) finder {
	return func(name string) (file, bool) {
		info, err := folder.Stat(name)
		if err != nil || !info.Mode().IsRegular() {
			return file{}, false
		}
		return file{name, info.Size(), func() (io.ReadCloser, error) { return folder.Open(name) }}, true
	}
}

var errTooManyEntries = fmt.Errorf("the archive is over the limit of %d files: export fewer boards",
	maxEntries)

// rationed stops reading after so many bytes.
type rationed struct {
	io.ReaderAt
	left int64
}

func (r *rationed) ReadAt(into []byte, at int64) (int, error) {
	if r.left -= int64(len(into)); r.left < 0 {
		return 0, errTooManyEntries
	}
	return r.ReaderAt.ReadAt(into, at)
}

// inArchive also returns the names, in the archive's order. A name is found in any letter case, and
// however its accents are composed, unless another matches it better.
func inArchive(from io.ReaderAt, size int64) (_ finder, names []string, _ error) {
	source := &rationed{from, maxIndexBytes}
	archive, err := zip.NewReader(source, size)
	switch {
	case source.left < 0, archive != nil && len(archive.File) > maxEntries:
		return nil, nil, errTooManyEntries
	case err != nil && !errors.Is(err, zip.ErrInsecurePath):
		return nil, nil, fmt.Errorf("the archive is damaged or cut short (%w): export or copy it again",
			err)
	}
	source.left = 4 * maxReadBytes
	loosely := func(name string) string { return strings.ToLower(norm.NFC.String(name)) }
	exact, loose, unpacked := map[string]file{}, map[string]file{}, 0.0
	for _, entry := range archive.File {
		unpacked += float64(entry.UncompressedSize64)
		name, isInside := inside(entry.Name)
		if !isInside || !entry.Mode().IsRegular() || strings.HasPrefix(path.Base(name), "._") {
			continue // the last are macOS's notes on other files
		}
		found := file{name, int64(entry.UncompressedSize64), entry.Open}
		exact[name], loose[loosely(name)], names = found, found, append(names, name)
	}
	if unpacked > float64(maxShrinking*size+spareBytes) {
		return nil, nil, fmt.Errorf("the archive would unpack to %.0f MiB, over %d times its size, which "+
			"no boards do: export them again", unpacked/(1<<20), maxShrinking)
	}
	return func(name string) (found file, isThere bool) {
		if found, isThere = exact[name]; !isThere {
			found, isThere = loose[loosely(name)]
		}
		return found, isThere
	}, names, nil
}
