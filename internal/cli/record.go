package cli

import (
	"context"
	"time"

	"fovea/internal/amplifier"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
)

type recordCommand struct {
	Source      string  `required:"" placeholder:"S" help:"${source}"`
	Out         string  `required:"" placeholder:"F.xdf" help:"The recording, which must not exist yet."`
	Seconds     seconds `placeholder:"N" help:"How long to record. Default: until Ctrl+C."`
	Participant string  `placeholder:"ID" help:"The participant's code, never a name."`
	sourceFlags
}

func (*recordCommand) Help() string {
	return "Example:\n\n\tfovea record --source cyton:/dev/ttyUSB0 --out rest.xdf --seconds 60"
}

func (c *recordCommand) Run(ctx context.Context, out *console) error {
	chosen := setup.Setup{Participant: c.Participant, Headless: true, Video: "none"}
	c.setSource(&chosen, c.Source)
	if chosen.IsReplay() || c.Source == "" {
		return setup.Mistakef("record needs a live source: %s", amplifier.Usage())
	}
	return withSession(ctx, &chosen, &observer{console: out}, nil, func(s *session.Session) error {
		info := s.Info
		out.say("Recording %d channels at %g Hz from %s.", len(info.Channels), info.RateHz, info.Device)
		return task.RecordSignal(s, c.Out, time.Duration(c.Seconds))
	})
}
