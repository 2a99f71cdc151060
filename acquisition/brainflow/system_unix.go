//go:build unix

package brainflow

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/ebitengine/purego"
)

func fileName() string {
	if runtime.GOOS == "darwin" {
		return "libBoardController.dylib"
	}
	return "libBoardController.so"
}

func openLibrary(name string) (lookUp func(symbol string) (uintptr, error), _ error) {
	handle, err := purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(symbol string) (uintptr, error) { return purego.Dlsym(handle, symbol) }, err
}

func packageFolders() (patterns []string) {
	for _, prefix := range []string{
		os.Getenv("VIRTUAL_ENV"), os.Getenv("CONDA_PREFIX"), filepath.Join(os.Getenv("HOME"), ".local"),
		"/usr/local", "/usr",
	} {
		patterns = append(patterns, filepath.Join(prefix, "lib", "python3*", "*-packages"))
	}
	return patterns
}
