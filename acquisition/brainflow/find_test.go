package brainflow

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"fovea/internal/testutil/errtest"
)

func TestAMissingOrWrongLibrarySaysHowToInstallIt(t *testing.T) {
	folder := t.TempDir()
	text := filepath.Join(folder, "notes.txt")
	must(t, os.WriteFile(text, []byte("no library"), 0o600))
	for _, path := range []string{folder, text, filepath.Join(folder, "none")} {
		t.Setenv("FOVEA_BRAINFLOW", path)
		_, err := Open(t.Context(), Options{Board: "synthetic"}, nil)
		errtest.Says(t, err, path, "pip install brainflow", "FOVEA_BRAINFLOW")
	}
	_, err := bind(func(string) (uintptr, error) { return 0, errors.New("no such symbol") })
	errtest.Says(t, err, "BrainFlow 5 or later")
}

func TestTheLibraryIsLookedForInAnActiveEnvironmentButNotInThePresentFolder(t *testing.T) {
	folder := t.TempDir()
	for _, packages := range []string{"lib/python3.11/site-packages", "Lib/site-packages"} {
		lib := filepath.Join(folder, packages, "brainflow", "lib")
		must(t, os.MkdirAll(lib, 0o700))
		must(t, os.WriteFile(filepath.Join(lib, fileName()), nil, 0o600))
	}
	t.Chdir(folder)
	t.Setenv("VIRTUAL_ENV", "")
	without := usualPaths()
	t.Setenv("VIRTUAL_ENV", folder)
	with := usualPaths()
	if len(with) != len(without)+1 || slices.ContainsFunc(without, filepath.IsLocal) {
		t.Errorf("it looks at %q, and with the environment at %q", without, with)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
