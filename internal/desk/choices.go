package desk

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fovea/internal/offline"
	"fovea/internal/rig"
	"fovea/paradigm"
)

const (
	layoutsFolder = "layouts"
	layoutSuffix  = ".xml"
)

// Choices returns what a set-up can be made of. A saved layout that cannot be read raises a notice.
func (d *Desk) Choices() Choices {
	c := Choices{Participants: d.store.participants(), DataDir: d.store.dir}
	d.mutex.Lock()
	for _, m := range d.monitors {
		c.Monitors = append(c.Monitors, Monitor{m.Name, m.Size.X, m.Size.Y, m.WidthCm, m.RefreshHz})
	}
	d.mutex.Unlock()
	add := func(name, from string, builtIn bool) {
		if layout, err := rig.LoadLayout(from); err != nil {
			d.log("notice", "A saved layout is left out of the list: "+err.Error())
		} else {
			c.Layouts = append(c.Layouts, NamedLayout{name, string(layout.XML()), builtIn})
		}
	}
	for _, name := range paradigm.BuiltInNames() {
		add(name, name, true)
	}
	folder := filepath.Join(d.store.dir, layoutsFolder)
	for _, info := range files(folder, layoutSuffix) {
		add(strings.TrimSuffix(info.Name(), layoutSuffix), filepath.Join(folder, info.Name()), false)
	}
	return c
}

// ErrNameTaken is the error of saving a layout under the name of another.
var ErrNameTaken = errors.New("a layout of that name exists")

// SaveLayout checks a layout's XML and keeps it in the data folder.
func (d *Desk) SaveLayout(name, xml string, replace bool) error {
	name = strings.TrimSpace(name)
	if !regexp.MustCompile(`^[\pL\pN][\pL\pM\pN _-]{0,47}$`).MatchString(name) {
		return errors.New("a layout's name has up to 48 letters, digits, spaces, hyphens and underscores")
	}
	if slices.Contains(paradigm.BuiltInNames(), strings.ToLower(name)) {
		return fmt.Errorf("%q is built in: choose another name", name)
	}
	layout, err := paradigm.ParseLayout([]byte(xml))
	if err != nil {
		return err
	}
	path := filepath.Join(d.store.dir, layoutsFolder, name+layoutSuffix)
	if !replace && existing(path) != "" {
		return ErrNameTaken
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return fmt.Errorf("saving the layout: %w", err)
	}
	return offline.WriteWhole(path, layout.XML())
}
