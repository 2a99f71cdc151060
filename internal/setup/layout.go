package setup

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"fovea/internal/board"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// DefaultLayout is the name of the layout that is used unless another is given.
const DefaultLayout = "drive"

// LoadLayout reads a file, or takes the built-in layout of that name. With no name it returns nil.
func LoadLayout(name string) (*paradigm.Layout, error) {
	if name == "" {
		return nil, nil
	}
	if slices.Contains(paradigm.BuiltInNames(), name) {
		return paradigm.BuiltIn(name)
	}
	data, err := textfile.ReadFile(name, paradigm.MaxLayoutBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the layout %s is neither a file nor built in: the built-in ones are %s",
			name, strings.Join(paradigm.BuiltInNames(), ", "))
	}
	if err != nil {
		return nil, fmt.Errorf("reading the layout: %w", err)
	}
	read := func(opened string) ([]byte, error) { return readOpened(filepath.Dir(name), opened) }
	layout, err := paradigm.ParseLinkedLayout(filepath.Base(name), data, read)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return layout, nil
}

// readOpened reads a layout that another opens. It must lie in that one's folder, so that a layout from
// elsewhere cannot bring any file of this computer into a recording.
func readOpened(folder, name string) ([]byte, error) {
	if !filepath.IsLocal(name) {
		return nil, errors.New("that lies outside the layout's folder: move it there")
	}
	data, err := textfile.ReadFile(filepath.Join(folder, name), paradigm.MaxLayoutBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New(
			"that is no page, no built-in layout and no file beside this one: correct the name")
	}
	return data, err
}

// UseLayout puts a layout into the set-up.
func (s *Setup) UseLayout(name string, layout *paradigm.Layout) {
	s.LayoutName, s.Layout = name, string(layout.XML())
}

// TextureOf returns that of the target which a calibration shows.
func TextureOf(layout *paradigm.Layout) paradigm.Texture {
	k, _ := layout.Find(layout.Reference)
	return layout.Targets[k].Texture
}

// UseTuned takes the bit rate and the texture of a layout as it was shown. Its faint greys stay a
// choice of the set-up, which can be taken back.
func (s *Setup) UseTuned(tuned *paradigm.Layout) {
	layout, err := s.ChosenLayout()
	if err != nil { // it has been shown, so this cannot be
		return
	}
	if texture := TextureOf(tuned); texture != cmp.Or(s.Texture, TextureOf(layout)) {
		s.Texture, layout = texture, layout.WithTargets(func(t *paradigm.Target) { t.Texture = "" })
	}
	layout.BitRate = tuned.BitRate
	s.UseLayout(s.LayoutName, layout)
}

// ParseLayout returns nil if the set-up has no layout.
func (s *Setup) ParseLayout() (*paradigm.Layout, error) {
	if s.Layout == "" {
		return nil, nil
	}
	layout, err := paradigm.ParseLayout([]byte(s.Layout))
	if err != nil {
		return nil, fmt.Errorf("the layout: %w", err)
	}
	return layout, nil
}

// ChosenLayout returns the set-up's layout or else the default one, in its own form and words.
func (s *Setup) ChosenLayout() (*paradigm.Layout, error) {
	if s.Layout == "" {
		return LoadLayout(DefaultLayout)
	}
	return s.ParseLayout()
}

// ShownLayout returns the layout as a live run shows it: in the chosen form, and with a patch if a
// photodiode needs one.
func (s *Setup) ShownLayout() (*paradigm.Layout, error) {
	layout, err := s.ChosenLayout()
	if err != nil {
		return nil, err
	}
	if err := layout.CheckCodes(); err != nil {
		return nil, fmt.Errorf("%s: %w", cmp.Or(s.LayoutName, "the layout"), err)
	}
	if layout, err = s.withKeyboard(layout); err != nil {
		return nil, err
	}
	if layout, err = board.Split(layout, s.BoardOptions().MostTargets); err != nil {
		return nil, err
	}
	if layout, err = s.inLanguage(layout); err != nil {
		return nil, err
	}
	if s.Texture != "" {
		layout = layout.WithTargets(func(t *paradigm.Target) { t.Texture = s.Texture })
	}
	if s.Faint {
		layout = layout.SubduedAt(s.BrightnessCdM2)
	}
	if s.Photodiode != "" {
		layout.Patch = cmp.Or(layout.Patch, paradigm.BottomRight)
	}
	return layout, nil
}
