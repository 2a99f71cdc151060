package cli

import (
	"cmp"
	"fmt"
	"time"

	"fovea/internal/amplifier"
	"fovea/internal/analysis"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/internal/textfile"
	"fovea/paradigm"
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
	Photodiode     string   `group:"Signal" placeholder:"CHANNEL" help:"The channel that sees the patch."`
	TriggerChannel string   `group:"Signal" placeholder:"CHANNEL" help:"The one that records the trigger."`
	Rename         []string `group:"Signal" placeholder:"OLD=NEW" help:"Other names for channels, such as Ch1=Oz."`
}

func (f *alignmentFlags) labels() amplifier.Labels {
	return amplifier.Labels{Photodiode: f.Photodiode, Trigger: f.TriggerChannel, Renames: f.Rename}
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
	overrideList(&s.Renames, f.Rename)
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

type fileFlags struct {
	Stream   string `group:"Signal" placeholder:"NAME" help:"The signal, in an XDF file that has several."`
	CodePage string `group:"Signal" placeholder:"NAME" help:"That of a file's names and markers, such as gbk."`
}

func (f *fileFlags) fileOptions(needed ...string) record.Options {
	return record.Options{Stream: f.Stream, CodePage: f.CodePage, Needed: needed}
}

type markerFlags struct {
	fileFlags
	Marker        []string `group:"Markers" sep:"none" placeholder:"MARKER=TARGET" help:"A marker that starts flicker in someone else's file, and the target watched. fovea inspect lists them."`
	MarkerStop    string   `group:"Markers" placeholder:"MARKER" help:"The marker that ends it."`
	MarkerSeconds seconds  `group:"Markers" placeholder:"S" help:"Or how long it lasts. Default: as long as its marker."`
}

func (f *markerFlags) markers() record.MarkerMap {
	return record.MarkerMap{
		Starts: f.Marker, Stop: f.MarkerStop, Seconds: time.Duration(f.MarkerSeconds).Seconds(),
	}
}

func (f *markerFlags) opener(signalWillDo bool, needed ...string) analysis.Opener {
	return analysis.Opener{
		Markers: f.markers(), File: f.fileOptions(needed...), SignalWillDo: signalWillDo,
	}
}

// AfterApply makes a wrong mapping a mistake in the command line, for every command that has the flags.
func (f *markerFlags) AfterApply() error {
	_, err := textfile.CodePage(f.CodePage)
	if err = cmp.Or(err, f.markers().Check()); err != nil {
		return setup.Mistakef("%w", err)
	}
	return nil
}

// openWith labels a recording's channels, and prints its warnings.
func (f *alignmentFlags) openWith(o analysis.Opener, path string, layout *paradigm.Layout, out *console,
) (*record.Recording, error) {
	o.File.Needed = append(f.labels().Mentioned(), o.File.Needed...)
	r, err := o.Open(path, layout)
	if err != nil {
		return nil, err
	}
	if r.Info, err = f.labels().Apply(r.Info); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, warning := range r.Warnings {
		out.say("%s: %s", path, warning)
	}
	return r, nil
}
