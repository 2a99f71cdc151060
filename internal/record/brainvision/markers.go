package brainvision

import (
	"fmt"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"fovea/internal/record/foreign"
)

const maxMarkerBytes = 64 << 20

func readMarkers(path string, period float64, out *foreign.File) error {
	name := filepath.Base(path)
	sections, err := readINI(path, "Marker File", maxMarkerBytes)
	if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	var faults []error
	pauses := 0
	for _, e := range sections[fold("Marker Infos")] {
		fields := e.fields(6)
		kind, text, date := fields[0], fields[1], fields[5]
		position, err := strconv.ParseUint(fields[2], 10, 48)
		if err != nil {
			faults = append(faults, e.errorf("%.40q is not the number of a sample", fields[2]))
			continue
		}
		if isSegment := strings.EqualFold(kind, "New Segment"); isSegment && position > 1 {
			pauses++
		} else if isSegment {
			out.Started = parseDate(date)
		}
		marker := foreign.Marker{Time: (float64(position) - 1) * period, Kind: kind, Text: text}
		if length, err := strconv.ParseUint(fields[3], 10, 48); err == nil && length > 1 {
			marker.Duration = float64(length) * period
		}
		out.Markers = append(out.Markers, marker)
	}
	if len(faults) > 0 {
		out.Warnf("%s: %v (markers left out: %d)", name, faults[0], len(faults))
	}
	if pauses > 0 {
		out.Warnf("the recording has %d segments: times count samples, and leave out the pauses", pauses+1)
	}
	return nil
}

// parseDate reads YYYYMMDDhhmmssuuuuuu, which has no time zone, as UTC. It returns the zero time for
// anything else, such as the zeros of an anonymised file.
func parseDate(text string) time.Time {
	const layout = "20060102150405"
	if len(text) <= len(layout) {
		return time.Time{}
	}
	date, _ := time.Parse(layout, text[:len(layout)]+"."+text[len(layout):])
	return date
}
