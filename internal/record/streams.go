package record

import (
	"cmp"
	"math"
	"time"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/record/xdf"
)

// The ids of a recording's streams.
const (
	signalStream = 1 + iota
	markerStream
	frameStream
	eventStream
	decisionStream
	blockStream
	setupStream
)

// The channels of the frame stream. Each target's level follows them, and last any page.
const (
	blankChannel = iota
	trialChannel
	bitChannel
	watchedChannel
	firstLevelChannel
)

// Values of the watched channel other than the numbers of targets, which count from 1.
const (
	watchedUnknown = 0
	watchedIdle    = -1
)

// streams returns the headers of a recording's streams, in the order of their ids.
func (m *manifest) streams() []xdf.Stream {
	labelled := func(labels ...string) []xdf.Channel {
		channels := make([]xdf.Channel, len(labels))
		for c, label := range labels {
			channels[c].Label = label
		}
		return channels
	}
	signal := make([]xdf.Channel, len(m.Channels))
	for c, channel := range m.Channels {
		signal[c] = xdf.Channel{Label: channel.Name, Unit: channel.Unit, Type: "misc"}
		if channel.Unit == acquisition.Microvolts {
			signal[c].Unit, signal[c].Type = "microvolts", "EEG" // as XDF's conventions spell them
		}
		if kind := montage.KindOf(channel); kind != montage.Unstated && kind.IsBiopotential() {
			signal[c].Type = string(kind)
		} else if !kind.IsBrain() {
			signal[c].Type = "misc"
		}
	}
	frames := labelled(append([]string{"blank", "trial", "bit", "watched"}, m.levelLabels()...)...)
	streams := []xdf.Stream{
		{Name: cmp.Or(m.Device, "Signal"), Type: "EEG", Format: xdf.Float32, Channels: signal},
		{Name: "Flicker", Type: "Markers", Format: xdf.String, Channels: labelled("marker")},
		{Name: "Frames", Type: "Stimulus", Format: xdf.Double, Channels: frames},
		{Name: "Events", Type: "Log", Format: xdf.String, Channels: labelled("kind", "text")},
		{Name: "Decisions", Type: "Log", Format: xdf.String, Channels: labelled("target", "confidence")},
		{Name: "Blocks", Type: "Log", Format: xdf.Double,
			Channels: labelled("index", "samples", "lost", "arrival")},
		{Name: "Setup", Type: "Log", Format: xdf.String, Channels: labelled("name", "content")},
	}
	streams[0].RateHz, streams[0].Timing = m.RateHz, &xdf.Timing{CanDropSamples: "true"}
	for i := range streams {
		streams[i].ID, streams[i].ChannelCount = uint32(i+1), len(streams[i].Channels)
	}
	return streams
}

// levelLabels names the targets or, where there are pages, their places on the one that is up.
func (m *manifest) levelLabels() []string {
	if len(m.Pages) == 0 {
		return m.Targets
	}
	return append(PositionLabels(m.mostTargets()), "page")
}

// fromSeconds undoes [time.Duration.Seconds] exactly, for up to 2^23 seconds (97 days).
func fromSeconds(seconds float64) time.Duration {
	whole, fraction := math.Modf(seconds)
	return time.Duration(whole)*time.Second + time.Duration(math.Round(fraction*1e9))
}
