package session

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"fovea/internal/amplifier"
	"fovea/internal/analysis"
	"fovea/internal/awake"
	"fovea/internal/call"
	"fovea/internal/datadir"
	"fovea/internal/display"
	"fovea/internal/input"
	"fovea/internal/language"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/pipeline"
	"fovea/internal/record"
	"fovea/internal/safety"
	"fovea/internal/setup"
	"fovea/internal/sim/arena"
	"fovea/internal/sim/participant"
	"fovea/internal/version"
	"fovea/internal/video"
	"fovea/paradigm"
	"fovea/render"
)

// Config is what a session is made of.
type Config struct {
	Clock  monotonic.Clock
	Layout *paradigm.Layout
	// Catalogue is the window's own words. With none, they follow the layout's language.
	Catalogue *language.Catalogue
	// Voice and WordLists are as in [setup.Setup].
	Voice     string
	WordLists []string
	Source    Source // the zero value for a session that only shows the stimulus
	// These are as in [display.Config].
	Window                 display.Window
	Host                   display.Host
	AcceptFlicker, IsCheck bool
	BrightnessCdM2         float64
	// At most one of Video and Arena is set. It lies behind the targets.
	Video *video.Source
	Arena *arena.Arena
	// Panel, unless nil, opens the window if there is to be one, and shows more around the scene.
	Panel Panel
	// Outputs are told the free runs' commands, and Triggers each sequence onset.
	Outputs  []output.Output
	Triggers []output.Trigger
	// These are as in [decode.Rule], until the controls change them.
	FalseCommandsAnHour float64
	Adapt               bool

	Latch                *safety.Latch // with none, the session has its own
	Bell                 *call.Bell    // likewise
	Limits               setup.Limits
	Version, Participant string
	DataDir              datadir.Dir
	Observer             pipeline.Observer
	OnRecording          func(isOpen bool) // unless nil, told when each run begins and ends

	// Awake is nil unless [Open] has asked the system to stay awake.
	Awake *awake.Inhibitor

	window                  *render.Window
	isDesktop, needsStopKey bool
	keys                    *keys
	closers                 []io.Closer
}

// Source names the signal. At most one of Open, Virtual and Replay is set.
type Source struct {
	Open    amplifier.Opener // called at the start, and again whenever the amplifier is lost
	Virtual *participant.Profile
	Replay  *record.Recording
	Labels  amplifier.Labels
}

// Configure reads a set-up and the files that it names, for a session in real time. It opens no device.
func Configure(s *setup.Setup, observer pipeline.Observer) (c Config, err error) {
	if err := s.Check(); err != nil {
		return c, err
	}
	c = Config{
		Clock: monotonic.RealTime(), Version: version.Commit(), Observer: observer,
		Participant: strings.TrimSpace(s.Participant), AcceptFlicker: s.AcceptFlicker,
		BrightnessCdM2: s.BrightnessCdM2, Limits: s.Limits, Voice: s.Voice, WordLists: s.WordLists,
	}
	c.Source.Labels = amplifier.Labels{
		Names: s.Channels, Photodiode: s.Photodiode, Trigger: s.TriggerChannel, Renames: s.Renames,
	}
	if s.IsReplay() {
		err = c.setReplay(s)
	} else if err = c.setSource(s); err == nil {
		c.Layout, err = s.ShownLayout()
	}
	if err != nil {
		return c, err
	}
	if c.Catalogue, err = s.CatalogueFor(c.Layout); err != nil {
		return c, err
	}
	return c, c.setVideo(s)
}

func (c *Config) setSource(s *setup.Setup) (err error) {
	if s.Source == "" {
		return nil
	}
	if s.IsVirtual() {
		c.Participant = cmp.Or(c.Participant, "sim")
		c.Source.Virtual, err = loadProfile(strings.TrimPrefix(s.Source[len("sim"):], ":"))
		return err
	}
	spec, err := amplifier.Parse(s.Source)
	if err != nil {
		return setup.Mistakef("%w", err)
	}
	c.Source.Open = spec.Opener(s.Network(), c.Clock.Now)
	return nil
}

func loadProfile(options string) (*participant.Profile, error) {
	profile, err := participant.ParseProfile(options)
	if err != nil {
		return nil, setup.Mistakef("%w", err)
	}
	if profile.BackgroundPath == "" {
		return &profile, nil
	}
	r, err := record.Open(profile.BackgroundPath)
	if err != nil {
		return nil, err
	}
	if profile.Background, err = participant.LoadBackground(r.Info, r.Blocks()); err != nil {
		return nil, fmt.Errorf("%s: %w", profile.BackgroundPath, err)
	}
	return &profile, nil
}

func (c *Config) setReplay(s *setup.Setup) error {
	path := strings.TrimPrefix(s.Source, "replay:")
	if path == "" || len(s.Triggers) > 0 {
		return setup.Mistakef("a replay needs its file, as in replay:run.xdf, and sends no trigger")
	}
	layout, err := s.ParseLayout()
	if err != nil {
		return err
	}
	file := record.Options{Stream: s.Stream, CodePage: s.CodePage, Needed: c.Source.Labels.Mentioned()}
	r, err := analysis.Opener{Markers: s.Markers, File: file}.Open(path, layout)
	if err != nil {
		return err
	}
	for _, warning := range r.Warnings {
		c.Observer.Notice(path + ": " + warning)
	}
	c.Source.Replay, c.Participant, c.Layout = r, cmp.Or(c.Participant,
		"replay"), input.Illustrating(r.Layout, s.BrightnessCdM2)
	return nil
}

func (c *Config) setVideo(s *setup.Setup) (err error) {
	drives := c.Layout.AnyPage((*paradigm.Layout).Drives)
	switch {
	case s.IsDesktop():
		c.isDesktop = true
	case s.Video == "arena", s.Video == "" && drives && s.Host == "":
		c.Arena = arena.New(arena.PaperSpeedCmPerS)
	case s.Video == "arena:camera":
		c.Arena = arena.New(arena.PaperSpeedCmPerS)
		c.Arena.UseCamera()
	case s.Video != "" && s.Video != "none":
		c.Video, err = video.Open(s.Video)
	}
	return err
}
