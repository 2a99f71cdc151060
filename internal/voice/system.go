package voice

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

const (
	maxSpeech, maxListing = 2 * time.Minute, 5 * time.Second
	// pipeLimit ends the wait for the messages of a server that the synthesiser has left running.
	pipeLimit = 100 * time.Millisecond

	soundRemedy = "check that a loudspeaker is connected, and chosen in the system's sound settings"
)

// complaint matches what espeak-ng and espeak print, before they exit with 0, when they cannot play.
// ALSA's own lines are no sign, since it prints many while it looks for a device that works.
var complaint = regexp.MustCompile(`(?im)^(error\b|wave_open_sound\b.*err=).*`)

// synthesiser is a program that speaks its standard input, or the argument after a final "--".
type synthesiser struct {
	name, program, path string
	// args are for a voice and a volume, where 100 is the synthesiser's usual one.
	args func(v Voice, percent int) []string
	// listing has it print its voices. A line that matches listed is one, with these named parts: name,
	// language, and perhaps title and others.
	listing []string
	listed  *regexp.Regexp
	toWAV   string // the option for writing to the standard output, if it has one
	// hasDefaults is for one that picks a language's voice by itself, as the user has set it to.
	hasDefaults bool
}

// option returns nothing for an empty value.
func option(name, value string) []string {
	if value == "" {
		return nil
	}
	return []string{name, value}
}

func synthesisers(system string) (known []synthesiser, remedy string) {
	switch system {
	case "darwin":
		return []synthesiser{say()}, "put /usr/bin, which has say, on the PATH"
	case "windows":
		return []synthesiser{windows()}, "put Windows PowerShell on the PATH"
	}
	return []synthesiser{spdSay(), espeak("espeak-ng"), espeak("espeak")},
		"install speech-dispatcher or espeak-ng"
}

func say() synthesiser {
	return synthesiser{
		name: "say", program: "say", listing: []string{"-v", "?"},
		listed: regexp.MustCompile(`^(?P<name>.+?)\s+(?P<language>[a-z]{2,3}[_-]\S+)\s+#`),
		args: func(v Voice, _ int) []string { // it has no option for the volume
			return append(option("-v", v.name), "-f", "-")
		},
	}
}

// voiceVariable hands PowerShell a voice's name, which in its script would be code.
const voiceVariable = "FOVEA_VOICE_NAME"

func windows() synthesiser {
	powershell := func(script string) []string {
		return []string{
			"-NoProfile", "-NonInteractive", "-Command", "Add-Type -AssemblyName System.Speech; " +
				"$voice = New-Object System.Speech.Synthesis.SpeechSynthesizer; " + script,
		}
	}
	return synthesiser{
		name: "windows", program: "powershell",
		listing: powershell("[Console]::OutputEncoding = [Text.Encoding]::UTF8; " +
			"$voice.GetInstalledVoices() | Where-Object Enabled | " +
			"ForEach-Object { $_.VoiceInfo.Culture.Name + ' ' + $_.VoiceInfo.Name }"),
		listed: regexp.MustCompile(`^\x{feff}?(?P<language>\S+) (?P<name>.+)`),
		args: func(_ Voice, percent int) []string {
			return powershell(fmt.Sprintf("[Console]::InputEncoding = [Text.Encoding]::UTF8; "+
				"if ($env:%[1]s) { $voice.SelectVoice($env:%[1]s) }; $voice.Volume = %[2]d; "+
				"$voice.Speak([Console]::In.ReadToEnd())", voiceVariable, percent))
		},
	}
}

func spdSay() synthesiser {
	return synthesiser{
		name: "spd-say", program: "spd-say", listing: []string{"-L"}, hasDefaults: true,
		// Its columns are the name, the language and the variant. Each of espeak-ng's
		// voices comes again in a hundred variants, after a plus.
		listed: regexp.MustCompile(`^(?P<name>[^+]+?)\s+(?P<language>[a-z]{2,3}(?:[_-]\S+)?)\s+\S+$`),
		// Its volume runs from -100 to 100. On its standard input it would obey commands.
		args: func(v Voice, percent int) []string {
			return slices.Concat([]string{"--wait", "-i", fmt.Sprint(2*percent - 100)},
				option("-l", v.language), option("-y", v.name), []string{"--"})
		},
	}
}

func espeak(program string) synthesiser {
	return synthesiser{
		name: program, program: program, listing: []string{"--voices"}, toWAV: "--stdout",
		listed: regexp.MustCompile(
			`^\d+\s+(?P<language>\S+)\s+\S+\s+(?P<title>\S+)\s+(?P<name>\S+)(?P<others>.*)`),
		args: func(v Voice, percent int) []string {
			return append(option("-v", v.name), "-b", "1", "-a", fmt.Sprint(percent), "--stdin")
		},
	}
}

func (s synthesiser) voices(ctx context.Context, base string) []Voice {
	ctx, cancel := context.WithTimeout(ctx, maxListing)
	defer cancel()
	command := exec.CommandContext(ctx, s.path, s.listing...)
	command.WaitDelay = pipeLimit
	printed, _ := command.Output() // one that fails has no voice to offer
	return s.parse(string(printed), base)
}

// otherLanguage is one that an espeak voice also serves, with its rank there, as in "(en 2)".
var otherLanguage = regexp.MustCompile(`\((\S+) (\d+)\)`)

// parse ranks the voices for a language without a region.
func (s synthesiser) parse(listing, base string) (all []Voice) {
	for line := range strings.Lines(listing) {
		match := s.listed.FindStringSubmatch(strings.TrimSpace(line))
		if match == nil {
			continue
		}
		part := func(name string) string {
			if k := s.listed.SubexpIndex(name); k >= 0 {
				return match[k]
			}
			return ""
		}
		v := Voice{
			ID: s.name + ":" + part("name"), engine: s, name: part("name"),
			Name:     s.name + ": " + strings.ReplaceAll(cmp.Or(part("title"), part("name")), "_", " "),
			language: tagOf(part("language")),
		}
		if v.language != base {
			v.rank = lastRank
		}
		for _, other := range otherLanguage.FindAllStringSubmatch(part("others"), -1) {
			if v.others = append(v.others, other[1]); other[1] == base {
				v.rank, _ = strconv.Atoi(other[2]) // they are digits
			}
		}
		all = append(all, v)
	}
	return all
}

// lastRank is beyond any that espeak gives.
const lastRank = 100

func tagOf(code string) string { return strings.ToLower(strings.ReplaceAll(code, "_", "-")) }

func (s synthesiser) open(v Voice) output { return systemVoice{s, v} }

// systemVoice runs its synthesiser once for each text.
type systemVoice struct {
	synthesiser
	voice Voice
}

func (s systemVoice) speak(ctx context.Context, text string, volume float64) error {
	_, err := s.run(ctx, text, s.args(s.voice, int(math.Round(100*max(0, min(volume, 1))))), false)
	return err
}

func (s systemVoice) render(ctx context.Context, text string) ([]byte, error) {
	if s.toWAV == "" {
		return nil, fmt.Errorf("a voice of %s can be heard only on Fovea's computer: try it there", s.name)
	}
	return s.run(ctx, text, append(s.args(s.voice, 100), s.toWAV), true)
}

func (systemVoice) close() {}

func (s systemVoice) run(ctx context.Context, text string, args []string, keeps bool) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, maxSpeech)
	defer cancel()
	command := exec.CommandContext(ctx, s.path, args...)
	if slices.Contains(args, "--") {
		command.Args = append(command.Args, text)
	} else {
		command.Stdin = strings.NewReader(text + "\n")
	}
	var printed, written bytes.Buffer
	if keeps {
		command.Stdout = &written
	}
	command.Env = append(os.Environ(), voiceVariable+"="+s.voice.name)
	command.Stderr, command.WaitDelay = &printed, pipeLimit
	err := command.Run()
	if line := complaint.FindString(printed.String()); line != "" {
		return nil, fmt.Errorf("the program %s could not play, and says %.100q: %s", s.program, line,
			soundRemedy)
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return nil, fmt.Errorf("speaking with %s: %w: check that it speaks from a terminal", s.path, err)
	}
	return written.Bytes(), nil
}
