package cli

import (
	"context"
	"hash/fnv"
	"strings"
	"time"

	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
)

type simulateCommand struct {
	Source   string   `default:"sim" placeholder:"S" help:"sim, or sim:OPTIONS with commas: ${simOptions}."`
	Layout   string   `default:"drive" placeholder:"L" help:"A layout's file or built-in name."`
	Out      string   `required:"" placeholder:"F.xdf" help:"The recording, which must not exist yet."`
	Seconds  seconds  `default:"60" placeholder:"N" help:"The free run's length."`
	Protocol []string `required:"" enum:"calibrate,evaluate,free" placeholder:"RUN" help:"Any of: ${enum}."`
	timingFlags
	Photodiode  string `placeholder:"CHANNEL" help:"The channel that sees the patch."`
	MostTargets int    `placeholder:"N" help:"On a page of a board (default 40)."`
}

func (*simulateCommand) Help() string {
	return `All runs go into the one file. The same flags give the same signal.

Example:

	fovea simulate --source sim:ecog,fair --preset paper --protocol calibrate --out calibration.xdf`
}

func (c *simulateCommand) Run(ctx context.Context, out *console) error {
	chosen := setup.Setup{Source: c.Source, Photodiode: c.Photodiode, Headless: true, Video: "none"}
	if !chosen.IsVirtual() || len(c.Protocol) == 0 {
		return setup.Mistakef("simulate needs the source sim, and at least one run in --protocol")
	}
	chosen.MostTargets = c.MostTargets
	if err := new(patchFlag).setLayout(ctx, &chosen, c.Layout, out); err != nil {
		return err
	}
	adjust := func(config *session.Config) {
		// A calibration and an evaluation with the same noise would flatter the decoder.
		protocol := fnv.New32()
		_, _ = protocol.Write([]byte(strings.Join(c.Protocol, ",")))
		config.Source.Virtual.Seed += uint64(protocol.Sum32())
		config.Clock = monotonic.SimulatedTime()
	}
	return withSession(ctx, &chosen, &observer{console: out}, adjust, func(s *session.Session) error {
		request := task.Request{Timing: c.timingOf(s.Layout, ""), Length: time.Duration(c.Seconds)}
		return task.Simulate(s, c.Protocol, request, c.Out)
	})
}
