package typeset

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"sync"

	"github.com/go-text/typesetting/font"
	"github.com/go-text/typesetting/font/opentype"
	"github.com/go-text/typesetting/fontscan"
	"golang.org/x/image/font/gofont/gomedium"
	"golang.org/x/image/font/gofont/goregular"
)

// Weight is how heavy letters are.
type Weight int

// The weights.
const (
	Regular Weight = iota
	Medium
	weights
)

// css returns the weight as fonts state it.
func (w Weight) css() font.Weight { return font.WeightNormal + 100*font.Weight(w) }

// Fonts is the bundled fonts and the installed ones. Any goroutine may use it.
type Fonts struct {
	bundled   [weights]*font.Font
	installed func() ([]fontscan.Footprint, error)

	mutex  sync.Mutex
	loaded map[fontscan.Location]*font.Font // nil for one that cannot be read
}

// System returns this computer's fonts. A process has one index of them, as fontscan does.
var System = sync.OnceValue(func() *Fonts { return newFonts(scan) })

func newFonts(installed func() ([]fontscan.Footprint, error)) *Fonts {
	f := &Fonts{installed: sync.OnceValues(installed), loaded: map[fontscan.Location]*font.Font{}}
	for weight, file := range [weights][]byte{Regular: goregular.TTF, Medium: gomedium.TTF} {
		face, err := font.ParseTTF(bytes.NewReader(file))
		if err != nil {
			panic(err) // the font is compiled in
		}
		f.bundled[weight] = face.Font
	}
	return f
}

// scan reads only the files that have changed since the index in the user's cache was written.
func scan() (all []fontscan.Footprint, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			all, err = nil, fmt.Errorf("a font is damaged: %v", cause)
		}
	}()
	dir, isWritable := cacheDir()
	if !isWritable { // fontscan gives no fonts unless it can write its index
		if dir, err = os.MkdirTemp("", "fovea-fonts"); err != nil {
			return nil, err
		}
		defer os.RemoveAll(dir)
	}
	return fontscan.SystemFonts(log.New(io.Discard, "", 0), dir)
}

func cacheDir() (dir string, isWritable bool) {
	caches, err := os.UserCacheDir()
	if err != nil {
		return "", false
	}
	dir = filepath.Join(caches, "fovea")
	_, _ = os.Mkdir(caches, 0o700), os.Mkdir(dir, 0o700) // the probe tells of a failure
	probe, err := os.CreateTemp(dir, "probe")
	if err != nil {
		return "", false
	}
	_ = probe.Close()
	return dir, os.Remove(probe.Name()) == nil
}

// load returns nil for a font that is damaged or gone, so that the next best is used.
func (f *Fonts) load(at fontscan.Location) *font.Font {
	f.mutex.Lock()
	defer f.mutex.Unlock()
	if _, isKnown := f.loaded[at]; !isKnown {
		f.loaded[at] = read(at)
	}
	return f.loaded[at]
}

func read(at fontscan.Location) *font.Font {
	defer func() { _ = recover() }() // a damaged font must not end a run
	file, err := os.Open(at.File)
	if err != nil {
		return nil
	}
	defer file.Close()
	loaders, err := opentype.NewLoaders(file)
	if err != nil || int(at.Index) >= len(loaders) {
		return nil
	}
	parsed, err := font.NewFont(loaders[at.Index])
	if err != nil {
		return nil
	}
	return parsed
}
