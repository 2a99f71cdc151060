package control

import (
	"fmt"
	"image/color"

	"fovea/internal/amplifier"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/language"
	"fovea/internal/output"
	"fovea/internal/setup"
	"fovea/paradigm"
)

// Choices returns what a set-up can be made of. A saved layout that cannot be read raises a notice.
func (c *Controller) Choices() Choices {
	dir := c.options.DataDir
	all := Choices{
		Participants: dir.Participants(), DataDir: string(dir), Sources: amplifier.Kinds,
		Outputs: output.Kinds, BrainFlow: amplifier.FindBrainFlow(), Limits: setup.Limits{}.OrDefaults(),
		Languages: c.languages(),
	}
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

// Preview returns a set-up's layout as it would lie in its window.
func (c *Controller) Preview(chosen *setup.Setup) (Preview, error) {
	if err := chosen.Check(); err != nil {
		return Preview{}, err
	}
	layout, err := chosen.ShownLayout()
	if err != nil {
		return Preview{}, err
	}
	if chosen.IsReplay() {
		layout = layout.SubduedAt(chosen.BrightnessCdM2)
	}
	viewing, monitor := new(display.Headless).Viewing(), max(0, chosen.Monitor-1)
	c.mutex.Lock()
	if !chosen.Headless && monitor < len(c.monitors) {
		viewing = c.monitors[monitor].Viewing(chosen.WindowOptions())
	}
	c.mutex.Unlock()
	catalogue, _ := chosen.CatalogueFor(layout) // the layout could not have been shown without it
	p := preview(layout, catalogue, viewing, chosen.BrightnessCdM2)
	p.SplitLayout = chosen.SplitLayout(layout)
	isPerson := !chosen.IsVirtual() && !chosen.IsReplay()
	p.NeedsConfirming = !chosen.Headless && (p.Exceeds || isPerson)
	return p, nil
}

func preview(
	layout *paradigm.Layout, catalogue *language.Catalogue, viewing paradigm.Viewing,
	brightnessCdM2 float64,
) Preview {
	rating := layout.RateAt(viewing, brightnessCdM2)
	p := Preview{
		WidthCm: viewing.WidthCm, HeightCm: viewing.HeightCm, Exceeds: rating.Exceeds(),
		Rating: plainly(rating), Figures: "The layout is " + rating.String() + ".",
	}
	if err := layout.CheckOverlap(viewing); err != nil {
		p.Problem = analysis.Sentence(err)
	}
	p.Pictures = layout.Pictures()
	numbers := map[paradigm.Picture]int{}
	for i, picture := range p.Pictures {
		numbers[picture] = i + 1
	}
	for index := range layout.AllPages() {
		p.Pages = append(p.Pages, previewPage(layout, index, viewing, numbers))
	}
	fonts := setup.FontWarning(layout, catalogue)
	p.FontWarning, p.MissingCharacters = fonts.Summary, fonts.Characters
	p.Targets, p.Fillers = p.Pages[0].Targets, p.Pages[0].Fillers
	_, p.CanRest = layout.FindRole(paradigm.Resting)
	p.CanCall, p.HasSettings = canCall(layout), freeuse.HasSettings(layout)
	p.Speller, p.Phrases = setup.SpellerOf(layout), setup.PhrasesOf(layout)
	if layout.Patch != "" {
		p.Patch = new(box(viewing.PatchBounds(layout.Patch)))
	}
	return p
}

func previewPage(layout *paradigm.Layout, index int, viewing paradigm.Viewing,
	pictureNumbers map[paradigm.Picture]int,
) Page {
	page := layout.PageAt(index)
	p := Page{
		Name: layout.PageName(index), Title: page.Title, Background: hexIfAny(page.Background),
		Writes: page.Writes(), HasOutputs: layout.HasOutputs(index), SendsKeys: layout.SendsKeys(index),
	}
	for k := range page.Targets {
		t := &page.Targets[k]
		p.Targets = append(p.Targets, Placed{
			Box: box(viewing.Bounds(t)), ID: t.ID, Label: t.Label, Icon: string(t.Icon),
			Light: hex(t.Light), Dark: hex(t.Dark), Opacity: t.Opacity, Outline: hexIfAny(t.Outline),
			Picture: pictureNumbers[t.Picture],
		})
	}
	for _, filler := range page.Fillers {
		p.Fillers = append(p.Fillers, box(viewing.Bounds(new(filler.Copy(page)))))
	}
	return p
}

func plainly(rating paradigm.Rating) string {
	const caveat = " That lowers the risk of a seizure and does not remove it."
	switch {
	case rating.Exceeds():
		return "This flicker is strong and large enough to trigger a seizure in a photosensitive person. " +
			"Smaller, fainter or more widely spaced targets would bring it under the accepted limits."
	case rating.WindowShare == 0:
		return "This flicker is too faint or too slow to count as flashing." + caveat
	}
	return "The targets flash, but over a smaller area than the accepted limits allow." + caveat
}

func box(r paradigm.Rect) Box {
	return Box{Left: r.Min.X, Top: r.Min.Y, Width: r.Max.X - r.Min.X, Height: r.Max.Y - r.Min.Y}
}

func hex(c color.RGBA) string { return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B) }

func hexIfAny(c color.RGBA) string {
	if c.A == 0 {
		return ""
	}
	return hex(c)
}
