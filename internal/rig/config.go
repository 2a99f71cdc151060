package rig

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fovea/internal/amplifier"
	"fovea/internal/arena"
	"fovea/internal/offline"
	"fovea/internal/participant"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/video"
	"fovea/paradigm"
)

// Sources lists the kinds of live source.
const Sources = "gusbamp, cyton:PORT, unicorn:PORT, lsl:NAME or sim"

// IsReplay reports whether the source is a recording.
func (s *Setup) IsReplay() bool { return strings.HasPrefix(s.Source, "replay:") }

// IsVirtual reports whether the source is the virtual participant.
func (s *Setup) IsVirtual() bool { return s.Source == "sim" || strings.HasPrefix(s.Source, "sim:") }

// Config reads the set-up and the files that it names, for a session in real time. It opens no device.
func (s *Setup) Config(version string, observer session.Observer) (c session.Config, err error) {
	if err := s.Check(); err != nil {
		return c, err
	}
	c = session.Config{
		Clock: session.RealTime(), Version: version, Observer: observer,
		Participant: strings.TrimSpace(s.Participant), AcceptFlicker: s.AcceptFlicker,
	}
	c.Input.Labels = amplifier.Labels{
		Names:      s.Channels,
		Photodiode: s.Photodiode,
		Trigger:    s.TriggerChannel,
	}
	if s.IsReplay() {
		err = s.setReplay(&c)
	} else if err = s.setSource(&c); err == nil {
		c.Layout, err = s.ShownLayout()
	}
	if err != nil {
		return c, err
	}
	return c, s.setVideo(&c)
}

func (s *Setup) setSource(c *session.Config) (err error) {
	if s.Source == "" {
		return nil
	}
	if s.IsVirtual() {
		c.Participant = cmp.Or(c.Participant, "sim")
		c.Input.Virtual, err = loadProfile(strings.TrimPrefix(s.Source[len("sim"):], ":"))
		return err
	}
	spec, err := amplifier.Parse(s.Source)
	if errors.Is(err, amplifier.ErrUnknownKind) {
		return Mistakef("there is no source %.60q: choose %s, or for a run replay:FILE", s.Source, Sources)
	} else if err != nil {
		return Mistake{err}
	}
	c.Input.Open = spec.Opener(s.Network(), c.Clock.Now)
	return nil
}

func loadProfile(options string) (*participant.Profile, error) {
	profile, err := participant.ParseProfile(options)
	if err != nil {
		return nil, Mistake{err}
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

func (s *Setup) setReplay(c *session.Config) error {
	path := strings.TrimPrefix(s.Source, "replay:")
	if path == "" || len(s.Triggers) > 0 {
		return Mistakef("a replay needs its file, as in replay:run.xdf, and sends no trigger")
	}
	layout, err := s.parseLayout()
	if err != nil {
		return err
	}
	if c.Input.Replay, err = (offline.Opener{Markers: s.Markers}).Open(path, layout); err != nil {
		return err
	}
	for _, warning := range c.Input.Replay.Warnings {
		c.Observer.Notice(path + ": " + warning)
	}
	c.Participant, c.Layout = cmp.Or(c.Participant, "replay"), illustrating(c.Input.Replay.Layout)
	return nil
}

func (s *Setup) setVideo(c *session.Config) (err error) {
	drives := slices.ContainsFunc(c.Layout.Targets,
		func(t paradigm.Target) bool { return t.Action != "" })
	switch {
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
