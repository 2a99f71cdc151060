package amplifier

import (
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
)

// Labels is what the operator knows of the channels that the amplifier does not.
type Labels struct {
	// Names replace those of the first channels. An empty one keeps the amplifier's.
	Names []string
	// Photodiode and Trigger name the channels that are wired to one, after renaming.
	Photodiode, Trigger string
	// Renames are as OLD=NEW, and come after Names.
	Renames []string
}

// Mentioned returns the names of channels that the labels refer to.
func (l Labels) Mentioned() []string {
	old, _, _ := l.renames() // Apply reports the error
	return append(old, l.Photodiode, l.Trigger)
}

func (l Labels) renames() (from, to []string, _ error) {
	for _, pair := range l.Renames {
		at := strings.LastIndex(pair, "=")
		old, name := strings.TrimSpace(pair[:max(at, 0)]), strings.TrimSpace(pair[at+1:])
		if old == "" || name == "" {
			return nil, nil, fmt.Errorf("%.80q renames no channel: write OLD=NEW, as in Ch1=Oz", pair)
		}
		from, to = append(from, old), append(to, name)
	}
	return from, to, nil
}

// rename renames all at once, so that two names can be swapped. It returns the channels' positions.
func (l Labels) rename(info acquisition.Info) ([]int, error) {
	from, to, err := l.renames()
	names := info.Names()
	columns := montage.Find(names, from)
	for i, c := range columns {
		if c < 0 {
			return nil, fmt.Errorf("there is no channel %q to rename: the signal has %.300s",
				from[i], strings.Join(names, ", "))
		}
		info.Channels[c].Name = to[i]
	}
	return columns, err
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
	renamed, err := l.rename(info)
	if err != nil {
		return info, err
	}
	names := info.Names()
	for c, name := range names {
		isNamed := c < len(l.Names) || slices.Contains(renamed, c)
		if isNamed && (slices.Contains(names[:c], name) || slices.Contains(names[c+1:], name)) {
			return info, fmt.Errorf("two channels would be called %q: give each its own name", name)
		}
	}
	for _, role := range [][2]string{
		{acquisition.Trigger, l.Trigger}, {acquisition.Photodiode, l.Photodiode},
	} {
		unit, name := role[0], role[1]
		if c := montage.Index(names, name); c >= 0 && name != "" {
			info.Channels[c].Unit = unit
		} else if name != "" {
			return info, fmt.Errorf("there is no channel %q for the %s: the signal has %.300s",
				name, unit, strings.Join(names, ", "))
		}
	}
	return info, nil
}
