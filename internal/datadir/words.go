package datadir

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"

	"fovea/internal/atomicfile"
	"fovea/internal/language"
)

// Voices returns the folder in which Piper's voices are looked for.
func (d Dir) Voices() string { return d.join(voicesFolder) }

// Catalogues returns the user's own, and why any cannot be read.
func (d Dir) Catalogues() (all []*language.Catalogue, problems []error) {
	for _, file := range files(d.join(languagesFolder), textSuffix) {
		if catalogue, err := language.Load(file.Path); err != nil {
			problems = append(problems, err)
		} else {
			all = append(all, catalogue)
		}
	}
	return all, problems
}

// SaveWordList keeps a text to learn words from, and returns its path. It never replaces another, which
// some participant's set-up may name.
func (d Dir) SaveWordList(name string, data []byte) (string, error) {
	folder, err := filepath.Abs(d.join(wordListsFolder))
	if err == nil {
		err = os.MkdirAll(folder, 0o700)
	}
	if err != nil {
		return "", fmt.Errorf("saving the word list: %w", err)
	}
	stem := "words"
	if name = Stem(filepath.Base(name)); name != "" {
		stem = fileName(name)
	}
	path := filepath.Join(folder, stem+textSuffix)
	for n := 2; Exists(path); n++ {
		if kept, _ := os.ReadFile(path); bytes.Equal(kept, data) { // one that cannot be read is another
			return path, nil
		}
		path = filepath.Join(folder, fmt.Sprintf("%s_%d%s", stem, n, textSuffix))
	}
	return path, atomicfile.Write(path, data)
}
