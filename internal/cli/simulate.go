package cli

import (
	"context"
	"hash/fnv"
	"strings"
	"time"

	"fovea/internal/session"
)

type simulateCommand struct {
	Source  string  `default:"sim" placeholder:"S" help:"Who to simulate, as in sim:ecog,weak,seed=2."`
	Layout  string  `default:"drive" placeholder:"L" help:"A layout's file or built-in name."`
	Out     string  `required:"" placeholder:"F.xdf" help:"The recording, which must not exist yet."`
	Seconds seconds `default:"60" placeholder:"N" help:"The free run's length."`
	protocolFlags
	Photodiode string `placeholder:"CHANNEL" help:"The channel that sees the patch."`
}

func (*simulateCommand) Help() string {
	return `All runs go into the one file. The same flags give the same signal.

Example:

	fovea simulate --source sim:ecog,weak --preset paper --protocol calibrate --out calibration.xdf`
}

func (c *simulateCommand) Validate() error { return c.check() }

func (c *simulateCommand) Run(ctx context.Context, out *console) error {
	profile, err := parseVirtual(c.Source)
	if err != nil {
		return err
	}
	if profile == nil {
		return wrongCallf("--source is %.40q, and only sim can be simulated", c.Source)
	}
	// A calibration and an evaluation with the same noise would flatter the decoder.
	protocol := fnv.New32()
	_, _ = protocol.Write([]byte(strings.Join(c.Protocol, ",")))
	profile.Seed += uint64(protocol.Sum32())

	layout, err := loadShownLayout(c.Layout)
	if err != nil {
		return err
	}
	new(patchFlag).placePatch(layout, c.Photodiode)
	config := newConfig(layout, out)
	config.Input.Labels.Photodiode = c.Photodiode
	config.Clock, config.Input.Virtual, config.Participant = session.SimulatedTime(), profile, virtualCode
	return withSession(ctx, config, func(s *session.Session) error {
		return s.Simulate(c.Protocol, c.timing(), time.Duration(c.Seconds), c.Out)
	})
}

// virtualCode is the virtual participant's code.
const virtualCode = "sim"
