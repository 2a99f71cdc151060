package cli

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"fovea/acquisition/lsl"
	"fovea/internal/amplifier"
	"fovea/internal/participant"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/paradigm"
)

const sourceHelp = "gusbamp, cyton:PORT, unicorn:PORT, lsl:NAME or sim."

type networkFlags struct {
	LSLPeer     []string `group:"Signal" name:"lsl-peer" placeholder:"HOST" help:"Use LSL with this computer."`
	LSLDiscover bool     `group:"Signal" name:"lsl-discover" help:"Use LSL with the whole local network."`
}

func (f *networkFlags) network() lsl.Network {
	return lsl.Network{Peers: f.LSLPeer, Discover: f.LSLDiscover}
}

type alignmentFlags struct {
	Photodiode     string `group:"Signal" placeholder:"CHANNEL" help:"The channel that sees the patch."`
	TriggerChannel string `group:"Signal" placeholder:"CHANNEL" help:"The one that records the trigger."`
}

func (f *alignmentFlags) labels() amplifier.Labels {
	return amplifier.Labels{Photodiode: f.Photodiode, Trigger: f.TriggerChannel}
}

type sourceFlags struct {
	Channels []string `group:"Signal" placeholder:"NAME" help:"Names for the first channels, in order."`
	alignmentFlags
	networkFlags
}

// input returns the amplifier or the virtual participant that a text names.
func (f *sourceFlags) input(source string, clock session.Clock) (in session.Input, err error) {
	in.Labels = f.labels()
	in.Labels.Names = f.Channels
	if in.Virtual, err = parseVirtual(source); err != nil || in.Virtual != nil {
		return in, err
	}
	spec, err := amplifier.Parse(source)
	if errors.Is(err, amplifier.ErrUnknownKind) {
		return in, wrongCallf("there is no source %.60q: choose %s Only run takes replay:FILE",
			source, sourceHelp)
	} else if err != nil {
		return in, wrongCallf("--source: %w", err)
	}
	in.Open = spec.Opener(f.network(), clock.Now)
	return in, nil
}

// parseVirtual reads a source such as "sim:ecog,weak". For any other source it returns nil.
func parseVirtual(source string) (*participant.Profile, error) {
	kind, options, _ := strings.Cut(source, ":")
	if kind != "sim" {
		return nil, nil
	}
	profile, err := participant.ParseProfile(options)
	if err != nil {
		return nil, wrongCallf("--source: %w", err)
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

type patchFlag struct {
	Patch *string `group:"Window" enum:"${corners}" placeholder:"CORNER" help:"The photodiode's: ${enum}."`
}

// placePatch gives the layout the patch that is asked for, or that a photodiode needs.
func (f *patchFlag) placePatch(layout *paradigm.Layout, photodiode string) {
	if f.Patch != nil {
		layout.Patch = paradigm.Corner(*f.Patch)
	} else if photodiode != "" {
		layout.Patch = cmp.Or(layout.Patch, paradigm.BottomRight)
	}
}
