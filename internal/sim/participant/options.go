package participant

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	maxBurst             = 10 * time.Second
	maxScreenDelay       = time.Second
	minSlip              = 100 * time.Millisecond
	maxSlip              = time.Hour
	maxDrift             = 100 * time.Millisecond
	maxDies              = 24 * time.Hour
	maxLoss              = 0.99
	maxGain              = 1000.0
	minPops, maxPops     = 500 * time.Millisecond, time.Hour
	minPickup, maxPickup = 0.01, 1000.0
)

// Usage lists the options that [ParseProfile] reads.
const Usage = "eeg or ecog, weak, fair, typical, good or strong, person=N, seed=N, burst=SECONDS, " +
	"loss=SHARE, slip=SECONDS, drift=SECONDS, dies=SECONDS, photodiode, mains=50 or 60; " +
	changesUsage + ", each of which may end in @FROM or @FROM-UNTIL, in seconds; and, last, " +
	"background=FILE"

const changesUsage = "screen-delay=SECONDS, gain=FACTOR, pops=SECONDS, pickup=MICROVOLTS, blind " +
	"and cap-moved"

var backgroundOption = regexp.MustCompile(`(?i)(^|,)\s*background\s*(=|$)`)

// ParseProfile reads options such as "ecog,weak,person=3,seed=7,gain=3@30", in any order and
// letter case. Those left out keep their zero value. "background=FILE" comes last: all that follows
// it is the name, commas too.
func ParseProfile(text string) (Profile, error) {
	var p Profile
	if at := backgroundOption.FindStringIndex(text); at != nil {
		text, p.BackgroundPath = text[:at[0]], strings.TrimSpace(text[at[1]:])
		if p.BackgroundPath == "" {
			return Profile{}, errors.New(`sim option "background": name a recording, ` +
				"as in background=rest.edf")
		}
	}
	setBy := map[string]string{}
	for option := range strings.SplitSeq(text, ",") {
		option = strings.TrimSpace(option)
		if option == "" {
			continue
		}
		setting, err := p.setTimed(strings.ToLower(option))
		if err != nil {
			return Profile{}, fmt.Errorf("sim option %q: %w", option, err)
		}
		if earlier, twice := setBy[setting]; twice {
			return Profile{}, fmt.Errorf("sim options %q and %q both set the %s: keep one",
				earlier, option, setting)
		}
		setBy[setting] = option
	}
	if option, ok := setBy["mains"]; ok && p.BackgroundPath != "" {
		return Profile{}, fmt.Errorf("sim option %q: a background has its own mains: keep one", option)
	}
	if option, ok := setBy["dies"]; ok && p.BackgroundPath != "" {
		return Profile{}, fmt.Errorf("sim option %q: a background has its own faults: keep one", option)
	}
	if option, ok := setBy["cap-moved"]; ok && p.Electrodes == ECoG && p.BackgroundPath == "" {
		return Profile{}, fmt.Errorf("sim option %q: ecog is implanted, and has no cap: keep one", option)
	}
	return p, nil
}

// setTimed applies one option, with any span, and returns the name of what it has set.
func (p *Profile) setTimed(option string) (setting string, err error) {
	option, when, isTimed := strings.Cut(option, "@")
	if setting, err = p.set(strings.TrimSpace(option)); err != nil || !isTimed {
		return setting, err
	}
	span, ok := map[string]*Span{
		"screen-delay": &p.During.ScreenDelay, "gain": &p.During.Gain, "pops": &p.During.Pops,
		"pickup": &p.During.Pickup, "blind": &p.During.Blind, "cap-moved": &p.During.CapMoved,
	}[setting]
	if !ok {
		return "", errors.New("@ goes only with " + changesUsage)
	}
	*span, err = parseSpan(when)
	return setting, err
}

func (p *Profile) set(option string) (setting string, err error) {
	if electrodes, is := map[string]Electrodes{"eeg": EEG, "ecog": ECoG}[option]; is {
		p.Electrodes = electrodes
		return "electrodes", nil
	}
	if strength := slices.Index(strengthNames[:], option); strength >= 0 {
		p.Strength = Strength(strength)
		return "strength", nil
	}
	if flag, is := map[string]*bool{
		"photodiode": &p.Photodiode, "blind": &p.Blind, "cap-moved": &p.CapMoved,
	}[option]; is {
		*flag = true
		return option, nil
	}
	name, value, _ := strings.Cut(option, "=")
	name, value = strings.TrimSpace(name), strings.TrimSpace(value)
	switch name {
	case "person":
		if p.Person, err = strconv.Atoi(value); err != nil || p.Person < 0 {
			return "", errors.New("give a whole number from 0, as in person=3")
		}
	case "seed":
		if p.Seed, err = strconv.ParseUint(value, 10, 64); err != nil {
			return "", errors.New("give a whole number from 0, as in seed=7")
		}
	case "burst":
		p.Burst, err = parseSeconds(value, 0, maxBurst, "burst=0.5")
	case "screen-delay":
		if strings.HasPrefix(value, "-") {
			return "", errors.New("light cannot come before its frame: for a signal that comes " +
				"earlier, calibrate with a delay and then end it, as in screen-delay=0.04@0-30")
		}
		p.ScreenDelay, err = parseSeconds(value, 0, maxScreenDelay, "screen-delay=0.03")
	case "slip":
		p.Slip, err = parseSeconds(value, minSlip, maxSlip, "slip=20")
	case "drift":
		p.Drift, err = parseSeconds(value, 0, maxDrift, "drift=0.015")
	case "dies":
		p.Dies, err = parseSeconds(value, time.Second, maxDies, "dies=600")
	case "pops":
		p.Pops, err = parseSeconds(value, minPops, maxPops, "pops=3")
	case "gain":
		p.Gain, err = parseNumber(value, "a factor", 1/maxGain, maxGain, "gain=3")
	case "pickup":
		p.PickupMicrovolts, err = parseNumber(value, "microvolts", minPickup, maxPickup, "pickup=2")
	case "loss":
		p.Loss, err = parseNumber(value, "a share", 0, maxLoss, "loss=0.1")
	case "mains":
		if p.MainsHz, err = strconv.Atoi(value); err != nil || p.MainsHz != 50 && p.MainsHz != 60 {
			return "", errors.New("give mains=50 or mains=60")
		}
	default:
		return "", errors.New("not known; the options are " + Usage + ", with commas between them")
	}
	return name, err
}

func parseSeconds(text string, least, most time.Duration, example string) (time.Duration, error) {
	s, err := parseNumber(text, "seconds", least.Seconds(), most.Seconds(), example)
	return duration(s), err
}

func parseNumber(text, what string, least, most float64, example string) (float64, error) {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || !(x >= least && x <= most) {
		return 0, fmt.Errorf("give %s from %g to %g, as in %s", what, least, most, example)
	}
	return x, nil
}

// String returns the profile as [ParseProfile] reads it.
func (p Profile) String() string {
	text := [...]string{EEG: "eeg", ECoG: "ecog"}[p.Electrodes] + "," + p.Strength.String()
	if p.Person != 0 {
		text += fmt.Sprintf(",person=%d", p.Person)
	}
	if p.Seed != 0 {
		text += fmt.Sprintf(",seed=%d", p.Seed)
	}
	if p.Burst != 0 {
		text += fmt.Sprintf(",burst=%g", p.Burst.Seconds())
	}
	if p.Loss != 0 {
		text += fmt.Sprintf(",loss=%g", p.Loss)
	}
	text += p.changes()
	if p.Slip != 0 {
		text += fmt.Sprintf(",slip=%g", p.Slip.Seconds())
	}
	if p.Drift != 0 {
		text += fmt.Sprintf(",drift=%g", p.Drift.Seconds())
	}
	if p.Dies != 0 {
		text += fmt.Sprintf(",dies=%g", p.Dies.Seconds())
	}
	if p.Photodiode {
		text += ",photodiode"
	}
	if p.MainsHz != 0 {
		text += fmt.Sprintf(",mains=%d", p.MainsHz)
	}
	if p.BackgroundPath != "" {
		text += ",background=" + p.BackgroundPath
	}
	return text
}

// changes returns the options that take a span, each after a comma.
func (p Profile) changes() (text string) {
	if p.ScreenDelay != 0 || p.During.ScreenDelay != (Span{}) {
		text += fmt.Sprintf(",screen-delay=%g", p.ScreenDelay.Seconds()) + p.During.ScreenDelay.suffix()
	}
	if p.Gain != 0 {
		text += fmt.Sprintf(",gain=%g", p.Gain) + p.During.Gain.suffix()
	}
	if p.Pops != 0 {
		text += fmt.Sprintf(",pops=%g", p.Pops.Seconds()) + p.During.Pops.suffix()
	}
	if p.PickupMicrovolts != 0 {
		text += fmt.Sprintf(",pickup=%g", p.PickupMicrovolts) + p.During.Pickup.suffix()
	}
	if p.Blind {
		text += ",blind" + p.During.Blind.suffix()
	}
	if p.CapMoved {
		text += ",cap-moved" + p.During.CapMoved.suffix()
	}
	return text
}
