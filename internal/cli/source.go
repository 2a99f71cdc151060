package cli

import (
	"fovea/internal/amplifier"
	"fovea/internal/setup"
)

type networkFlags struct {
	LSLPeer     []string `group:"Signal" name:"lsl-peer" placeholder:"HOST" help:"Use LSL with this computer."`
	LSLDiscover bool     `group:"Signal" name:"lsl-discover" help:"Use LSL with the whole local network."`
}

func (f *networkFlags) setNetwork(s *setup.Setup) {
	override(&s.LSLDiscover, f.LSLDiscover)
	overrideList(&s.LSLPeers, f.LSLPeer)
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

func (f *sourceFlags) setSource(s *setup.Setup, source string) {
	override(&s.Source, source)
	override(&s.Photodiode, f.Photodiode)
	override(&s.TriggerChannel, f.TriggerChannel)
	overrideList(&s.Channels, f.Channels)
	f.setNetwork(s)
}

type triggerFlag struct {
	Trigger []string `group:"Signal" sep:"none" placeholder:"T" help:"${trigger}"`
}

// override sets a value from a flag that was given.
func override[T comparable](value *T, flag T) {
	if flag != *new(T) {
		*value = flag
	}
}

func overrideList(values *[]string, flag []string) {
	if len(flag) > 0 {
		*values = flag
	}
}
