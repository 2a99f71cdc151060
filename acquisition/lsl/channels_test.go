package lsl

import (
	"math"
	"slices"
	"strings"
	"testing"

	"fovea/acquisition"
	"fovea/internal/montage"
)

func TestVoltagesInAnySpellingBecomeMicrovolts(t *testing.T) {
	for want, units := range map[float64][]string{
		1: {"microvolts", "uV", "µV", "μV", "UV", " Micro Volt ",
			"micro-volts", "[uV]", "muV", "ÂµV", "-6"},
		1e3:  {"mV", "millivolts", "-3"},
		1e6:  {"V", "Volts", "0"},
		1e-3: {"nV", "nanovolt"},
	} {
		for _, unit := range units {
			channels, scales, warnings := describeChannels(
				description{Channels: 1, Details: []channelDetails{{Label: "Oz", Unit: unit}}})
			if channels[0].Unit != acquisition.Microvolts || math.Abs(scales[0]/want-1) > 1e-9 ||
				warnings != nil {
				t.Errorf("%q gives %v times %v, with %q", unit, channels, scales, warnings)
			}
		}
	}
}

func TestOnlyRawIntegersAreScaledByTheirFactor(t *testing.T) {
	for format, want := range map[string]float64{"int16": 0.5, "float32": 1} {
		_, scales, _ := describeChannels(
			description{Format: format, Channels: 1, Details: []channelDetails{{Unit: "uV", Scale: "0.5"}}})
		if scales[0] != want {
			t.Errorf("%s is scaled by %v", format, scales[0])
		}
	}
}

func TestOtherChannelsAreNotVoltages(t *testing.T) {
	for want, all := range map[string][]channelDetails{
		acquisition.Counts: {
			{Label: "Trigger", Type: "EEG", Unit: "uV"}, {Label: "STI 014", Unit: "V"}, {Label: "ACC_X"},
			{Label: "Accelerometer Z"}, {Label: "Gyroscope X"}, {Label: "Counter"}, {Label: "Battery Level"},
			{Label: "Validation Indicator"}, {Label: "Right AUX"}, {Label: "Status"}, {Label: "Sample Index"},
			{Label: "A", Type: "Markers"}, {Label: "A", Type: "stim", Unit: "0"},
			{Label: "A", Unit: "trigger"},
		},
		"16-bit mask": {{Label: "Trigger", Unit: "16-bit mask"}},
		acquisition.Microvolts: {
			{Label: "Oz"}, {Label: "T7"}, {Label: "ACC1"}, {Label: "STG4"}, {Label: "TRIG2", Type: "ECoG"},
		},
	} {
		for _, details := range all {
			channels, scales, _ := describeChannels(
				description{Type: "EEG", Channels: 1, Details: []channelDetails{details}})
			if channels[0].Unit != want || scales[0] != 1 {
				t.Errorf("%+v gives %q times %v", details, channels[0].Unit, scales[0])
			}
		}
	}
}

func TestNamesAreFilledInAndMadeDistinct(t *testing.T) {
	d, err := parseDescription([]byte(`<info><uid>a</uid>
		<channel_count>6</channel_count><desc><channels>
		<channel><label>Oz</label><unit>` + "\xb5" + `V</unit></channel>
		<channel><label> Oz </label></channel>
		<channel><label>Oz-2</label></channel><channel/><channel><label>Ch4</label></channel>
		</channels></desc></info>`))
	must(t, err)
	channels, _, warnings := describeChannels(d)
	names := acquisition.Info{Channels: channels}.Names()
	if !slices.Equal(names, []string{"Oz", "Oz-3", "Oz-2", "Ch4-2", "Ch4", "Ch6"}) {
		t.Errorf("got %q", names)
	}
	if len(warnings) != 2 || !strings.Contains(warnings[0], "6 channels but describes 5") ||
		!strings.Contains(warnings[1], "no unit for 5 of its 6") {
		t.Errorf("got %q", warnings)
	}
}

func TestOnlyTheEEGOfTheMakersConnectorsIsTheBrains(t *testing.T) {
	gtec := description{Type: "EEG", RateHz: 256, Channels: 4, Details: []channelDetails{
		{Label: "Channel 1", Type: "EEG", Unit: "uV"}, {Label: "Channel 2", Type: "EEG", Unit: "uV"},
		{Label: "Channel 3", Type: "ECG", Unit: "uV"}, {Label: "Digital IOs", Type: "DigitalIOs"},
	}}
	unicorn := description{Name: "UN-2021.05.36", Type: "Data", RateHz: 250, Channels: 17}
	other := description{Name: "amp", Type: "EEG", RateHz: 250, Channels: 17}
	for want, d := range map[int]description{2: gtec, 8: unicorn, 17: other} {
		channels, _, _ := describeChannels(d)
		brain := montage.BrainChannels(channels)
		if len(brain) != want || brain[want-1] != want-1 || !d.isFromBrain() {
			t.Errorf("the brain's channels are %v of %v", brain, channels)
		}
	}
	if channels, _, _ := describeChannels(unicorn); channels[7].Name != "Ch8" {
		t.Errorf("earlier models would not find %v", channels)
	}
}
