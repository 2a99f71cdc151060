package paradigm

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
	"slices"
	"unicode/utf8"
)

// XML returns the layout, with all its pages, as a file that [ParseLayout] reads back unchanged.
func (l *Layout) XML() []byte {
	pictures := l.Pictures()
	out := xmlWriter{pictures: namePictures(pictures)}
	out.WriteString("<layout")
	out.attribute("version", l.Version())
	out.attribute("paradigm", l.Paradigm)
	out.attribute("bit-rate", l.BitRate)
	out.attribute("patch", l.Patch)
	out.attribute("reference", l.Reference)
	out.attribute("study", l.Study)
	out.attribute("description", l.Description)
	out.attribute("language", l.Language)
	if l.SplitFor != 0 {
		out.attribute("split-for", l.SplitFor)
	}
	if l.Paradigm == P300 {
		out.attribute("flash-frames", l.FlashFrames)
	}
	out.page(l, "  ")
	for i := range l.Pages {
		out.WriteString("  <page")
		out.attribute("name", l.Pages[i].Name)
		out.attribute("role", l.Pages[i].Role)
		out.page(&l.Pages[i], "    ")
		out.WriteString("  </page>\n")
	}
	out.pictureElements(pictures)
	out.WriteString("</layout>\n")
	return out.Bytes()
}

// Version returns the earliest version of the format that has all of the layout's parts, so that older
// programs read what they can.
func (l *Layout) Version() int {
	isNew := func(t Target) bool {
		return t.Opens != "" || t.Does != "" || t.Outline.A != 0 || t.Texture != "" ||
			t.Picture != "" || t.Place != Place{} || utf8.RuneCountInString(t.Phrase) > MaxTextRunes ||
			t.Input != Input{} || slices.Index(keys(), t.Key) > slices.Index(keys(), Suggestion) ||
			slices.Index(icons(), t.Icon) > slices.Index(icons(), StopSign)
	}
	if len(l.Pages) > 0 || l.Title != "" || l.Background.A != 0 || l.Outputs || l.Keys ||
		l.Language != "" || l.Board != "" || l.SplitFor != 0 || slices.ContainsFunc(l.Targets, isNew) {
		return layoutVersion
	}
	return 1
}

type xmlWriter struct {
	bytes.Buffer
	pictures map[Picture]string
}

func (w *xmlWriter) attribute(name string, value any) {
	if text := fmt.Sprint(value); text != "" {
		fmt.Fprintf(w, ` %s="`, name)
		xml.Escape(w, []byte(text))
		w.WriteByte('"')
	}
}

// page ends the tag that is open, and writes what the page holds.
func (w *xmlWriter) page(page *Layout, indent string) {
	w.attribute("title", page.Title)
	w.attribute("board", page.Board)
	if page.Background.A != 0 {
		w.attribute("background", hexColour(page.Background))
	}
	if page.Outputs {
		w.attribute("outputs", "on")
	} else if page.Keys {
		w.attribute("outputs", "keys")
	}
	w.WriteString(">\n")
	shared, isShared := page.SharedCode()
	if isShared {
		fmt.Fprintf(w, "%s<code>%s</code>\n", indent, shared)
	}
	for _, t := range page.Targets {
		w.WriteString(indent + "<target")
		w.target(&t, page.Paradigm)
		if !isShared {
			w.attribute("code", t.Code)
		}
		w.WriteString("/>\n")
	}
	for _, f := range page.Fillers {
		w.WriteString(indent + "<filler")
		w.attribute("x", f.Centre.X)
		w.attribute("y", f.Centre.Y)
		w.attribute("like", page.Targets[f.Like].ID)
		w.WriteString("/>\n")
	}
}

func (w *xmlWriter) target(t *Target, paradigm string) {
	w.attribute("id", t.ID)
	w.attribute("x", t.Centre.X)
	w.attribute("y", t.Centre.Y)
	w.attribute("width", fmt.Sprintf("%g%s", t.Width.Value, t.Width.Unit))
	w.attribute("height", fmt.Sprintf("%g%s", t.Height.Value, t.Height.Unit))
	switch paradigm {
	case SSVEP:
		w.attribute("frequency", t.Frequency)
		if t.PhaseDegrees != 0 { // so that a Fovea that knows no phase reads the layouts that have none
			w.attribute("phase", t.PhaseDegrees)
		}
	case P300:
		w.attribute("row", t.Row)
		w.attribute("column", t.Column)
	default:
		w.attribute("shift", t.Shift)
	}
	w.attribute("key", t.Key)
	w.attribute("phrase", t.Phrase)
	w.attribute("label", t.Label)
	w.attribute("icon", t.Icon)
	w.attribute("picture", w.pictures[t.Picture])
	w.attribute("place", t.Place)
	w.attribute("light", hexColour(t.Light))
	w.attribute("dark", hexColour(t.Dark))
	w.attribute("opacity", t.Opacity)
	w.attribute("action", t.Action)
	w.attribute("opens", t.Opens)
	w.attribute("does", t.Does)
	w.attribute("press", t.Input.Press)
	w.attribute("hold", t.Input.Hold)
	w.attribute("switch", t.Input.Switch)
	w.attribute("type", t.Input.Type)
	w.attribute("cell", t.Input.Cell)
	w.attribute("pointer", t.Input.Pointer)
	w.attribute("texture", t.Texture)
	if t.Outline.A != 0 {
		w.attribute("outline", hexColour(t.Outline))
	}
}

// SharedCode returns the code of a layout whose targets differ only by their shifts.
func (l *Layout) SharedCode() (code Code, isShared bool) {
	for _, t := range l.Targets {
		if len(t.Code) == 0 || code != nil && !slices.Equal(t.Code, code) {
			return nil, false
		}
		code = t.Code
	}
	return code, code != nil
}

func hexColour(c color.RGBA) string {
	return fmt.Sprintf("#%02x%02x%02x", c.R, c.G, c.B)
}
