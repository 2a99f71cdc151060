package record

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/record/foreign"
)

// column is a foreign channel that belongs to the signal.
type column struct {
	index int
	scale float64
}

// aside is a foreign channel at another rate than the signal's, which is only described.
type aside struct {
	source  foreign.Aside
	channel acquisition.Channel
	scale   float64
	place   int // among the channels that are kept
}

// adoptChannels gives every channel a name of its own, since models find channels by name.
func (r *Recording) adoptChannels(file *foreign.File) []column {
	var columns []column
	taken, asides, next := map[string]bool{}, file.Asides, 0
	for place := range len(file.Channels) + len(file.Asides) {
		if len(asides) > 0 && asides[0].Place == place {
			if channel, scale, ok := r.adoptChannel(asides[0].Channel, place+1, taken); ok {
				r.asides = append(r.asides, aside{asides[0], channel, scale, len(columns) + len(r.asides)})
				r.warnf("channel %.40q is at %g Hz, not %g: it is listed, but not decoded or replayed",
					channel.Name, asides[0].RateHz, file.RateHz)
			}
			asides = asides[1:]
			continue
		}
		if channel, scale, ok := r.adoptChannel(file.Channels[next], place+1, taken); ok {
			r.Info.Channels, columns = append(r.Info.Channels, channel), append(columns, column{next, scale})
		}
		next++
	}
	return columns
}

func (r *Recording) adoptChannel(
	channel foreign.Channel, number int, taken map[string]bool,
) (_ acquisition.Channel, scale float64, ok bool) {
	given := cmp.Or(strings.TrimSpace(channel.Name), fmt.Sprintf("Ch%d", number))
	channel.Unit = strings.TrimSpace(channel.Unit)
	kind := montage.KindOf(channel)
	isNeeded := slices.ContainsFunc(r.options.Needed, func(name string) bool {
		return montage.Index([]string{given}, name) == 0
	})
	switch {
	case isNeeded:
	case holdsCodes(channel):
		return channel, 0, false
	case kind == montage.Clock:
		r.warnf("channel %.40q is left out: it holds counts or times", given)
		return channel, 0, false
	}
	channel.Name = given
	for n := 2; taken[channel.Name]; n++ {
		channel.Name = fmt.Sprintf("%s-%d", given, n)
	}
	taken[channel.Name] = true
	if channel.Name != given {
		r.warnf("two channels are called %.40q: number %d is renamed %.50q", given, number, channel.Name)
		channel.Type = string(kind) // which the new name may not tell
	}
	scale, isVoltage := montage.MicrovoltsPer(channel.Unit)
	switch isBlank := montage.IsBlank(channel.Unit); {
	case isVoltage, isBlank && kind.IsBiopotential():
		channel.Unit = acquisition.Microvolts
	case isBlank:
		channel.Unit = acquisition.Counts
	}
	return channel, scale, true
}

// holdsCodes reports whether a channel's values are markers, and not the edges that align the signal.
func holdsCodes(c foreign.Channel) bool {
	return montage.KindOf(c) == montage.Trigger && c.Unit != acquisition.Trigger
}
