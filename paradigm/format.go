package paradigm

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/color"
	"slices"
)

// XML returns the layout as a file that [ParseLayout] reads back unchanged.
func (l *Layout) XML() []byte {
	var out bytes.Buffer
	attribute := func(name string, value any) {
		if text := fmt.Sprint(value); text != "" {
			fmt.Fprintf(&out, ` %s="`, name)
			xml.Escape(&out, []byte(text))
			out.WriteByte('"')
		}
	}
	out.WriteString("<layout")
	attribute("version", layoutVersion)
	attribute("paradigm", l.Paradigm)
	attribute("bit-rate", l.BitRate)
	attribute("patch", l.Patch)
	attribute("reference", l.Reference)
	attribute("study", l.Study)
	attribute("description", l.Description)
	if l.Paradigm == P300 {
		attribute("flash-frames", l.FlashFrames)
	}
	out.WriteString(">\n")
	shared, isShared := l.SharedCode()
	if isShared {
		fmt.Fprintf(&out, "  <code>%s</code>\n", shared)
	}
	for _, t := range l.Targets {
		out.WriteString("  <target")
		attribute("id", t.ID)
		attribute("x", t.Centre.X)
		attribute("y", t.Centre.Y)
		attribute("width", fmt.Sprintf("%g%s", t.Width.Value, t.Width.Unit))
		attribute("height", fmt.Sprintf("%g%s", t.Height.Value, t.Height.Unit))
		switch l.Paradigm {
		case SSVEP:
			attribute("frequency", t.Frequency)
			if t.PhaseDegrees != 0 { // so that a Fovea that knows no phase reads the layouts that have none
				attribute("phase", t.PhaseDegrees)
			}
		case P300:
			attribute("row", t.Row)
			attribute("column", t.Column)
		default:
			attribute("shift", t.Shift)
		}
		attribute("key", t.Key)
		attribute("phrase", t.Phrase)
		attribute("label", t.Label)
		attribute("icon", t.Icon)
		attribute("light", hexColour(t.Light))
		attribute("dark", hexColour(t.Dark))
		attribute("opacity", t.Opacity)
		attribute("action", t.Action)
		if !isShared {
			attribute("code", t.Code)
		}
		out.WriteString("/>\n")
	}
	for _, f := range l.Fillers {
		out.WriteString("  <filler")
		attribute("x", f.Centre.X)
		attribute("y", f.Centre.Y)
		attribute("like", l.Targets[f.Like].ID)
		out.WriteString("/>\n")
	}
	out.WriteString("</layout>\n")
	return out.Bytes()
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
