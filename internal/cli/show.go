package cli

import (
	"context"
	"time"

	"fovea/internal/rig"
	"fovea/internal/session"
)

type showCommand struct {
	Layout  string  `default:"drive" placeholder:"L" help:"A layout's file or built-in name."`
	Video   string  `default:"none" placeholder:"V" help:"${video}"`
	Seconds seconds `placeholder:"N" help:"End after so much flicker. Default: at Escape."`
	Host    string  `group:"Window" placeholder:"HOST:PORT" help:"${host}"`
	triggerFlag
	networkFlags
	windowFlags
	patchFlag
}

func (*showCommand) Help() string {
	return "Example:\n\n\tfovea show --layout drive --video arena --seconds 10"
}

func (c *showCommand) Run(ctx context.Context, out *console) error {
	setup := rig.Setup{Video: c.Video, Host: c.Host, Triggers: c.Trigger}
	c.setNetwork(&setup)
	c.setWindow(&setup)
	if err := c.setLayout(&setup, c.Layout); err != nil {
		return err
	}
	return withSession(ctx, &setup, &observer{console: out}, nil, func(s *session.Session) error {
		return s.Show(time.Duration(c.Seconds))
	})
}
