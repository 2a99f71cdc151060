package montage

import (
	"cmp"
	"slices"
	"strings"

	"fovea/acquisition"
)

// Stream is an LSL stream as its sender describes it, live or in an XDF file.
type Stream struct {
	Name, Type string
	RateHz     float64
	// Channels has one for each that is sent. Any of their fields may be empty.
	Channels []acquisition.Channel
}

// unicornEEG is how many of the Unicorn's channels are EEG. Acceleration, rotation, the battery, a
// counter and, from its makers' connector, a flag for validity follow.
const unicornEEG = 8

// IsUnicorn reports whether the stream is all of a Unicorn's channels, with nothing to tell them apart.
// Its makers' connector gives it the type Data, and the headset's serial number or any other name.
func (s Stream) IsUnicorn() bool {
	name, count := strings.ToLower(s.Name), len(s.Channels)
	isNamed := strings.HasPrefix(name, "un-") || strings.Contains(name, "unicorn")
	hasLabel := func(c acquisition.Channel) bool { return c.Name != "" }
	return s.RateHz == 250 && !slices.ContainsFunc(s.Channels, hasLabel) &&
		(count == 17 && strings.EqualFold(s.Type, "data") || isNamed && (count == 16 || count == 17))
}

// UnicornNotice tells what was assumed of such a stream.
const UnicornNotice = "is taken for a Unicorn's: Ch1 to Ch8 are EEG, and the rest are its motion, " +
	"battery and counters"

// Typed returns the channels, each with the [Kind] that its own type or else the stream's states.
func (s Stream) Typed() []acquisition.Channel {
	channels, isUnicorn := slices.Clone(s.Channels), s.IsUnicorn()
	for c, channel := range channels {
		kind := ParseType(cmp.Or(strings.TrimSpace(channel.Type), s.Type))
		switch {
		case isUnicorn && c >= unicornEEG:
			kind = Misc
		case strings.TrimSpace(channel.Type) == "" && kind.IsImplant():
			// The stream's type says less of one channel than its name does.
			kind = cmp.Or(KindOf(channel), kind)
		}
		channels[c].Type = string(kind)
	}
	return channels
}
