package record

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"fovea/acquisition"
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
	from foreign.Channel, number int, taken map[string]bool,
) (channel acquisition.Channel, scale float64, ok bool) {
	given := cmp.Or(strings.TrimSpace(from.Name), fmt.Sprintf("Ch%d", number))
	unit := strings.TrimSpace(from.Unit)
	switch {
	case holdsCodes(from):
		return channel, 0, false
	case isPhotodiode(given) || isPhotodiode(from.Type):
		unit = cmp.Or(unit, acquisition.Counts) // taken for microvolts, it would pass for the brain
	case aligns(unit):
	case isBookkeeping(given) || isBookkeeping(from.Type):
		r.warnf("channel %.40q is left out: it holds counts or times", given)
		return channel, 0, false
	}
	name := given
	for n := 2; taken[name]; n++ {
		name = fmt.Sprintf("%s-%d", given, n)
	}
	taken[name] = true
	if name != given {
		r.warnf("two channels are called %.40q: number %d is renamed %.50q", given, number, name)
	}
	unit, scale = toMicrovolts(unit)
	return acquisition.Channel{Name: name, Unit: unit}, scale, true
}

func squeeze(name string) string {
	return unspaced(strings.ReplaceAll(strings.ToLower(name), "_", ""))
}

func isPhotodiode(nameOrType string) bool {
	name := squeeze(nameOrType)
	return name == "pd" || strings.Contains(name, "photo") || strings.Contains(name, "diode") ||
		strings.Contains(name, "lightsensor")
}

// aligns reports whether a channel with this unit aligns the signal with the screen.
func aligns(unit string) bool { return unit == acquisition.Photodiode || unit == acquisition.Trigger }

// holdsCodes reports whether a channel's values are markers.
func holdsCodes(c foreign.Channel) bool {
	if isPhotodiode(c.Name) || isPhotodiode(c.Type) || aligns(strings.TrimSpace(c.Unit)) {
		return false
	}
	return slices.ContainsFunc([]string{
		"marker", "markers", "eventmarker", "trigger", "triggers", "trig", "digdtrig", "stim", "sti014",
		"status",
	}, func(word string) bool { return word == squeeze(c.Name) || word == squeeze(c.Type) })
}

func isBookkeeping(nameOrType string) bool {
	switch squeeze(nameOrType) {
	case "counter", "samplecounter", "index", "sampleindex", "time", "timestamp":
		return true
	}
	return false
}

// toMicrovolts returns the unit that a channel gets, and what to multiply its values by. One with no
// unit is taken to be in microvolts.
func toMicrovolts(unit string) (string, float64) {
	switch strings.TrimSuffix(strings.ToLower(unit), "s") {
	case "µv", "μv", "uv", "muv", "microvolt", "âµv": // the last is UTF-8 once taken for Latin-1
		return acquisition.Microvolts, 1
	case "nv", "nanovolt":
		return acquisition.Microvolts, 1e-3
	case "mv", "millivolt":
		return acquisition.Microvolts, 1e3
	case "v", "volt":
		return acquisition.Microvolts, 1e6
	}
	return cmp.Or(unit, acquisition.Microvolts), 1
}
