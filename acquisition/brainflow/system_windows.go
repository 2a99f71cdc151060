package brainflow

import (
	"fmt"
	"os"
	"path/filepath"

	"golang.org/x/sys/windows"
)

func fileName() string { return "BoardController.dll" }

func openLibrary(name string) (lookUp func(symbol string) (uintptr, error), _ error) {
	var search uintptr = windows.LOAD_LIBRARY_SEARCH_DEFAULT_DIRS // never the present folder
	if filepath.IsAbs(name) {
		search |= windows.LOAD_LIBRARY_SEARCH_DLL_LOAD_DIR
	}
	handle, err := windows.LoadLibraryEx(name, 0, search)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return func(symbol string) (uintptr, error) { return windows.GetProcAddress(handle, symbol) }, nil
}

func packageFolders() []string {
	return []string{
		filepath.Join(os.Getenv("VIRTUAL_ENV"), "Lib", "site-packages"),
		filepath.Join(os.Getenv("CONDA_PREFIX"), "Lib", "site-packages"),
		filepath.Join(os.Getenv("APPDATA"), "Python", "Python3*", "site-packages"),
		filepath.Join(os.Getenv("LOCALAPPDATA"), "Programs", "Python", "Python3*", "Lib", "site-packages"),
		filepath.Join(os.Getenv("ProgramFiles"), "Python3*", "Lib", "site-packages"),
	}
}
