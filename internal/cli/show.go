package cli

import (
	"context"
	"time"

	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
)

type showCommand struct {
	Layout  string  `default:"drive" placeholder:"L" help:"A layout's file or built-in name."`
	Video   string  `default:"none" placeholder:"V" help:"${video}"`
	Seconds seconds `placeholder:"N" help:"End after so much flicker. Default: at Escape or STOP."`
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
	chosen := setup.Setup{Video: c.Video, Host: c.Host, Triggers: c.Trigger}
	c.setNetwork(&chosen)
	if err := c.setWindow(&chosen); err != nil {
		return err
	}
	if err := c.setLayout(ctx, &chosen, c.Layout, out); err != nil {
		return err
	}
	return withSession(ctx, &chosen, &observer{console: out}, nil, func(s *session.Session) error {
		return task.Show(s, time.Duration(c.Seconds))
	})
}
