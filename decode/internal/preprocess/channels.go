package preprocess

import (
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition"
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

// FindChannels returns where each name is in a signal. A name given twice finds the second of it.
func FindChannels(names []string, info acquisition.Info) ([]int, error) {
	present, columns := info.Names(), make([]int, len(names))
	var missing []string
	for i, name := range names {
		columns[i] = slices.Index(present, name)
		if columns[i] < 0 {
			missing = append(missing, name)
		} else if slices.Contains(present[columns[i]+1:], name) {
			present[columns[i]] = "\x00"
		}
	}
	if len(missing) > 0 {
		return nil, fmt.Errorf("the signal lacks %s; it has %s", listed(missing), listed(info.Names()))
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

// UnwantedChannels marks those asked for, and any such as a trigger or a photodiode, which would
// decode the screen and not the person.
func UnwantedChannels(info acquisition.Info, leaveOut []string) ([]Fault, error) {
	columns, err := FindChannels(leaveOut, info)
	if err != nil {
		return nil, fmt.Errorf("cannot leave out channels: %w", err)
	}
	faults, voltages := make([]Fault, len(info.Channels)), quality.Voltages(info)
	for c := range faults {
		if len(voltages) > 0 && !slices.Contains(voltages, c) {
			faults[c] = NotAVoltage
		}
	}
	for _, c := range columns {
		faults[c] = Excluded
	}
	return faults, nil
}
