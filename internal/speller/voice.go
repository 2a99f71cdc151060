package speller

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"time"
	"unicode"
)

const (
	maxWaiting = 4 // sentences; the oldest gives way
	maxSpeech  = 2 * time.Minute
	// pipeLimit ends the wait for the messages of a server that the synthesiser has left running.
	pipeLimit = 100 * time.Millisecond

	soundRemedy = "check that a loudspeaker is connected, and chosen in the system's sound settings"
)

// ErrCutOff is the outcome of a text that was still to be spoken when the voice was closed.
var ErrCutOff = errors.New("the run ended first")

// complaint matches what espeak-ng and espeak print, before they exit with 0, when they cannot play.
// ALSA's own lines are no sign, since it prints many while it looks for a device that works.
var complaint = regexp.MustCompile(`(?im)^(error\b|wave_open_sound\b.*err=).*`)

// synthesiser is a program that speaks its standard input, or the argument after a final "--".
type synthesiser struct {
	program string
	args    func(percent int) []string // for a volume, where 100 is the synthesiser's usual one
}

func synthesisers(system string) (known []synthesiser, remedy string) {
	switch system {
	case "darwin":
		say := func(int) []string { return []string{"-f", "-"} } // it has no option for the volume
		return []synthesiser{{"say", say}}, "put /usr/bin, which has say, on the PATH"
	case "windows":
		const script = "[Console]::InputEncoding = [Text.Encoding]::UTF8; " +
			"Add-Type -AssemblyName System.Speech; " +
			"$voice = New-Object System.Speech.Synthesis.SpeechSynthesizer; $voice.Volume = %d; " +
			"$voice.Speak([Console]::In.ReadToEnd())"
		powershell := func(percent int) []string {
			return []string{"-NoProfile", "-NonInteractive", "-Command", fmt.Sprintf(script, percent)}
		}
		return []synthesiser{{"powershell", powershell}}, "put Windows PowerShell on the PATH"
	}
	// Its volume runs from -100 to 100. On its standard input it would obey commands.
	spdSay := func(percent int) []string {
		return []string{"--wait", "-i", fmt.Sprint(2*percent - 100), "--"}
	}
	espeak := func(percent int) []string {
		return []string{"-b", "1", "-a", fmt.Sprint(percent), "--stdin"}
	}
	return []synthesiser{{"spd-say", spdSay}, {"espeak-ng", espeak}, {"espeak", espeak}},
		"install speech-dispatcher or espeak-ng"
}

// Voice speaks through the system's synthesiser. One goroutine at a time uses it.
type Voice struct {
	// Volume is that of the next texts, up to 1.
	Volume float64

	found   []synthesiser
	waiting chan utterance
	stop    context.CancelFunc
	stopped chan struct{}
}

type utterance struct {
	text   string
	volume float64
	done   func(error)
}

// NewVoice finds the system's voice. The caller must close it.
func NewVoice() (*Voice, error) {
	known, remedy := synthesisers(runtime.GOOS)
	v := &Voice{Volume: 1, waiting: make(chan utterance, maxWaiting), stopped: make(chan struct{})}
	for _, s := range known {
		if path, err := exec.LookPath(s.program); err == nil {
			v.found = append(v.found, synthesiser{path, s.args})
		}
	}
	if len(v.found) == 0 {
		return nil, errors.New("no voice was found: " + remedy)
	}
	ctx, stop := context.WithCancel(context.Background())
	v.stop = stop
	go v.run(ctx)
	return v, nil
}

// Say returns at once, and has the text spoken after what was said before. Unless the voice is
// closed already, done is called once, from any goroutine, with nil or why the text was not spoken.
func (v *Voice) Say(text string, done func(error)) {
	// Synthesisers take control characters, [[...]] and <...> for commands.
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune("[]<>", r) {
			return ' '
		}
		return r
	}, text))
	for {
		select {
		case v.waiting <- utterance{text, v.Volume, done}:
			return
		default:
		}
		select {
		case oldest := <-v.waiting:
			oldest.done(errors.New("too many sentences were waiting"))
		default:
		}
	}
}

// Close ends the synthesiser. When it returns, every text has had its outcome.
func (v *Voice) Close() {
	v.stop()
	<-v.stopped
	for range len(v.waiting) {
		(<-v.waiting).done(ErrCutOff)
	}
}

// TryVoice speaks a sentence, and returns when it has been spoken.
func TryVoice(ctx context.Context) error {
	v, err := NewVoice()
	if err != nil {
		return err
	}
	defer v.Close()
	outcome := make(chan error, 1)
	v.Say("This is the voice of Fovea.", func(err error) { outcome <- err })
	select {
	case err := <-outcome:
		return err
	case <-ctx.Done():
		return errors.New("the voice did not finish its sentence: " + soundRemedy)
	}
}

func (v *Voice) run(ctx context.Context) {
	defer close(v.stopped)
	for {
		select {
		case <-ctx.Done():
			return
		case next := <-v.waiting:
			err := v.speak(ctx, next)
			if err != nil && ctx.Err() != nil {
				err = ErrCutOff
			}
			next.done(err)
		}
	}
}

// speak tries each synthesiser in turn, since one may be installed and yet have no server or voice.
func (v *Voice) speak(ctx context.Context, u utterance) (err error) {
	for _, s := range v.found {
		if err = s.speak(ctx, u.text, u.volume); err == nil {
			break
		}
	}
	return err
}

func (s synthesiser) speak(ctx context.Context, text string, volume float64) error {
	ctx, cancel := context.WithTimeout(ctx, maxSpeech)
	defer cancel()
	args := s.args(int(math.Round(100 * max(0, min(volume, 1)))))
	command := exec.CommandContext(ctx, s.program, args...)
	if slices.Contains(args, "--") {
		command.Args = append(command.Args, text)
	} else {
		command.Stdin = strings.NewReader(text + "\n")
	}
	var printed strings.Builder
	command.Stderr, command.WaitDelay = &printed, pipeLimit
	err := command.Run()
	if line := complaint.FindString(printed.String()); line != "" {
		return fmt.Errorf("the program %s could not play, and says %.100q: %s",
			filepath.Base(s.program), line, soundRemedy)
	}
	if err != nil && !errors.Is(err, exec.ErrWaitDelay) {
		return fmt.Errorf("speaking with %s: %w: check that it speaks from a terminal", s.program, err)
	}
	return nil
}
