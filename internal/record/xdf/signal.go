package xdf

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/record/foreign"
)

// maxOverlapSeconds is how far the parts of a restarted stream may seem to overlap, by their stamps'
// errors.
const maxOverlapSeconds = 1

// signal is a stream of samples, which is in several parts if its sender was restarted.
type signal struct {
	name  string // unlike that of any other in the file
	parts []*track
}

func (s signal) values() (count int) {
	for _, t := range s.parts {
		count += t.samples * t.ChannelCount
	}
	return count
}

func (t *track) described() montage.Stream {
	channels := make([]acquisition.Channel, t.ChannelCount)
	for c, channel := range t.Channels[:min(len(t.Channels), t.ChannelCount)] {
		channels[c] = acquisition.Channel{Name: channel.Label, Unit: channel.Unit, Type: channel.Type}
	}
	return montage.Stream{Name: t.Name, Type: t.Type, RateHz: t.RateHz, Channels: channels}
}

// rank is above 0 for a stream from the brain, and below for one that is known to be something else.
func (t *track) rank() int {
	kind := strings.ToLower(strings.TrimSpace(t.Type))
	if !montage.ParseType(kind).IsBrain() {
		return -1
	}
	if t.described().IsUnicorn() {
		kind = "eeg"
	}
	return 1 + slices.Index([]string{"exg", "seeg", "ieeg", "ecog", "eeg"}, kind)
}

func (t *track) isLike(other *track) bool {
	return t.Name == other.Name && t.Type == other.Type && t.RateHz == other.RateHz &&
		t.ChannelCount == other.ChannelCount && slices.Equal(t.Channels, other.Channels)
}

// findTimes sets from and to.
func (t *track) findTimes(file io.ReaderAt) error {
	clock := newClock(t.offsets)
	t.from, t.to = math.Inf(1), math.Inf(-1)
	return t.eachStamp(file, func(stamp float64) {
		at := clock.synchronise(stamp)
		t.from, t.to = min(t.from, at), max(t.to, at)
	})
}

// signals returns those that the file offers, the likeliest first: one from the brain, then one with a
// rate, then the one with the most values. Streams that are alike and follow one another are one
// signal.
func (s *scanner) signals() (signals []signal, _ error) {
	tracks := slices.DeleteFunc(slices.Clone(s.tracks), func(t *track) bool {
		return !t.isSignal || t.samples == 0
	})
	for _, t := range tracks {
		if slices.ContainsFunc(tracks, func(other *track) bool { return other != t && other.isLike(t) }) {
			if err := t.findTimes(s.file); err != nil {
				return nil, err
			}
		}
	}
	slices.SortStableFunc(tracks, func(a, b *track) int { return cmp.Compare(a.from, b.from) })
	for _, t := range tracks {
		var earlier *signal
		for i := range signals {
			last := signals[i].parts[len(signals[i].parts)-1]
			overlap := min(maxOverlapSeconds, (t.to-t.from)/2, (last.to-last.from)/2)
			if last.isLike(t) && t.from > last.to-overlap && (earlier == nil || last.SourceID == t.SourceID) {
				earlier = &signals[i]
			}
		}
		if earlier == nil {
			signals = append(signals, signal{t.Name, []*track{t}})
		} else {
			earlier.parts = append(earlier.parts, t)
		}
	}
	namesakes := map[string]int{}
	for _, each := range signals {
		namesakes[each.name]++
	}
	for i, each := range signals {
		if namesakes[each.name] > 1 || each.name == "" {
			signals[i].name = fmt.Sprintf("%s#%d", each.name, each.parts[0].ID)
		}
	}
	slices.SortStableFunc(signals, func(a, b signal) int {
		x, y := a.parts[0], b.parts[0]
		return cmp.Or(max(y.rank(), 0)-max(x.rank(), 0), cmp.Compare(y.RateHz, 0)-cmp.Compare(x.RateHz, 0),
			y.rank()-x.rank(), b.values()-a.values())
	})
	return signals, nil
}

func namesOf(signals []signal) (names []string) {
	for _, s := range signals {
		names = append(names, s.name)
	}
	return names
}

// choose returns the signal with a name or a source id, or with no name the likeliest.
func choose(signals []signal, name string, out *foreign.File) (signal, error) {
	if name == "" {
		for _, other := range signals[1:] {
			if other.parts[0].RateHz == 0 && other.parts[0].rank() <= 0 {
				continue // nothing suggests that it is a signal
			}
			remedy := ""
			if other.parts[0].rank() >= min(1, signals[0].parts[0].rank()) {
				remedy = " (--stream chooses another)"
			}
			out.Warnf("stream %.40q is left out: %.40q is taken as the signal%s",
				other.name, signals[0].name, remedy)
		}
		return signals[0], nil
	}
	for _, matches := range []func(signal) bool{
		func(s signal) bool { return s.name == name },
		func(s signal) bool { return strings.EqualFold(strings.TrimSpace(s.name), name) },
		func(s signal) bool { return s.parts[0].SourceID == name },
	} {
		found := slices.DeleteFunc(slices.Clone(signals), func(s signal) bool { return !matches(s) })
		if len(found) == 1 {
			return found[0], nil
		}
	}
	return signal{}, fmt.Errorf("no one stream of samples is called %.40q: give --stream one of %.400q",
		name, namesOf(signals))
}
