// Package guardian runs this program a second time, to undo what it has begun if it dies or freezes.
package guardian

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"syscall"
	"time"
)

const (
	roleVariable = "FOVEA_GUARDIAN"
	ready        = 'r'
	startLimit   = 5 * time.Second
	endLimit     = time.Second
)

// Process is a guardian, as the process that it guards sees it.
type Process struct {
	// Input and Output are the other ends of its standard input and output.
	Input, Output *os.File
	command       *exec.Cmd
}

// Start returns once the guardian has called [Ready]. Only on Linux can it be lent files.
func Start(role string, files ...*os.File) (*Process, error) {
	command, err := again()
	if err != nil {
		return nil, err
	}
	// `pkill -f fovea` must find nothing in these. A program that does not call IsAsked refuses the flag,
	// and does not run twice.
	command.Args = []string{"guardian", "--" + role + "-guardian"}
	command.Env, command.ExtraFiles = append(os.Environ(), roleVariable+"="+role), files
	p := &Process{command: command}
	if err := p.start(); err != nil {
		p.closePipes()
		return nil, err
	}
	defer time.AfterFunc(startLimit, p.Kill).Stop()
	var reply [1]byte
	if _, err := io.ReadFull(p.Output, reply[:]); err != nil || reply[0] != ready {
		p.Dismiss()
		return nil, fmt.Errorf("it never became ready (%v)", command.ProcessState)
	}
	return p, nil
}

func (p *Process) start() error {
	heard, input, err := os.Pipe()
	if err != nil {
		return err
	}
	defer heard.Close()
	p.Input = input
	output, said, err := os.Pipe()
	if err != nil {
		return err
	}
	defer said.Close()
	p.Output, p.command.Stdin, p.command.Stdout = output, heard, said
	return p.command.Start()
}

func (p *Process) closePipes() { _, _ = p.Input.Close(), p.Output.Close() }

// Kill leaves it no time for its work. [Process.Dismiss] must still be called.
func (p *Process) Kill() { _ = p.command.Process.Kill() }

// Dismiss ends its input, and returns when it has exited.
func (p *Process) Dismiss() {
	p.Input.Close()
	defer time.AfterFunc(endLimit, p.Kill).Stop()
	_ = p.command.Wait()
	p.closePipes()
}

// IsAsked reports whether this process was started as the guardian with that role.
func IsAsked(role string) bool { return os.Getenv(roleVariable) == role }

// Ready is for a guardian to call when it can do its work.
func Ready() {
	// A service manager signals every process, and the guardian must be the last to go.
	signal.Ignore(syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGPIPE)
	rename()
	_, _ = os.Stdout.Write([]byte{ready})
}

// Watch passes each message from read to hear, which reports whether there is now something to stop. If
// there is, and no message comes within the limit, it calls stop. When read fails it calls stop and
// returns what hear last reported.
func Watch[M any](read func() (M, error), limit time.Duration, hear func(M) bool, stop func()) bool {
	messages := make(chan M)
	go func() {
		defer close(messages)
		for message, err := read(); err == nil; message, err = read() {
			messages <- message
		}
	}()
	var late <-chan time.Time // nil while there is nothing to stop
	for {
		select {
		case <-late:
			// Again and again, for the process may have frozen just before it wrote a command.
			late = time.After(limit)
			stop()
		case message, isAlive := <-messages:
			if !isAlive {
				stop()
				return late != nil
			}
			late = nil
			if hear(message) {
				late = time.After(limit)
			}
		}
	}
}
