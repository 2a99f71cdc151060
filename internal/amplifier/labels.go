package amplifier

import (
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition"
)

// Labels is what the operator knows of the channels that the amplifier does not.
type Labels struct {
	// Names replace those of the first channels. An empty one keeps the amplifier's.
	Names []string
	// Photodiode and Trigger name the channels that are wired to one, after renaming.
	Photodiode, Trigger string
}

// Apply returns a labelled copy of a description.
func (l Labels) Apply(info acquisition.Info) (acquisition.Info, error) {
	if len(l.Names) > len(info.Channels) {
		return info, fmt.Errorf("%d channel names are given, and the signal has only %d channels",
			len(l.Names), len(info.Channels))
	}
	info.Channels = slices.Clone(info.Channels)
	for c, name := range l.Names {
		name = strings.TrimSpace(name)
		if name != "" {
			info.Channels[c].Name = name
		}
	}
	names := info.Names()
	for c, name := range names[:len(l.Names)] {
		if slices.Contains(names[c+1:], name) {
			return info, fmt.Errorf("two channels would be called %q: give each its own name", name)
		}
	}
	for _, role := range [][2]string{
		{acquisition.Trigger, l.Trigger}, {acquisition.Photodiode, l.Photodiode},
	} {
		unit, name := role[0], role[1]
		if c := slices.Index(names, name); c >= 0 {
			info.Channels[c].Unit = unit
		} else if name != "" {
			return info, fmt.Errorf("there is no channel %q for the %s: the signal has %.300s",
				name, unit, strings.Join(names, ", "))
		}
	}
	return info, nil
}
