package montage

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"fovea/acquisition"
)

// Kind is what a channel measures, in the words of BIDS.
type Kind string

// The kinds that code tells apart. The tables below have more.
const (
	// Unstated is that of a channel of which nothing says otherwise, so it is taken for the brain's.
	Unstated Kind = ""
	ECoG     Kind = "ECOG"
	SEEG     Kind = "SEEG"
	DBS      Kind = "DBS"

	EOG Kind = "EOG"
	ECG Kind = "ECG"
	EMG Kind = "EMG"

	Trigger    Kind = "TRIG"
	Photodiode Kind = "PD"
	// Clock is that of sample counters and time stamps.
	Clock Kind = "SYSCLOCK"
	Misc  Kind = "MISC"
)

// IsImplant reports whether the electrode lies inside the skull.
func (k Kind) IsImplant() bool { return k == ECoG || k == SEEG || k == DBS }

// IsBrain reports whether the kind is EEG, on the scalp or inside the skull.
func (k Kind) IsBrain() bool { return k == Unstated || k.IsImplant() }

// IsBiopotential reports whether an electrode on the body gives it, so that it is a voltage.
func (k Kind) IsBiopotential() bool {
	return k.IsBrain() || k == EOG || k == ECG || k == EMG || k == "REF"
}

type rule struct {
	kind    Kind
	pattern *regexp.Regexp
}

func matching(kind Kind, pattern string) rule { return rule{kind, regexp.MustCompile(pattern)} }

// Patterns see a text in lower case with only its letters and digits. The first that matches counts.
var (
	implantTypes = []rule{
		matching(ECoG, `^(ecog|ieeg)`), matching(SEEG, `^seeg`), matching(DBS, `^(dbs|lfp)`),
	}
	// bodyNames are never those of an implant's contacts.
	bodyNames = []rule{
		matching(Photodiode, `photo|diode|lightsensor|^pd$`),
		matching(EOG, `^([hvlr]|left|right|bip)?eog|eog\d*$|^[lr]oc([am][12])?$`),
		matching(ECG, `^(bip)?e[ck]g|e[ck]g\d*$`),
		matching(EMG, `^([lr]|left|right|bip)?emg|emg\d*$|^chin`),
		matching(Misc, `^(right|left)?aux`),
	}
	// otherNames leave alone what is also a contact's name, such as ACC1, TEMP3, LOC2, PD4 or TR1.
	otherNames = []rule{
		matching(Trigger, `trig|marker|^digital|^events?(code|id|channel)?\d*$|`+
			`^stim(ulus)?(code|channel)$|`+
			`^(sti|stim|stimulus|trg|ttl|mkidx|mark|mrk|evt|status|sync|din|dio|lpt|parallelport)(in)?\d*$`),
		matching(Clock, `^((sample)?(counter|index)|time|timestamp)$`),
		matching("RESP", `^(resp|airflow)`), matching("GSR", `^(gsr\d*|eda)$`),
		matching("PPG", `^(ppg|pleth?)`), matching("TEMP", `^temp(erature\d*)?$`),
		matching(Misc, `counter|accel|gyro|magneto|battery|timestamp|^(acc|gyr|mag)[xyz]$|^[xyz]dir$|`+
			`^(misc|analog|audio|photic|erg|dc|adc|bio)\d+$|`+
			`^(misc|analog|audio|photic|pulse|hr|s[ap]o2|osat|`+
			`count|cnt|(sample|packet|package)(index|number|num|id|count)?|validation(indicator)?|`+
			`interpolated|impedance|rssi|linkquality)$`),
	}
	otherTypes = []rule{
		matching(Clock, `^sysclock$`), matching("REF", `^ref(erence)?$`), matching("AUDIO", `^audio`),
		matching("EYEGAZE", `^(eye)?gaze`), matching("PUPIL", `^pupil`), matching("TEMP", `^temp`),
		matching(Misc, `^(acc|gyr|mag|meg|imu|misc|control|analog|position|orientation|mocap|nirs|other|`+
			`adc|dac|bio$)`),
	}
)

func firstMatch(text string, tables ...[]rule) Kind {
	for _, r := range slices.Concat(tables...) {
		if r.pattern.MatchString(text) {
			return r.kind
		}
	}
	return Unstated
}

func squeeze(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// ParseType returns the kind that a channel's or a stream's type states. EEG states none, since
// connectors and converters give that type to everything.
func ParseType(text string) Kind {
	if text == "" {
		return Unstated
	}
	return firstMatch(squeeze(text), implantTypes, bodyNames, otherTypes, otherNames)
}

// KindOf goes by a channel's role in alignment, then by its type, and then by its name.
func KindOf(c acquisition.Channel) Kind {
	switch c.Unit {
	case acquisition.Photodiode:
		return Photodiode
	case acquisition.Trigger:
		return Trigger
	}
	prefix, rest := cutPrefix(c.Name)
	rest, _ = cutReference(rest)
	name := squeeze(rest)
	stated, ofBody := ParseType(c.Type), firstMatch(name, bodyNames)
	if stated == Unstated {
		stated = ParseType(prefix)
	}
	switch {
	case ofBody == Photodiode, ofBody != Unstated && stated.IsBrain():
		return ofBody
	case !stated.IsBrain():
		return stated
	case stated.IsImplant() && strings.TrimRight(name, "0123456789") != name:
		return stated // contacts are numbered, and otherwise named freely
	}
	if named := firstMatch(name, otherNames); named != Unstated {
		return named
	}
	return stated
}

// IsBrainVoltage reports whether a channel is EEG in microvolts, be it marked bad or not.
func IsBrainVoltage(c acquisition.Channel) bool {
	return c.Unit == acquisition.Microvolts && KindOf(c).IsBrain()
}

// BrainChannels returns the positions of the brain's voltages or, in a signal that has none, of its
// channels in other units.
func BrainChannels(channels []acquisition.Channel) (columns []int) {
	hasVoltages := slices.ContainsFunc(channels, IsBrainVoltage)
	for c, channel := range channels {
		if KindOf(channel).IsBrain() && (channel.Unit == acquisition.Microvolts || !hasVoltages) {
			columns = append(columns, c)
		}
	}
	return columns
}
