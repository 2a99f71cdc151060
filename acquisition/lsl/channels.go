package lsl

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
)

// maxFactor keeps any integer that is scaled by it, or by its inverse, within a float32.
const maxFactor = 1e12

// describeChannels returns the stream's channels, and what to multiply each one's values by.
func describeChannels(
	d description,
) (channels []acquisition.Channel, scales []float64, warnings []string) {
	if n := len(d.Details); n != 0 && n != d.Channels {
		warnings = append(warnings, fmt.Sprintf("The stream has %d channels but describes %d: "+
			"check their names in the connector.", d.Channels, n))
	}
	details := make([]channelDetails, d.Channels)
	copy(details, d.Details)

	stream := d.stream(details)
	if stream.IsUnicorn() {
		warnings = append(warnings, "The stream "+montage.UnicornNotice+".")
	}
	channels, scales = stream.Typed(), make([]float64, d.Channels)
	assumed, voltages := 0, 0
	for c, name := range distinctNames(details) {
		channel := &channels[c]
		isStated := !montage.IsBlank(channel.Unit) || stream.IsUnicorn()
		channel.Unit, scales[c] = unitOf(*channel, details[c].Scale, d.Format)
		channel.Name = name
		if channel.Unit == acquisition.Microvolts {
			voltages++
			if !isStated {
				assumed++
			}
		}
	}
	if assumed > 0 {
		warnings = append(warnings, fmt.Sprintf("The stream gives no unit for %d of its %d channels, "+
			"so µV is assumed: if the amplitudes look wrong, set the unit in the connector.",
			assumed, d.Channels))
	}
	if voltages == 0 {
		warnings = append(warnings, "No channel of the stream is a voltage, so none can be decoded: "+
			"have the connector send microvolts.")
	}
	return channels, scales, warnings
}

func (d description) stream(details []channelDetails) montage.Stream {
	s := montage.Stream{Name: d.Name, Type: d.Type, RateHz: d.RateHz}
	for _, c := range details {
		s.Channels = append(s.Channels,
			acquisition.Channel{Name: printable(c.Label), Unit: printable(c.Unit), Type: printable(c.Type)})
	}
	return s
}

// distinctNames keeps every label that it can, since models find their channels by name.
func distinctNames(details []channelDetails) []string {
	names, taken := make([]string, len(details)), map[string]bool{}
	for c, channel := range details {
		if label := printable(channel.Label); label != "" && !taken[label] {
			names[c], taken[label] = label, true
		}
	}
	repeats := map[string]int{}
	for c, channel := range details {
		if names[c] != "" {
			continue
		}
		base := cmp.Or(printable(channel.Label), fmt.Sprintf("Ch%d", c+1))
		name := base
		for taken[name] {
			repeats[base]++
			name = fmt.Sprintf("%s-%d", base, repeats[base]+1)
		}
		names[c], taken[name] = name, true
	}
	return names
}

func unitOf(channel acquisition.Channel, factorText, format string) (unit string, scale float64) {
	scale, isVoltage := montage.MicrovoltsPer(channel.Unit)
	// Which channel aligns the signal with the screen is the operator's choice, not the sender's.
	reserved := channel.Unit == acquisition.Trigger || channel.Unit == acquisition.Photodiode
	switch {
	case !montage.IsBlank(channel.Unit) && !isVoltage && !reserved:
		return channel.Unit, 1
	case !montage.KindOf(channel).IsBiopotential():
		return acquisition.Counts, 1
	}
	// Brain Products' connectors send raw integers with this factor. Others state it beside floats to
	// which they have applied it already.
	factor, err := strconv.ParseFloat(strings.TrimSpace(factorText), 64)
	if err == nil && factor >= 1/maxFactor && factor <= maxFactor && !formats[format].float {
		scale *= factor
	}
	return acquisition.Microvolts, scale
}
