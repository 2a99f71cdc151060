package lsl

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fovea/acquisition"
)

// Connectors often call every channel EEG in microvolts, so a name counts as well as a type. Both
// are matched in lower case, with only their letters.
var (
	otherName = regexp.MustCompile(`trig|marker|counter|accel|gyro|magneto|battery|timestamp|photo|` +
		`^(right|left)?aux|^(acc|gyr|mag)[xyz]$|^(sti|stim|trg|ttl|mkidx|status|events?|sync|digital|din|` +
		`count|cnt|time|(sample|packet|package)(index|number|num|id|count)?|validation(indicator)?|` +
		`interpolated|impedance|rssi|linkquality)$`)
	otherType = regexp.MustCompile(
		`^(acc|gyr|mag|imu|misc|control|analog|ppg|gsr|eda|resp|temp|position|orientation|gaze|audio)`)

	volts = regexp.MustCompile(`^(|m|milli|u|µ|μ|âµ|mu|mc|micro|mikro|n|nano)(?:v|volts?)$`)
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

	assumed, voltages := 0, 0
	for c, name := range distinctNames(details) {
		unit, scale, stated := unitOf(details[c], d)
		channels = append(channels, acquisition.Channel{Name: name, Unit: unit})
		scales = append(scales, scale)
		if unit == acquisition.Microvolts {
			voltages++
			if !stated {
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

func unitOf(channel channelDetails, stream description) (unit string, scale float64, stated bool) {
	unit = printable(channel.Unit)
	plain := strings.ToLower(strings.NewReplacer(" ", "", "-v", "v", "-V", "v", "_", "", "[", "", "]", "",
		"(", "", ")", "").Replace(unit))
	stated = !slices.Contains([]string{"", "unknown", "none", "n/a", "na", "?"}, plain)
	scale, isVoltage := microvoltsPer(plain)

	// Which channel aligns the signal with the screen is the operator's choice, not the sender's.
	reserved := unit == acquisition.Trigger || unit == acquisition.Photodiode
	switch {
	case stated && !isVoltage && !reserved:
		return unit, 1, true
	case reserved || isAuxiliary(channel, stream.Type):
		return acquisition.Counts, 1, stated
	}
	// Brain Products' connectors send raw integers with this factor. Others state it beside floats to
	// which they have applied it already.
	factor, err := strconv.ParseFloat(strings.TrimSpace(channel.Scale), 64)
	if err == nil && factor >= 1/maxFactor && factor <= maxFactor && !formats[stream.Format].float {
		scale *= factor
	}
	return acquisition.Microvolts, scale, stated
}

func microvoltsPer(unit string) (scale float64, isVoltage bool) {
	// MNE-LSL writes only the power of ten.
	if power, err := strconv.Atoi(unit); err == nil && slices.Contains([]int{0, -3, -6, -9}, power) {
		return math.Pow10(power + 6), true
	}
	match := volts.FindStringSubmatch(unit)
	if match == nil {
		return 1, false
	}
	switch match[1] {
	case "":
		return 1e6, true
	case "m", "milli":
		return 1e3, true
	case "n", "nano":
		return 1e-3, true
	}
	return 1, true
}

func isAuxiliary(channel channelDetails, streamType string) bool {
	if isImplantType(strings.TrimSpace(channel.Type)) {
		return false // contacts are named freely
	}
	kind := letters(cmp.Or(channel.Type, streamType))
	return otherName.MatchString(letters(channel.Label)) ||
		otherName.MatchString(kind) || otherType.MatchString(kind)
}

func letters(text string) string {
	return strings.Map(func(r rune) rune {
		if r < 'a' || r > 'z' {
			return -1
		}
		return r
	}, strings.ToLower(printable(text)))
}
