package montage

import (
	"fmt"
	"strings"
	"testing"

	"fovea/acquisition"
)

func TestKindsByName(t *testing.T) {
	for want, names := range map[Kind]string{
		Unstated: "A1|C3|E1|T1|G12|M2|D1|Oz|ECoG 5|ECOG12|EEG 1|EXG Channel 0|EXG3|Ch1|Channel 3|POL E|" +
			"Iz|EEG Fp1-Ref|ACC1|TEMP3|LOC2|PD4|TR1|STG4|MAG2|OCC1|A'1|ROF2|HIP3|",
		SEEG: "SEEG LA1", ECoG: "ECoG G1|ECoG DC1",
		Trigger: "Event|Trigger Event|Trig1|STI101|STI 014|Status|TRG|Marker|Markers|DIG DTRIG|TTL 1|" +
			"Digital IOs|EEG Event-Ref|DIN1|MkIdx|StimulusCode|Stim|TRIGGER|Event Marker|Sync",
		ECG:        "ECG|EKG|ECG ECG1|EKGL|EEG EKG1-REF|POL ECG|ECG-2",
		EOG:        "EOG LOC|HEOG|VEOGu|IEOG|LOC|ROC-A1|eog_left",
		EMG:        "EMG chin|Chin1|LEMG",
		Misc:       "AUX1|Aux 2|Right AUX|ACC_X|Accelerometer Z|Battery Level|POL DC01|x_dir|SpO2|MISC 001",
		Photodiode: "PD|Photo_Sensor", Clock: "Counter|Sample Index", "RESP": "Resp chest",
	} {
		for name := range strings.SplitSeq(names, "|") {
			if got := KindOf(acquisition.Channel{Name: name}); got != want {
				t.Errorf("%q is %q, not %q", name, got, want)
			}
		}
	}
}

func TestATypeCountsUnlessItIsOneThatEverythingGets(t *testing.T) {
	for c, want := range map[acquisition.Channel]Kind{
		{Name: "Oz", Type: "AUX"}: Misc, {Name: "X", Type: "HEOG"}: EOG, {Name: "X", Type: "stim"}: Trigger,
		{Name: "X", Type: "DigitalIOs"}: Trigger, {Name: "Oz", Type: "Data"}: Unstated,
		{
			Name: "ECG", Type: "EEG",
		}: ECG, {Name: "ECG1", Type: "ECOG"}: ECG, {Name: "TRIG2", Type: "ECoG"}: ECoG,
		{Name: "Trigger", Type: "ECoG"}: Trigger, {Name: "Oz", Unit: acquisition.Photodiode}: Photodiode,
	} {
		if got := KindOf(c); got != want {
			t.Errorf("%+v is %q, not %q", c, got, want)
		}
	}
	for _, r := range append(append(append(otherTypes, otherNames...), bodyNames...), implantTypes...) {
		if got := ParseType(string(r.kind)); got != r.kind {
			t.Errorf("%s, once stored, reads back as %q", r.kind, got)
		}
	}
}

func TestFind(t *testing.T) {
	for _, c := range [][3]string{
		{"x|POZ", "POz", "[1]"}, {"EEG POz-Ref|EEG O1-LE|Oz..|C3-A2", "Oz|O1|POz|c3", "[2 1 0 3]"},
		{"POz", "EEG POZ-REF", "[0]"}, {"OZ|Oz", "Oz|oz", "[1 0]"}, {"a|a", "a|a|a", "[0 1 1]"},
		{"OZ|oz", "Oz", "[-1]"}, {"O1-O2|A2-A1|Oz-2", "O1|A2|Oz", "[-1 -1 -1]"}, {"O1-A1", "O1-A2", "[-1]"},
		{"A'1|G1-2|ECoG 5|EOG O1", "A1|G12|EEG 5|O1", "[-1 -1 -1 -1]"}, {"ECOG5", "ECoG 5", "[0]"},
	} {
		if got := fmt.Sprint(Find(strings.Split(c[0], "|"), strings.Split(c[1], "|"))); got != c[2] {
			t.Errorf("%s among %s: got %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

func TestUnitsInAnyCodePage(t *testing.T) {
	for want, units := range map[float64]string{
		1:   "uV|µV|μV|ƒÊV|¦ÌV|¥ìV|£gV|æV|ÂµV|Î¼V|?V|_V|\ufffdV|мкВ|ìêÂ|microVolts|[uV]",
		1e3: "mV|MV|мВ", 1e6: "V|Volt", 0: "µS|a.u.|counts|%|g|°C|",
	} {
		for unit := range strings.SplitSeq(units, "|") {
			if scale, isVoltage := MicrovoltsPer(
				unit,
			); isVoltage != (want != 0) || isVoltage && scale != want {
				t.Errorf("%q gives %g, %v", unit, scale, isVoltage)
			}
		}
	}
}
