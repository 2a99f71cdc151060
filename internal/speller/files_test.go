package speller

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func TestTheJournalHoldsTheLastTextPrivately(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "text.txt")
	journal, err := OpenJournal(path)
	check(t, err)
	for _, text := range []string{"A long text", "", "Привет "} {
		check(t, journal.Save(text))
		if got, _ := os.ReadFile(path); string(got) != text {
			t.Errorf("the file holds %q, want %q", got, text)
		}
	}
	if _, err := OpenJournal(path); err == nil {
		t.Error("an earlier text would be overwritten")
	}
	files, err := os.ReadDir(folder)
	check(t, err)
	info, err := os.Stat(path)
	check(t, err)
	if len(files) != 1 || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the folder holds %v, and the mode is %v", files, info.Mode())
	}

	check(t, os.RemoveAll(folder))
	if err := journal.Save("later"); err == nil || !strings.Contains(err.Error(), path) {
		t.Errorf("with no folder: %v", err)
	}
	check(t, os.Mkdir(folder, 0o700))
	check(t, journal.Save("later"))
	if got, _ := os.ReadFile(path); string(got) != "later" {
		t.Errorf("after a failure the file holds %q", got)
	}
}

func writeFile(t *testing.T, content string) string {
	path := filepath.Join(t.TempDir(), "letter.txt")
	check(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

func TestFilesAreLearntInAnyEncoding(t *testing.T) {
	for _, content := range []string{
		"zoë", "\ufeffzoë\r\n", "zo\xeb", "\xff\xfez\x00o\x00\xeb\x00", "‘zoë’", "zo\u00adë",
	} {
		v := NewVocabulary()
		var warning string
		check(t, LearnFiles(v, func(text string) { warning = text }, writeFile(t, content)))
		if strings.Contains(warning, "save it as UTF-8") != (content == "zo\xeb") {
			t.Errorf("%q gives the warning %q", content, warning)
		}
		s := New(keyboard("zoë"), v)
		if press(s, "z suggestion-1"); s.Text() != "Zoë " {
			t.Errorf("%q taught %q", content, s.Text())
		}
	}
}

func TestTheFirstNameOfAListKeepsItsCapital(t *testing.T) {
	for text, want := range map[string]string{"Zoë\nMax\n": "Zoë", "Zoë sleeps\nMax": "zoë"} {
		v := emptyVocabulary()
		if v.Learn(text); v.respell("zoë") != want {
			t.Errorf("%q taught %q", text, v.respell("zoë"))
		}
	}
}

func TestABadFileIsNamedAndNothingIsLearnt(t *testing.T) {
	for want, path := range map[string]string{
		"plain text": writeFile(t, "PK\x03\x04\x00\x00word"),
		"RTF":        writeFile(t, `{\rtf1\ansi word}`),
		"8 MiB":      writeFile(t, strings.Repeat("a", 8<<20+1)),
		"reading":    filepath.Join(t.TempDir(), "absent"),
	} {
		v := NewVocabulary()
		err := LearnFiles(v, nil, writeFile(t, "zork"), path)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), path) {
			t.Errorf("got %v, want %q and the path", err, want)
		}
		if v.byKey["zork"] != nil {
			t.Error("the first file was learnt")
		}
	}
}
