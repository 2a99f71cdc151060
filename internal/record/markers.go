package record

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fovea/internal/record/foreign"
	"fovea/paradigm"
)

// Fovea's own markers. The start is followed by the target watched.
const (
	startPrefix   = "flicker/start/"
	StopMarker    = "flicker/stop"
	unknownTarget = "unknown"
)

// StartMarker returns the text that starts a trial, whose target is "" if it is not known.
func StartMarker(watched string) string { return startPrefix + cmp.Or(watched, unknownTarget) }

// IsOwnMarker reports whether a text starts or stops a trial.
func IsOwnMarker(text string) bool { return text == StopMarker || strings.HasPrefix(text, startPrefix) }

// pulseSeconds is the longest marker that is taken for a moment, and not for a period.
const pulseSeconds = 0.2

// MarkerMap says which of a file's markers bound its flicker. The zero map stands for Fovea's own.
type MarkerMap struct {
	// Starts are each MARKER=TARGET.
	Starts []string `json:"starts,omitempty"`
	// A period lasts for Seconds, or else until Stop, or else as long as its marker.
	Seconds float64 `json:"seconds,omitempty"`
	Stop    string  `json:"stop,omitempty"`
}

// Check refuses a map that suits no file.
func (m MarkerMap) Check() error {
	switch {
	case len(m.Starts) == 0 && (m.Stop != "" || m.Seconds != 0):
		return errors.New("say with --marker MARKER=TARGET which markers start the flicker")
	case m.Stop != "" && m.Seconds != 0:
		return errors.New("the flicker ends in one way: give --marker-stop or --marker-seconds")
	}
	taken := map[string]bool{unspaced(m.Stop): true}
	for _, start := range m.Starts {
		name, _ := cutStart(start)
		if unspaced(name) == "" {
			return fmt.Errorf("--marker %.80q is not MARKER=TARGET, as in --marker 'S 11=forward'", start)
		}
		if taken[unspaced(name)] {
			return fmt.Errorf("the marker %.80q is given twice: give it one meaning", name)
		}
		taken[unspaced(name)] = true
	}
	return nil
}

// cutStart allows for a marker such as "cue=3", and for a target that is "=".
func cutStart(start string) (name, target string) {
	at := strings.LastIndex(start[:max(0, len(start)-1)], "=")
	return start[:max(0, at)], strings.TrimSpace(start[at+1:])
}

// unspaced makes "S1" the same as BrainVision's "S  1".
func unspaced(name string) string { return strings.Join(strings.Fields(name), "") }

// meaning is what a marker says about the flicker.
type meaning struct {
	isStop bool
	target string // as in a table
}

// readMarkers returns the meaning of each marker that has one, by its place in r.markers.
func (r *Recording) readMarkers(m MarkerMap) (map[int]meaning, error) {
	meanings := map[int]meaning{}
	if len(m.Starts) == 0 {
		for i, marker := range r.markers {
			text := strings.TrimSpace(marker.Text)
			if target, isStart := strings.CutPrefix(text, startPrefix); isStart || text == StopMarker {
				meanings[i] = meaning{!isStart, target}
			}
		}
		return meanings, nil
	}
	named, seen := map[string]meaning{}, map[string]bool{}
	for _, start := range m.Starts {
		name, target := cutStart(start)
		named[unspaced(name)] = meaning{target: target}
	}
	if m.Stop != "" {
		named[unspaced(m.Stop)] = meaning{isStop: true}
	}
	for i, marker := range r.markers {
		for _, name := range []string{unspaced(marker.Text), unspaced(marker.Kind + "/" + marker.Text)} {
			if means, ok := named[name]; ok {
				meanings[i], seen[name] = means, true
			}
		}
	}
	var absent []string
	for _, start := range m.Starts {
		if name, _ := cutStart(start); !seen[unspaced(name)] {
			absent = append(absent, name)
		}
	}
	switch {
	case len(absent) == len(m.Starts):
		return nil, fmt.Errorf("there is no marker %s: %s", quoted(absent), r.listMarkers())
	case m.Stop != "" && !seen[unspaced(m.Stop)]:
		return nil, fmt.Errorf("there is no marker %.80q: %s", m.Stop, r.listMarkers())
	case len(absent) > 0:
		r.warnOnce("there is no marker %s: %s", quoted(absent), r.listMarkers())
	}
	return meanings, nil
}

func quoted(names []string) string {
	return fmt.Sprintf("%.200q", strings.Join(names, ", "))
}

// markedPeriods returns the flicker periods that the markers give, in order. There may be none.
func (r *Recording) markedPeriods(m MarkerMap, layout *paradigm.Layout) ([]period, error) {
	meanings, err := r.readMarkers(m)
	if err != nil {
		return nil, err
	}
	var periods []period
	hasStops := m.Stop != "" || len(m.Starts) == 0
	for i, marker := range r.markers {
		means, ok := meanings[i]
		if !ok {
			continue
		}
		last := &period{onset: math.Inf(-1)}
		if len(periods) > 0 {
			last = &periods[len(periods)-1]
		}
		// A stop at the moment of a start belongs to the period before, whichever is written first.
		isAtStart := marker.Time-last.onset <= rounding
		if means.isStop {
			if !isAtStart {
				last.end = min(last.end, marker.Time)
			}
			continue
		}
		p := period{onset: marker.Time, end: math.Inf(1)}
		if p.watched, err = markedTarget(means.target, layout); err != nil {
			return nil, fmt.Errorf("the marker %.80q: %w", marker.Text, err)
		}
		switch {
		case isAtStart && p.watched == last.watched: // two streams may carry the same marker
			continue
		case isAtStart:
			return nil, fmt.Errorf("markers start the flicker for both %.40q and %.40q at %.3f s: name "+
				"only those of one source, as SOURCE/MARKER", last.watched, p.watched, p.onset)
		case m.Seconds > 0:
			p.end = p.onset + m.Seconds
		case m.Stop == "" && marker.Duration > pulseSeconds:
			p.end = p.onset + marker.Duration
		case !hasStops:
			return nil, fmt.Errorf("the marker %.80q at %.3f s does not say how long the flicker lasts: "+
				"give --marker-seconds or --marker-stop (%s)", marker.Text, p.onset, r.listMarkers())
		}
		periods = append(periods, p)
	}
	r.endPeriods(periods, meanings, layout.BitRate)
	return periods, nil
}

func markedTarget(text string, layout *paradigm.Layout) (string, error) {
	if _, found := layout.Find(text); !found && text == unknownTarget {
		return "", nil
	}
	return findWatched(text, layout)
}

// endPeriods ends each period by the start of the next, and warns of those that had not stopped.
func (r *Recording) endPeriods(periods []period, meanings map[int]meaning, bitRate float64) {
	var stops, overlong []float64
	for i, marker := range r.markers {
		if meanings[i].isStop {
			stops = append(stops, marker.Time)
		}
	}
	for i := range periods {
		p, next := &periods[i], r.Duration.Seconds()
		if i+1 < len(periods) {
			next = periods[i+1].onset
		} else if !math.IsInf(p.end, 1) {
			break
		}
		at, _ := slices.BinarySearch(stops, next-rounding)
		stopsThere := at < len(stops) && stops[at] <= next+rounding
		if !stopsThere && p.end-next > rounding+1/bitRate+1/r.Info.RateHz {
			overlong = append(overlong, p.onset)
		}
		if p.end > next-rounding {
			p.end = max(next, p.onset)
		}
	}
	if len(overlong) > 0 {
		r.warnOnce("the flicker from %.2f s has not stopped by the next start or the signal's end, and is "+
			"ended there (such periods: %d)", overlong[0], len(overlong))
	}
}

// MarkerCount says how often a marker occurs in someone else's recording.
type MarkerCount struct {
	Source string  `json:"source"` // its stream, channel or type
	Text   string  `json:"text"`
	Count  int     `json:"count"`
	First  float64 `json:"first"` // seconds from the first sample
}

// countMarkers lists the commonest first.
func countMarkers(markers []foreign.Marker) (counts []MarkerCount) {
	places := map[[2]string]int{}
	for _, marker := range markers {
		key := [2]string{marker.Kind, marker.Text}
		if _, ok := places[key]; !ok {
			places[key] = len(counts)
			counts = append(counts, MarkerCount{Source: marker.Kind, Text: marker.Text, First: marker.Time})
		}
		counts[places[key]].Count++
	}
	slices.SortStableFunc(counts, func(a, b MarkerCount) int { return cmp.Compare(b.Count, a.Count) })
	return counts
}

func (r *Recording) listMarkers() string {
	const most = 12
	var names []string
	for _, c := range countMarkers(r.markers) {
		if c.Text != "" {
			names = append(names, fmt.Sprintf("%.40q ×%d", c.Text, c.Count))
		}
	}
	switch {
	case len(names) == 0:
		return "the recording has no markers"
	case len(names) > most:
		names = append(names[:most], fmt.Sprintf("and %d more, which fovea inspect lists", len(names)-most))
	}
	return "the recording's markers are " + strings.Join(names, ", ")
}
