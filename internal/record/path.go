package record

import (
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"
	"unicode"
)

// maxNameRunes keeps a name within 255 bytes in any script.
const maxNameRunes = 48

// Folder returns a participant's folder within dataDir.
func Folder(dataDir, participant string) string {
	return filepath.Join(dataDir, fileName(cmp.Or(participant, "anonymous")))
}

// NewPath returns a path for a new recording, in the participant's folder within dataDir. It makes
// the folders. No file is at the path yet.
func NewPath(dataDir, participant, run string, started time.Time) (string, error) {
	folder := Folder(dataDir, participant)
	if err := os.MkdirAll(folder, 0o700); err != nil {
		return "", fmt.Errorf("making the folder for recordings: %w: choose another with --data", err)
	}
	stem := filepath.Join(folder, started.Format(stampLayout)+fileName(cmp.Or(run, "run")))
	for path, n := stem+".xdf", 2; ; path, n = fmt.Sprintf("%s_%d.xdf", stem, n), n+1 {
		if _, err := os.Lstat(path); errors.Is(err, fs.ErrNotExist) {
			return path, nil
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
	return fmt.Sprintf("%s_%08x", strings.Trim(name, "-_"), crc32.ChecksumIEEE([]byte(text)))
}

const stampLayout = "2006-01-02_150405_"

// Started returns the time that a recording's name begins with, if it has one.
func Started(name string) (_ time.Time, isNamed bool) {
	started, err := time.ParseInLocation(stampLayout, name[:min(len(name), len(stampLayout))], time.Local)
	return started, err == nil
}
