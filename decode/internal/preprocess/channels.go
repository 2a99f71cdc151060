package preprocess

import (
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/quality"
)

// BadChannel is a channel that is not used, and why.
type BadChannel struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

// Fault is why a channel is not used.
type Fault = quality.Problem

// The faults, beside those that a [quality.Detector] finds.
const (
	Healthy      Fault = ""
	Flat         Fault = "flat or railed"
	Popping      Fault = "pops: press it down, add gel, and keep its lead still"
	NotAVoltage  Fault = "not a voltage"
	MarkedBad    Fault = "marked bad"
	Excluded     Fault = "left out by request"
	Redundant    Fault = "redundant under the average reference"
	NewReference Fault = "the new reference, as that has changed since calibration"
)

// BadChannels names those with a fault.
func BadChannels(names []string, faults []Fault) (out []BadChannel) {
	for c, f := range faults {
		if f != Healthy {
			out = append(out, BadChannel{names[c], string(f)})
		}
	}
	return out
}

// GoodChannels returns the positions of those with no fault.
func GoodChannels(faults []Fault) (good []int) {
	for c, f := range faults {
		if f == Healthy {
			good = append(good, c)
		}
	}
	return good
}

// FindChannels returns where each name is in a signal, as [montage.Find] does.
func FindChannels(names []string, info acquisition.Info) ([]int, error) {
	columns := montage.Find(info.Names(), names)
	var missing []string
	for i, column := range columns {
		if column < 0 {
			missing = append(missing, names[i])
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("the signal lacks %s; it has %s (--rename OLD=NEW renames a channel)",
			listed(missing), listed(info.Names()))
	}
	return columns, nil
}

func listed(names []string) string {
	const most = 10
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

// UnwantedChannels marks those asked for, those marked bad, and all that are not the brain's. A trigger
// or a photodiode would decode the screen, and an EOG the eyes' movement.
func UnwantedChannels(info acquisition.Info, leaveOut []string) ([]Fault, error) {
	columns, err := FindChannels(leaveOut, info)
	if err != nil {
		return nil, fmt.Errorf("cannot leave out channels: %w", err)
	}
	faults := make([]Fault, len(info.Channels))
	for c, channel := range info.Channels {
		faults[c] = NotAVoltage
		if channel.Unit == acquisition.Microvolts {
			faults[c] = Fault(fmt.Sprintf("%s, not EEG", montage.KindOf(channel)))
		}
	}
	for _, c := range montage.BrainChannels(info.Channels) {
		faults[c] = Healthy
		if info.Channels[c].Bad {
			faults[c] = MarkedBad
		}
	}
	if len(faults) > 0 && !slices.Contains(faults, Healthy) {
		return nil, fmt.Errorf("each channel (%s) is marked bad, or is not EEG by its type or name: "+
			"choose another stream, or correct the names or the table of channels", listed(info.Names()))
	}
	for _, c := range columns {
		faults[c] = Excluded
	}
	return faults, nil
}
