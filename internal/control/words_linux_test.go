package control

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/paradigm"
)

func TestWhatALanguageLacksIsNamed(t *testing.T) {
	programs := t.TempDir()
	t.Setenv("PATH", programs)
	script := "#!/bin/sh\necho ' 5  ja  --/M  Japanese  jpx/ja'"
	if err := os.WriteFile(filepath.Join(programs, "espeak-ng"), []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	c := New(Options{DataDir: datadir.Dir(t.TempDir())})
	home, _ := paradigm.BuiltIn("home")
	for _, each := range []struct {
		setup.Setup
		want []string
	}{
		{setup.Setup{Language: "ja"}, nil},
		{setup.Setup{Language: "ja", Phrases: []setup.Phrase{{Text: "水"}}}, []string{"kanji in “水”"}},
		{
			setup.Setup{Language: "de", WordLists: []string{"gone.txt"}},
			[]string{"gone.txt is gone", "speaks German"},
		},
		{setup.Setup{Language: "ja", Catalogue: "@language = ja"}, []string{"texts in English"}},
		{
			setup.Setup{Language: "zu", Speller: "few"},
			[]string{"no catalogue for Zulu", "No words of Zulu", "No keyboard for Zulu", "speaks Zulu"},
		},
	} {
		each.UseLayout("home", home)
		words, err := c.Words(t.Context(), &each.Setup)
		isRight := err == nil && len(words.Problems) == len(each.want)
		for k := 0; isRight && k < len(each.want); k++ {
			isRight = strings.Contains(words.Problems[k], each.want[k])
		}
		if !isRight {
			t.Errorf("%s has the problems %q, want %q: %v", each.Language, words.Problems, each.want, err)
		}
	}
}

func TestAWordListNeverReplacesAnother(t *testing.T) {
	folder := t.TempDir()
	c := New(Options{DataDir: datadir.Dir(folder)})
	for _, each := range [][3]string{
		{"names.txt", "Anna", "names.txt"}, {"names.txt", "Ben", "names_2.txt"},
		{"../../names.doc", "Anna", "names.txt"}, {"", "Eva", "words.txt"},
	} {
		saved, err := c.SaveWordList(each[0], []byte(each[1]))
		kept, _ := os.ReadFile(saved.Path)
		if err != nil || saved.Path != filepath.Join(folder, "word-lists",
			each[2]) || string(kept) != each[1] {
			t.Errorf("%q is saved as %s, which holds %q: %v", each, saved.Path, kept, err)
		}
	}
	if _, err := c.SaveWordList("empty.txt", []byte("1 2 3")); err == nil {
		t.Error("a file with no word is taken")
	}
}
