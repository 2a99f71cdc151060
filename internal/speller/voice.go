package speller

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode"
)

const (
	maxWaiting = 4 // sentences; the oldest gives way
	maxSpeech  = 2 * time.Minute
)

// synthesiser is a program that speaks its standard input, or the argument after a final "--".
type synthesiser struct {
	program string
	args    []string
}

func synthesisers(system string) (known []synthesiser, remedy string) {
	switch system {
	case "darwin":
		return []synthesiser{{"say", []string{"-f", "-"}}}, "put /usr/bin, which has say, on the PATH"
	case "windows":
		const script = "[Console]::InputEncoding = [Text.Encoding]::UTF8; " +
			"Add-Type -AssemblyName System.Speech; " +
			"(New-Object System.Speech.Synthesis.SpeechSynthesizer).Speak([Console]::In.ReadToEnd())"
		return []synthesiser{{"powershell", []string{"-NoProfile", "-NonInteractive", "-Command", script}}},
			"put Windows PowerShell on the PATH"
	}
	return []synthesiser{
		{"spd-say", []string{"--wait", "--"}}, // on its standard input it would obey commands
		{"espeak-ng", []string{"-b", "1", "--stdin"}},
		{"espeak", []string{"-b", "1", "--stdin"}},
	}, "install speech-dispatcher or espeak-ng"
}

// Voice speaks through the system's synthesiser. Any goroutine may use it.
type Voice struct {
	found   []synthesiser
	waiting chan string
	stop    context.CancelFunc
	stopped chan struct{}

	mutex sync.Mutex
	err   error
}

// NewVoice finds the system's voice. The caller must close it.
func NewVoice() (*Voice, error) {
	known, remedy := synthesisers(runtime.GOOS)
	v := &Voice{waiting: make(chan string, maxWaiting), stopped: make(chan struct{})}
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

// Say returns at once, and has the text spoken after what was said before.
func (v *Voice) Say(text string) {
	// Synthesisers take control characters, [[...]] and <...> for commands.
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || strings.ContainsRune("[]<>", r) {
			return ' '
		}
		return r
	}, text))
	for text != "" {
		select {
		case v.waiting <- text:
			return
		default:
		}
		select {
		case <-v.waiting:
		default:
		}
	}
}

// Err returns why the last text was not spoken, or nil if it was.
func (v *Voice) Err() error {
	v.mutex.Lock()
	defer v.mutex.Unlock()
	return v.err
}

// Close ends the synthesiser and drops what has not been spoken.
func (v *Voice) Close() {
	v.stop()
	<-v.stopped
}

func (v *Voice) run(ctx context.Context) {
	defer close(v.stopped)
	for {
		select {
		case <-ctx.Done():
			return
		case text := <-v.waiting:
			err := v.speak(ctx, text)
			if ctx.Err() == nil {
				v.mutex.Lock()
				v.err = err
				v.mutex.Unlock()
			}
		}
	}
}

// speak tries each synthesiser in turn, since one may be installed and yet have no server or voice.
func (v *Voice) speak(ctx context.Context, text string) (err error) {
	for _, s := range v.found {
		if err = s.speak(ctx, text); err == nil {
			break
		}
	}
	return err
}

func (s synthesiser) speak(ctx context.Context, text string) error {
	ctx, cancel := context.WithTimeout(ctx, maxSpeech)
	defer cancel()
	command := exec.CommandContext(ctx, s.program, s.args...)
	if slices.Contains(s.args, "--") {
		command.Args = append(command.Args, text)
	} else {
		command.Stdin = strings.NewReader(text + "\n")
	}
	if err := command.Run(); err != nil {
		return fmt.Errorf("speaking with %s: %w: check that it speaks from a terminal", s.program, err)
	}
	return nil
}
