package participant

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Electrodes says where the signal is picked up.
type Electrodes int

// The kinds of electrodes.
const (
	EEG  Electrodes = iota // 8 channels on the scalp, at 250 Hz
	ECoG                   // 98 channels on the cortex, at 256 Hz
)

// Strength says how well the participant responds to flicker.
type Strength int

// The strengths.
const (
	Typical Strength = iota
	Weak
	Strong
)

const (
	maxBurst       = 10 * time.Second
	maxScreenDelay = time.Second
	minSlip        = 100 * time.Millisecond
	maxSlip        = time.Hour
	maxDrift       = 100 * time.Millisecond
	maxDies        = 24 * time.Hour
	maxLoss        = 0.99
)

// Profile chooses a participant. The zero value is a typical one with EEG.
type Profile struct {
	Electrodes Electrodes
	Strength   Strength
	// Person picks the anatomy: the response's shape, latency and place, and the bad channels.
	Person int
	// Seed picks only the noise, so a model trained with one seed serves any other.
	Seed uint64
	// Burst is how long the amplifier saves samples up. With 0 it sends them every 16 to 28 ms.
	Burst time.Duration
	// Loss is the share of packets that never arrive.
	Loss float64
	// ScreenDelay is how long after a frame is said to be shown its light comes.
	ScreenDelay time.Duration
	// Slip is how often that delay grows by a 60 Hz frame. After three slips it falls back.
	Slip time.Duration
	// Drift is how much later the response comes after each hour.
	Drift time.Duration
	// Dies is when the lead of the channel that responds most breaks. With 0 it never does.
	Dies time.Duration
	// Photodiode adds a last channel, fed by [Participant.Illuminate], and 20 ms to the delay.
	Photodiode bool
	// MainsHz is 50 or 60. With 0 it is 50.
	MainsHz int
	// BackgroundPath names a recording to use as the noise. Nothing here opens it: the caller does,
	// and sets Background with [LoadBackground].
	BackgroundPath string
	// Background takes the place of the synthetic noise and artefacts, and so of Electrodes and
	// MainsHz. With Seed 0 it plays from its start, and otherwise from a place that Seed picks.
	Background *Background
}

var backgroundOption = regexp.MustCompile(`(?i)(^|,)\s*background\s*(=|$)`)

// ParseProfile reads options such as "ecog,weak,person=3,seed=7,burst=0.5", in any order and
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
		setting, err := p.set(strings.ToLower(option))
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
	return p, nil
}

// set applies one option and returns the name of what it has set.
func (p *Profile) set(option string) (setting string, err error) {
	if electrodes, is := map[string]Electrodes{"eeg": EEG, "ecog": ECoG}[option]; is {
		p.Electrodes = electrodes
		return "electrodes", nil
	}
	if strength, is := map[string]Strength{
		"typical": Typical, "strong": Strong, "weak": Weak,
	}[option]; is {
		p.Strength = strength
		return "strength", nil
	}
	if option == "photodiode" {
		p.Photodiode = true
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
		p.ScreenDelay, err = parseSeconds(value, 0, maxScreenDelay, "screen-delay=0.03")
	case "slip":
		p.Slip, err = parseSeconds(value, minSlip, maxSlip, "slip=20")
	case "drift":
		p.Drift, err = parseSeconds(value, 0, maxDrift, "drift=0.015")
	case "dies":
		p.Dies, err = parseSeconds(value, time.Second, maxDies, "dies=600")
	case "loss":
		if p.Loss, err = strconv.ParseFloat(value, 64); err != nil || !(p.Loss >= 0 && p.Loss <= maxLoss) {
			return "", fmt.Errorf("give a share from 0 to %g, as in loss=0.1", maxLoss)
		}
	case "mains":
		if p.MainsHz, err = strconv.Atoi(value); err != nil || p.MainsHz != 50 && p.MainsHz != 60 {
			return "", errors.New("give mains=50 or mains=60")
		}
	default:
		return "", errors.New("not known; the options are eeg or ecog, weak, typical or strong, " +
			"person=N, seed=N, burst=SECONDS, loss=SHARE, screen-delay=SECONDS, slip=SECONDS, " +
			"drift=SECONDS, dies=SECONDS, photodiode, mains=50 or 60 and, last, background=FILE, " +
			"with commas between them")
	}
	return name, err
}

func parseSeconds(text string, least, most time.Duration, example string) (time.Duration, error) {
	s, err := strconv.ParseFloat(text, 64)
	if err != nil || !(s >= least.Seconds() && s <= most.Seconds()) {
		return 0, fmt.Errorf("give seconds from %g to %g, as in %s",
			least.Seconds(), most.Seconds(), example)
	}
	return duration(s), nil
}

// String returns the profile as [ParseProfile] reads it.
func (p Profile) String() string {
	text := [...]string{EEG: "eeg", ECoG: "ecog"}[p.Electrodes] + "," +
		[...]string{Typical: "typical", Weak: "weak", Strong: "strong"}[p.Strength]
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
	if p.ScreenDelay != 0 {
		text += fmt.Sprintf(",screen-delay=%g", p.ScreenDelay.Seconds())
	}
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
