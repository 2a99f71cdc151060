package datadir

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestAHundredRunsInOneSecond(t *testing.T) {
	dir := Dir(filepath.Join(t.TempDir(), "new", "data"))
	started := time.Date(2025, 3, 4, 5, 6, 7, 0, time.Local)
	for range 100 {
		path, err := dir.NewRecording("P01", "evaluate", started)
		check(t, err)
		check(t, os.WriteFile(path, nil, 0o600))
	}
	stat, err := os.Stat(string(dir))
	check(t, err)
	found := dir.Recordings("P01")
	if len(found) != 100 || !Exists(dir.join("P01", "2025-03-04_050607_evaluate.xdf")) ||
		!found[0].Made.Equal(started) || stat.Mode().Perm() != 0o700 {
		t.Errorf("%d files, the first %+v, in a folder of mode %v", len(found), found[0], stat.Mode())
	}
}

func TestTheLogIsPrivateAndStaysSmall(t *testing.T) {
	dir := Dir(filepath.Join(t.TempDir(), "new"))
	for range 14 {
		dir.Log().Info(strings.Repeat("a", 1<<20))
	}
	found := append(files(string(dir), ".log"), files(string(dir), ".1")...)
	if len(found) != 2 || found[0].Bytes+found[1].Bytes > 2*maxLogBytes {
		t.Fatalf("the folder holds %+v", found)
	}
	stat, err := os.Stat(found[0].Path)
	if check(t, err); stat.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", stat.Mode())
	}
}

func TestPathsStayInTheDataFolder(t *testing.T) {
	folder, owners := t.TempDir(), map[string]string{}
	safe := regexp.MustCompile(`^[\pL\d_][\pL\d_-]*/[\pL\d_-]+\.xdf$`)
	for _, code := range []string{
		"../x", "..", ".", "/etc", `..\x`, "a/b", "a_b", "a b", "", "-rf", "=1", "a\x00", "Jörg",
		strings.Repeat("𠀀", 300), strings.Repeat("𠀀", 301),
	} {
		path, err := Dir(folder).NewRecording(code, code, time.Time{})
		check(t, err)
		inside, err := filepath.Rel(folder, path)
		check(t, err)
		if !safe.MatchString(filepath.ToSlash(inside)) {
			t.Errorf("%q gives %q", code, inside)
		}
		if other, isShared := owners[filepath.Dir(path)]; isShared {
			t.Errorf("%q and %q share a folder", code, other)
		}
		owners[filepath.Dir(path)] = code
	}
}

func TestEarlierTextsAreFoundInAFolderNamedLikeAPattern(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "ward [3]", "P1")
	want := filepath.Join(folder, "2025-01-01_000000_free.txt")
	if os.MkdirAll(folder, 0o700) != nil || os.WriteFile(want, nil, 0o600) != nil {
		t.Fatal("cannot write", want)
	}
	if got := Dir(filepath.Dir(folder)).Texts("P1"); !slices.Equal(got, []string{want}) {
		t.Errorf("found %q", got)
	}
}

func TestCodesThatDifferOnlyInCaseGetFoldersThatAnyDiskKeepsApart(t *testing.T) {
	dir := Dir(t.TempDir())
	var folders []string
	for _, code := range []string{"P1", "p1", "P1", "p1"} {
		path, err := dir.NewRecording(code, "free", time.Now())
		check(t, err)
		folders = append(folders, filepath.Base(filepath.Dir(path)))
	}
	if folders[0] != "P1" || strings.EqualFold(folders[0], folders[1]) ||
		!slices.Equal(folders[:2], folders[2:]) {
		t.Errorf("the folders are %q", folders)
	}
}
