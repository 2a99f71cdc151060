package export

import (
	"fmt"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
)

// channelTypes returns each channel's type in BIDS.
func (j *job) channelTypes() []string {
	channels := j.recording.Info.Channels
	types := make([]string, len(channels))
	for c, channel := range channels {
		kind := montage.KindOf(channel)
		if kind.IsBrain() || kind == montage.Photodiode {
			kind = montage.Misc
		}
		types[c] = string(kind)
	}
	for _, c := range montage.BrainChannels(channels) {
		types[c] = strings.ToUpper(string(j.Electrodes))
		if kind := montage.KindOf(channels[c]); kind.IsImplant() && j.Electrodes != EEG {
			types[c] = string(kind) // grids and depth electrodes may be recorded together
		}
	}
	return types
}

func (j *job) channelsTable() string {
	table, types := row("name", "type", "units", "low_cutoff", "high_cutoff", "description", "status"),
		j.channelTypes()
	for c, channel := range j.recording.Info.Channels {
		unit, description, status := textCell(oneLine(channel.Unit)), unknown, "good"
		switch channel.Unit {
		case acquisition.Photodiode, acquisition.Trigger, acquisition.Counts:
			unit, description = "arbitrary", channel.Unit
		}
		if channel.Bad {
			status = "bad"
		}
		table += row(j.channelName(channel), types[c], unit, unknown, unknown, description, status)
	}
	return table
}

// noteChannels tells of what only BIDS has a place for.
func (j *job) noteChannels() {
	var lost []string
	for _, channel := range j.recording.Info.Channels {
		kind, byName := montage.KindOf(channel), montage.KindOf(acquisition.Channel{Name: channel.Name})
		if channel.Bad {
			lost = append(lost, channel.Name+" is bad")
		} else if channel.Unit == acquisition.Microvolts && !kind.IsBrain() && byName.IsBrain() {
			lost = append(lost, fmt.Sprintf("%s is %s", channel.Name, kind))
		}
	}
	if len(lost) > 0 && j.Format != BIDS {
		j.notef("Other programs will not see that %.300s. Use --to bids to tell them.",
			strings.Join(lost, ", "))
	}
}
