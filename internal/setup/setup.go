package setup

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"fovea/acquisition/lsl"
	"fovea/internal/record"
	"fovea/paradigm"
	"fovea/render"
)

// Setup is what a session is connected with.
type Setup struct {
	Participant string `json:"participant"`

	// Source is as the flag --source, such as "sim:ecog" or "cyton:/dev/ttyUSB0".
	Source string `json:"source"`
	// Channels renames the first channels. Photodiode and TriggerChannel each name one, or are empty.
	Channels       []string `json:"channels"`
	Photodiode     string   `json:"photodiode"`
	TriggerChannel string   `json:"triggerChannel"`
	// Renames are as the flag --rename, such as "Ch1=Oz".
	Renames     []string `json:"renames,omitempty"`
	LSLPeers    []string `json:"lslPeers"`
	LSLDiscover bool     `json:"lslDiscover"`
	// Markers finds the flicker in a replay of someone else's recording.
	Markers record.MarkerMap `json:"markers,omitzero"`
	// Stream and CodePage are a replay's, as in [record.Options].
	Stream   string `json:"stream,omitempty"`
	CodePage string `json:"codePage,omitempty"`

	Headless bool `json:"headless"` // no window
	// Host is the address of a program whose overlay takes the window's place, or empty.
	Host          string  `json:"host"`
	Monitor       int     `json:"monitor"` // from 1; 0 is the primary one
	Fullscreen    bool    `json:"fullscreen"`
	DistanceCm    float64 `json:"distanceCm"`
	ScreenWidthCm float64 `json:"screenWidthCm"` // 0 asks the monitor
	// BrightnessCdM2 is the luminance of the monitor's white, or 0 for the flash rating's default.
	BrightnessCdM2 float64 `json:"brightnessCdM2"`
	// Video is as the flag --video. Empty means the arena if the layout has actions, and else none.
	Video string `json:"video"`

	// Layout is the layout's XML, and LayoutName what it was called when it was chosen or saved.
	Layout     string `json:"layout"`
	LayoutName string `json:"layoutName"`
	// Faint shows it in greys that stay under the flash thresholds. Texture, unless empty, is every
	// target's.
	Faint   bool             `json:"faint,omitempty"`
	Texture paradigm.Texture `json:"texture,omitempty"`
	Limits  Limits           `json:"limits,omitzero"`
	// Language is the participant's, as a BCP 47 tag, or empty for the layout's own. Speller is "full",
	// "few", or empty for the layout's own. Together they choose the keyboard.
	Language string `json:"language,omitempty"`
	Speller  string `json:"speller,omitempty"`
	// MostTargets is the limit for a page of a communication board, or 0 for what suits the speller.
	MostTargets int `json:"mostTargets,omitempty"`
	// Catalogue is the text of the user's own for that language, or empty for the built-in one.
	Catalogue string `json:"catalogue,omitempty"`
	// Voice is the id of an installed one, or empty for the language's best.
	Voice string `json:"voice,omitempty"`
	// WordLists are the paths of texts that the speller learns from.
	WordLists []string `json:"wordLists,omitempty"`
	// Phrases, unless nil, take the place of the layout's care phrases.
	Phrases []Phrase `json:"phrases,omitzero"`
	// AcceptFlicker is the operator's confirmation. It is never remembered.
	AcceptFlicker bool `json:"acceptFlicker"`

	// Outputs and Triggers are as the flags --output and --trigger.
	Outputs  []string `json:"outputs"`
	Triggers []string `json:"triggers"`
}

// Mistake is an error in how something was asked for, as opposed to one in carrying it out.
type Mistake struct{ error }

// Mistakef makes a [Mistake].
func Mistakef(format string, values ...any) error {
	return Mistake{fmt.Errorf(format, values...)}
}

func (m Mistake) Unwrap() error { return m.error }

// DefaultDistanceCm is the viewing distance unless another is given.
const DefaultDistanceCm = 60

// Check returns a [Mistake] if a number or the participant's code is out of range.
func (s *Setup) Check() error {
	const maxCodeRunes = 100
	switch {
	case utf8.RuneCountInString(s.Participant) > maxCodeRunes:
		return Mistakef("the participant's code is longer than the limit of %d characters: shorten it",
			maxCodeRunes)
	case s.Host != "" && s.IsDesktop():
		return Mistakef(
			"a host draws the targets in its own window: drop --host to lay them over the desktop",
		)
	case s.Host != "" && (s.Headless || s.IsReplay() || s.Video != "" && s.Video != "none"):
		return Mistakef("a host brings its own picture, so it goes with no video, replay or --headless")
	case s.IsDesktop() && s.Headless:
		return Mistakef("the targets need a window to lie over the desktop: drop --headless, or choose " +
			"another video")
	case s.Monitor < 0:
		return Mistakef("monitors count from 1")
	case !s.Headless && !(s.DistanceCm >= 10 && s.DistanceCm <= 2000):
		return Mistakef("the viewing distance is %g: give centimetres, from 10 to 2000", s.DistanceCm)
	case s.ScreenWidthCm != 0 && !(s.ScreenWidthCm >= 5 && s.ScreenWidthCm <= 2000):
		return Mistakef("the screen's width is %g: give centimetres, from 5 to 2000", s.ScreenWidthCm)
	case s.BrightnessCdM2 != 0 && !(s.BrightnessCdM2 >= 120 && s.BrightnessCdM2 <= 5000):
		return Mistakef("the monitor's brightness is %g: give cd/m², not per cent, from 120 to 5000; "+
			"for a dimmer monitor give 120", s.BrightnessCdM2)
	case !slices.Contains([]paradigm.Texture{"", paradigm.Ricker, paradigm.Gabor}, s.Texture):
		return Mistakef("there is no texture %.40q: choose %s or %s", s.Texture, paradigm.Ricker,
			paradigm.Gabor)
	}
	return cmp.Or(s.checkMostTargets(), s.checkWords(), s.Limits.check())
}

// DesktopVideo is the video that lays the targets over the other programs.
const DesktopVideo = "desktop"

// IsDesktop reports whether that is the video.
func (s *Setup) IsDesktop() bool { return s.Video == DesktopVideo }

// SendsKeys reports whether an output works other programs by keys and clicks.
func (s *Setup) SendsKeys() bool {
	return slices.ContainsFunc(s.Outputs, func(spec string) bool {
		kind, _, _ := strings.Cut(spec, ":")
		return kind == "keys"
	})
}

// IsReplay reports whether the source is a recording.
func (s *Setup) IsReplay() bool { return strings.HasPrefix(s.Source, "replay:") }

// Streams returns the signals that a replay's file offers, the likeliest first.
func (s *Setup) Streams() []string {
	if path, ok := strings.CutPrefix(s.Source, "replay:"); ok {
		return record.Streams(path)
	}
	return nil
}

// IsVirtual reports whether the source is the virtual participant.
func (s *Setup) IsVirtual() bool { return s.Source == "sim" || strings.HasPrefix(s.Source, "sim:") }

// WindowOptions returns how the participant's window is opened.
func (s *Setup) WindowOptions() render.Options {
	return render.Options{
		Title: "Fovea", Fullscreen: s.Fullscreen, Desktop: s.IsDesktop(), Monitor: s.Monitor,
		DistanceCm: s.DistanceCm, ScreenWidthCm: s.ScreenWidthCm, DeferText: true,
	}
}

// Network returns how far LSL reaches.
func (s *Setup) Network() lsl.Network {
	return lsl.Network{Peers: s.LSLPeers, Discover: s.LSLDiscover}
}
