package paradigm

import "image/color"

// keysStyle gives each target the colours of its kind.
const keysStyle = "keys"

// look is what a layout may set for all its pages, a page for its targets, and a target for itself.
type look struct {
	contrast, opacity float64
	style             string
	texture           Texture
}

func parseLook(e *element, usual look) look {
	own := look{
		contrast: e.number("contrast", usual.contrast, 0.01, 1),
		opacity:  e.number("opacity", usual.opacity, 0.01, 1),
		style:    choice(e, "style", usual.style, "plain", keysStyle),
		texture:  choice(e, "texture", usual.texture, "plain", Ricker, Gabor),
	}
	if own.texture == "plain" {
		own.texture = ""
	}
	return own
}

// UrgentOutline is that of a key that calls for help.
func UrgentOutline() color.RGBA { return rgb(0xff9d2e) }

// KeyColours returns those that the style of keys gives a target of this kind, on a page that writes.
func (t *Target) KeyColours() (dark, light, outline color.RGBA) {
	return look{style: keysStyle}.colours(t, true)
}

// colours returns a target's own, unless it gives others. In the style of keys, white text can be
// read on the light one.
func (l look) colours(t *Target, isOnKeyboard bool) (dark, light, outline color.RGBA) {
	switch isPhrase := t.Phrase != "" && !isOnKeyboard; {
	case l.style != keysStyle:
		return rgb(0), rgb(0xffffff), color.RGBA{}
	case t.Does == Call && (isPhrase || t.Phrase == ""):
		return rgb(0x2b1a08), rgb(0xc98636), UrgentOutline()
	case isPhrase, t.Key == Suggestion, t.Key == Word, t.Key == Earlier, t.Input.Pointer != "" &&
		t.Input.Pointer != Back:
		return rgb(0x0f211d), rgb(0x5aa38d), rgb(0x3f9c82)
	case t.Opens != "" && t.IsControl(), t.Key == Page, t.Key == PauseKey, t.Input.Pointer == Back:
		return rgb(0x101d30), rgb(0x6f97cc), rgb(0x4f8ad9)
	case t.Key != "" && t.Key != Space && t.Key != Letter, t.IsControl(), isOnKeyboard &&
		t.Input.Press != "":
		return rgb(0x1d1a2a), rgb(0x998ec4), rgb(0x8676c4)
	}
	return rgb(0x161b22), rgb(0x8d95a1), rgb(0x5b6675)
}

func rgb(hex uint32) color.RGBA {
	return color.RGBA{uint8(hex >> 16), uint8(hex >> 8), uint8(hex), 255}
}
