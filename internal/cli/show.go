package cli

import (
	"context"
	"time"

	"fovea/internal/session"
)

type showCommand struct {
	Layout  string  `default:"drive" placeholder:"L" help:"A layout's file or built-in name."`
	Video   string  `default:"none" placeholder:"V" help:"${video}"`
	Seconds seconds `placeholder:"N" help:"End after so much flicker. Default: at Escape."`
	triggerFlag
	networkFlags
	windowFlags
	patchFlag
}

func (*showCommand) Help() string {
	return "Example:\n\n\tfovea show --layout drive --video arena --seconds 10"
}

func (c *showCommand) Validate() error { return c.check() }

func (c *showCommand) Run(ctx context.Context, out *console) error {
	layout, err := loadShownLayout(c.Layout)
	if err != nil {
		return err
	}
	c.placePatch(layout, "")
	config := newConfig(layout, out)
	defer closeOutputs(&config)
	if err := openOutputs(&config, nil, c.Trigger, c.network()); err != nil {
		return err
	}
	if err := setVideo(&config, c.Video); err != nil {
		return err
	}
	window, err := c.open(layout)
	if err != nil {
		return err
	}
	defer window.Close()
	config.Window, config.AcceptFlicker = window, c.AcceptFlicker
	return withSession(ctx, config, func(s *session.Session) error {
		return s.Show(time.Duration(c.Seconds))
	})
}
