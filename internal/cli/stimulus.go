package cli

import (
	"context"
	"fmt"

	"fovea/decode"
	"fovea/internal/arena"
	"fovea/internal/session"
	"fovea/internal/video"
	"fovea/paradigm"
	"fovea/render"
)

type windowFlags struct {
	Fullscreen    bool    `group:"Window" help:"Fill the monitor."`
	Monitor       int     `group:"Window" placeholder:"N" help:"The monitor, from 1. Default: the primary."`
	Distance      float64 `group:"Window" default:"60" placeholder:"CM" help:"From the eyes (default 60)."`
	ScreenWidth   float64 `group:"Window" placeholder:"CM" help:"Its width, if the monitor misreports it."`
	AcceptFlicker bool    `group:"Window" help:"Allow flicker above the flash thresholds."`
}

func (f *windowFlags) check() error {
	switch {
	case f.Monitor < 0:
		return wrongCallf("--monitor counts from 1")
	case !(f.Distance >= 10 && f.Distance <= 2000):
		return wrongCallf("--distance is %g: give centimetres, from 10 to 2000", f.Distance)
	case f.ScreenWidth != 0 && !(f.ScreenWidth >= 5 && f.ScreenWidth <= 2000):
		return wrongCallf("--screen-width is %g: give centimetres, from 5 to 2000", f.ScreenWidth)
	}
	return nil
}

func (f *windowFlags) open(layout *paradigm.Layout) (*render.Window, error) {
	return render.Open(layout, render.Options{
		Title: "Fovea", Fullscreen: f.Fullscreen, Monitor: f.Monitor,
		DistanceCm: f.Distance, ScreenWidthCm: f.ScreenWidth,
	})
}

func newConfig(layout *paradigm.Layout, out *console) session.Config {
	return session.Config{
		Clock: session.RealTime(), Layout: layout, Version: commit, Observer: &observer{console: out},
	}
}

// setVideo puts what --video names behind the targets.
func setVideo(config *session.Config, name string) (err error) {
	switch name {
	case "", "none":
	case "arena":
		config.Arena = arena.New(arena.PaperSpeedCmPerS)
	default:
		config.Video, err = video.Open(name)
	}
	return err
}

func withSession(ctx context.Context, config session.Config, use func(*session.Session) error) error {
	s, err := session.Start(ctx, config)
	if err != nil {
		return err
	}
	defer s.Close()
	return use(s)
}

// observer prints what a session tells.
type observer struct {
	*console
	hidesFiles, hidesDecisions bool
}

func (o *observer) Notice(text string)                  { o.say("%s", text) }
func (o *observer) Progress(work string, share float64) { o.progress(work, share) }

func (o *observer) Saved(path string) {
	if !o.hidesFiles {
		o.say("Saved %s", path)
	}
}

func (o *observer) Decided(d decode.Decision) error {
	if o.hidesDecisions {
		return nil
	}
	return printDecision(o.console, d)
}

// loadShownLayout reads a layout that has all it needs to be shown.
func loadShownLayout(name string) (*paradigm.Layout, error) {
	if name == "" {
		name = defaultLayout
	}
	layout, err := loadLayout(name)
	if err != nil {
		return nil, err
	}
	if err := layout.CheckCodes(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return layout, nil
}

const defaultLayout = "drive"
