package control

import (
	"fovea/internal/amplifier"
	"fovea/internal/datadir"
	"fovea/internal/output"
	"fovea/internal/setup"
	"fovea/paradigm"
)

// Choices returns what a set-up can be made of. A saved layout that cannot be read raises a notice.
func (c *Controller) Choices() Choices {
	dir := c.options.DataDir
	all := Choices{Participants: dir.Participants(), DataDir: string(dir), Sources: amplifier.Kinds, Outputs: output.Kinds}
	c.mutex.Lock()
	for _, m := range c.monitors {
		all.Monitors = append(all.Monitors, Monitor{m.Name, m.Size.X, m.Size.Y, m.WidthCm, m.RefreshHz})
	}
	c.mutex.Unlock()
	add := func(name, from string, builtIn bool) {
		if layout, err := setup.LoadLayout(from); err != nil {
			c.addEntry("notice", "A saved layout is left out of the list: "+err.Error())
		} else {
			all.Layouts = append(all.Layouts, NamedLayout{name, string(layout.XML()), builtIn})
		}
	}
	for _, name := range paradigm.BuiltInNames() {
		add(name, name, true)
	}
	for _, file := range dir.Layouts() {
		add(datadir.Stem(file.Name), file.Path, false)
	}
	return all
}

// SaveLayout is [datadir.Dir.SaveLayout].
func (c *Controller) SaveLayout(name, xml string, replace bool) error {
	return c.options.DataDir.SaveLayout(name, xml, replace)
}
