package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"fovea/internal/pipeline"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/paradigm"
	"fovea/render"
)

type windowFlags struct {
	Fullscreen    bool    `group:"Window" help:"Fill the monitor."`
	Monitor       int     `group:"Window" placeholder:"N" help:"The monitor, from 1. Default: the primary."`
	Distance      float64 `group:"Window" placeholder:"CM" help:"From the eyes to the screen (default 60)."`
	ScreenWidth   float64 `group:"Window" placeholder:"CM" help:"Its width, if the monitor misreports it."`
	Brightness    float64 `group:"Window" placeholder:"CD/M2" help:"Its white, for the flash rating (default 350)."`
	Faint         bool    `group:"Window" help:"Show every target in greys that stay under the flash thresholds."`
	Language      string  `group:"Window" placeholder:"TAG" help:"Such as de, or a catalogue's file."`
	Speller       string  `group:"Window" placeholder:"full|few" help:"The speller of the layout home."`
	MostTargets   int     `group:"Window" placeholder:"N" help:"On a page of a board (default 40; 8 with --speller few)."`
	Texture       string  `group:"Window" placeholder:"ricker|gabor" help:"Show patches in place of plain flashes."`
	AcceptFlicker bool    `group:"Window" help:"Allow flicker for a person, or above the flash thresholds."`
}

func (f *windowFlags) setWindow(s *setup.Setup) error {
	override(&s.Fullscreen, f.Fullscreen)
	override(&s.Faint, f.Faint)
	override(&s.Speller, f.Speller)
	override(&s.Texture, paradigm.Texture(f.Texture))
	override(&s.MostTargets, f.MostTargets)
	override(&s.Monitor, f.Monitor)
	override(&s.ScreenWidthCm, f.ScreenWidth)
	override(&s.BrightnessCdM2, f.Brightness)
	s.DistanceCm, s.AcceptFlicker = cmp.Or(f.Distance, s.DistanceCm, setup.DefaultDistanceCm),
		f.AcceptFlicker
	return s.UseLanguage(cmp.Or(f.Language, s.Language))
}

type patchFlag struct {
	Patch *string `group:"Window" enum:"${corners}" placeholder:"CORNER" help:"The photodiode's: ${enum}."`
}

// setLayout puts a named layout into the set-up, with the patch that is asked for.
func (f *patchFlag) setLayout(ctx context.Context, s *setup.Setup, name string, out *console) error {
	layout, err := s.OpenLayout(ctx, name, out.notice)
	if layout == nil && err == nil && f.Patch != nil {
		name = cmp.Or(s.LayoutName, setup.DefaultLayout)
		layout, err = s.ChosenLayout()
	}
	if layout == nil || err != nil {
		return err
	}
	if f.Patch != nil {
		layout.Patch = paradigm.Corner(*f.Patch)
	}
	s.UseLayout(name, layout)
	return nil
}

// withSession opens a set-up. adjust may change its configuration first.
func withSession(ctx context.Context, chosen *setup.Setup, out pipeline.Observer,
	adjust func(*session.Config), use func(*session.Session) error,
) error {
	config, err := session.Configure(chosen, out)
	if err != nil {
		return err
	}
	if adjust != nil {
		adjust(&config)
	}
	s, err := session.Open(ctx, chosen, config)
	if err != nil {
		return err
	}
	return errors.Join(use(s), s.Close())
}

func suggestHeadless(err error) error {
	if errors.Is(err, render.ErrNoDisplay) {
		return fmt.Errorf("%w; --headless runs without a window", err)
	}
	return err
}

func hasDisplay() bool {
	monitors, _ := render.Monitors()
	return len(monitors) > 0
}
