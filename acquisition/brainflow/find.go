package brainflow

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
)

const pathVariable = "FOVEA_BRAINFLOW"

func installation() string {
	return fmt.Sprintf("install it with `python3 -m pip install brainflow`, and if it is still not "+
		"found, set %s to the path of %s in that package's folder lib", pathVariable, fileName())
}

// loaded keeps each library for good: it has threads and state of its own, and cannot be unloaded.
var loaded = struct {
	sync.Mutex
	byPath map[string]*library
}{byPath: map[string]*library{}}

// find loads the library from where the user says, or else from the first usual place that has it.
func find() (*library, error) {
	if path := os.Getenv(pathVariable); path != "" {
		if info, err := os.Stat(path); err == nil && info.IsDir() {
			path = filepath.Join(path, fileName())
		}
		l, err := loadFile(path)
		if err != nil {
			return nil, fmt.Errorf("%s names no usable BrainFlow library (%w): %s",
				pathVariable, err, installation())
		}
		return l, nil
	}
	var broken error
	for _, path := range usualPaths() {
		l, err := loadFile(path)
		if err == nil {
			return l, nil
		}
		broken = errors.Join(broken, err)
	}
	if l, err := load(fileName()); err == nil { // by the system's own search
		return l, nil
	}
	if broken != nil {
		return nil, fmt.Errorf("the BrainFlow library cannot be used (%w): %s", broken, installation())
	}
	return nil, errors.New("the BrainFlow library was not found: " + installation())
}

// usualPaths returns the copies beside this program, and where pip puts them.
func usualPaths() (paths []string) {
	var patterns []string
	if program, err := os.Executable(); err == nil {
		patterns = append(patterns, filepath.Join(filepath.Dir(program), fileName()))
	}
	for _, folder := range packageFolders() {
		if filepath.IsAbs(folder) { // a variable that is not set must not lead to the present folder
			patterns = append(patterns, filepath.Join(folder, "brainflow", "lib", fileName()))
		}
	}
	for _, pattern := range patterns {
		matches, _ := filepath.Glob(pattern) // a folder's name that is no pattern matches nothing
		paths = append(paths, matches...)
	}
	return paths
}

func loadFile(path string) (*library, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	return load(path)
}

func load(name string) (*library, error) {
	loaded.Lock()
	defer loaded.Unlock()
	if l := loaded.byPath[name]; l != nil {
		return l, nil
	}
	lookUp, err := openLibrary(name)
	if err != nil {
		return nil, err
	}
	l, err := bind(lookUp)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	loaded.byPath[name] = l
	return l, nil
}
