package voice

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"time"
	"unicode"

	"fovea/internal/sound"
	"fovea/internal/textfile"
)

// Piper may take piperPatience to load a voice and begin, and perByte more for a long text, before
// another voice speaks in its place.
const piperPatience, perByte = 10 * time.Second, 50 * time.Millisecond

// errUnspeakable is no fault of a voice, which stays in use.
var errUnspeakable = errors.New("there is no letter or digit to speak")

// piper is the neural synthesiser Piper, with a folder of voices: NAME.onnx beside NAME.onnx.json.
type piper struct{ path, folder string }

func (p piper) voices(context.Context, string) (all []Voice) {
	entries, _ := os.ReadDir(p.folder) // most have no such folder
	for _, entry := range entries {
		name, isModel := strings.CutSuffix(entry.Name(), ".onnx")
		if !isModel {
			continue
		}
		var config struct {
			Language struct{ Code string }
			Espeak   struct{ Voice string }
		}
		// A voice with damaged settings goes by its name, so that Piper comes to say what is wrong.
		data, _ := textfile.ReadFile(filepath.Join(p.folder, entry.Name()+".json"), 1<<20)
		_ = json.Unmarshal(data, &config)
		named, _, _ := strings.Cut(name, "-")
		all = append(all, Voice{
			ID: "piper:" + name, Name: "Piper: " + name, engine: p, name: name,
			language: tagOf(cmp.Or(config.Language.Code, config.Espeak.Voice, named)),
		})
	}
	return all
}

// piperProcess stays running, because loading a voice takes far longer than a sentence does. For each
// line that it reads it writes a WAV file, and prints that one's path.
type piperProcess struct {
	failure error // to start
	folder  string
	input   io.WriteCloser
	written chan string // closed when it has ended
	last    string      // what else it printed last, to be read once it has ended
	stop    context.CancelFunc
	reading sync.WaitGroup
}

func (p piper) open(v Voice) output {
	ctx, stop := context.WithCancel(context.Background())
	process := &piperProcess{written: make(chan string), stop: stop}
	if err := process.start(ctx, p.path, filepath.Join(p.folder, v.name+".onnx")); err != nil {
		process.failure = fmt.Errorf("starting Piper: %w", err)
	}
	return process
}

func (p *piperProcess) start(ctx context.Context, program, model string) (err error) {
	if p.folder, err = os.MkdirTemp("", "fovea-speech-"); err != nil {
		return err
	}
	command := exec.CommandContext(ctx, program, "--model", model, "--output_dir", p.folder)
	command.Env = append(os.Environ(), "PYTHONIOENCODING=utf-8")
	// Piper in Python prints the path among its messages, and the older one in C++ as its output.
	printed, printer := io.Pipe()
	command.Stdout, command.Stderr, command.WaitDelay = printer, printer, pipeLimit
	if p.input, err = command.StdinPipe(); err != nil {
		return err
	}
	if err := command.Start(); err != nil {
		return err
	}
	yield(command.Process)
	p.reading.Go(func() { printer.CloseWithError(command.Wait()) })
	p.reading.Go(func() { p.read(ctx, printed) })
	return nil
}

func (p *piperProcess) read(ctx context.Context, printed *io.PipeReader) {
	defer close(p.written)
	defer printed.Close()
	for lines := bufio.NewScanner(printed); lines.Scan(); {
		line := strings.TrimSpace(lines.Text())
		_, name, isOurs := strings.Cut(line, filepath.Base(p.folder))
		if !isOurs || !strings.HasSuffix(name, ".wav") {
			p.last = cmp.Or(line, p.last)
			continue
		}
		select {
		case p.written <- filepath.Join(p.folder, filepath.Base(name)):
		case <-ctx.Done():
			return
		}
	}
}

func (p *piperProcess) render(ctx context.Context, text string) ([]byte, error) {
	if p.failure != nil {
		return nil, p.failure
	}
	// Piper 1.8 crashes on a line that makes no sound, such as "...".
	if !strings.ContainsFunc(text, func(r rune) bool { return unicode.In(r, unicode.L, unicode.Nd) }) {
		return nil, errUnspeakable
	}
	patience := piperPatience + time.Duration(len(text))*perByte
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	p.reading.Go(func() { _, _ = io.WriteString(p.input, text+"\n") }) // its end tells more
	select {
	case <-ctx.Done():
		return nil, fmt.Errorf("there was no speech from Piper within %.0f s: choose a smaller voice",
			patience.Seconds())
	case path, isRunning := <-p.written:
		if !isRunning {
			return nil, fmt.Errorf("the program piper ended, and says %.160q: check that it speaks from a "+
				"terminal with this voice", p.last)
		}
		defer os.Remove(path)
		return os.ReadFile(path)
	}
}

func (p *piperProcess) speak(ctx context.Context, text string, volume float64) error {
	wav, err := p.render(ctx, text)
	if err != nil {
		return err
	}
	return sound.PlayWAV(ctx, wav, volume)
}

func (p *piperProcess) close() {
	p.stop()
	p.reading.Wait()
	if p.folder != "" {
		_ = os.RemoveAll(p.folder) // it is empty but for a sentence that was cut off
	}
}
