package serialport

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"time"

	"go.bug.st/serial"
)

const (
	baudRate = 115200
	// poll is the longest that Await goes without looking at its context.
	poll = 20 * time.Millisecond
	// readSize takes in a backlog of several seconds in a few reads.
	readSize = 16 << 10
)

// ErrTimeout says that what was waited for did not happen in time.
var ErrTimeout = errors.New("timed out")

var errBusy = errors.New("the port is locked")

// Port is an open serial port. One goroutine uses it.
type Port struct {
	name   string
	port   serial.Port
	claim  claim
	buffer []byte
}

// Open opens a port for this program alone, at 115200 baud, 8-N-1 and raw. It sends nothing.
func Open(name string) (*Port, error) {
	if name == "" {
		return nil, errors.New("no serial port is named: `fovea list` shows those there are")
	}
	// The claim comes first, so as not to change the settings of a port that is in use.
	claim, err := newClaim(name)
	if err != nil {
		return nil, explain(name, err)
	}
	port, err := serial.Open(name, &serial.Mode{BaudRate: baudRate, DataBits: 8})
	if err != nil {
		claim.release()
		return nil, explain(name, err)
	}
	claim.keepFromChildren()
	return &Port{name: name, port: port, claim: claim, buffer: make([]byte, readSize)}, nil
}

func explain(name string, err error) error {
	is := func(code serial.PortErrorCode) bool {
		var portErr *serial.PortError
		return errors.As(err, &portErr) && portErr.Code() == code
	}
	switch {
	case errors.Is(err, fs.ErrNotExist) || is(serial.PortNotFound):
		return fmt.Errorf("there is no serial port %s: plug the device in or pair it, and look for "+
			"its port with `fovea list`", name)
	case errors.Is(err, errBusy) || is(serial.PortBusy):
		return fmt.Errorf("%s is busy: close the other program that is using it", name)
	case errors.Is(err, fs.ErrPermission) || is(serial.PermissionDenied):
		return fmt.Errorf("no permission to use %s: join the group that owns it, usually with "+
			"`sudo usermod -aG dialout $USER`, and log in again", name)
	case is(serial.InvalidSerialPort):
		return fmt.Errorf("%s is not a serial port: `fovea list` shows those there are", name)
	}
	return fmt.Errorf("opening the serial port %s: %w", name, err)
}

// Name returns the name by which the port was opened.
func (p *Port) Name() string { return p.name }

// Read returns as soon as there are bytes. After the time-out it returns none, and no error.
func (p *Port) Read(into []byte, timeout time.Duration) (int, error) {
	if err := p.port.SetReadTimeout(max(timeout, 0)); err != nil {
		return 0, p.gone(err)
	}
	n, err := p.port.Read(into)
	if err != nil {
		return n, p.gone(err)
	}
	return n, nil
}

// Write sends all of data.
func (p *Port) Write(data []byte) (int, error) {
	sent := 0
	for sent < len(data) {
		n, err := p.port.Write(data[sent:])
		sent += n
		if err != nil {
			return sent, p.gone(err)
		}
	}
	return sent, nil
}

func (p *Port) gone(err error) error {
	return fmt.Errorf("%s is gone (%w): connect the device again", p.name, err)
}

// Await hands whatever arrives to done until that returns true, or else returns [ErrTimeout] after
// the limit. While nothing arrives it calls done every 20 ms with no bytes. The bytes are only lent.
func (p *Port) Await(ctx context.Context, limit time.Duration, done func(data []byte) bool) error {
	deadline := time.Now().Add(limit)
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		// Looking before the read gives the device a last chance if this program was suspended.
		expired := time.Now().After(deadline)
		n, err := p.Read(p.buffer, poll)
		switch {
		case err != nil:
			return err
		case done(p.buffer[:n]):
			return nil
		case expired:
			return ErrTimeout
		}
	}
}

// Drain discards what arrives until there is a quiet spell, or returns [ErrTimeout] after the limit.
func (p *Port) Drain(ctx context.Context, quiet, limit time.Duration) error {
	heard := time.Now()
	return p.Await(ctx, limit, func(data []byte) bool {
		if len(data) > 0 {
			heard = time.Now()
		}
		return time.Since(heard) >= quiet
	})
}

// Close frees the port. It may be called again.
func (p *Port) Close() error {
	defer p.claim.release()
	if err := p.port.Close(); err != nil {
		return fmt.Errorf("closing %s: %w", p.name, err)
	}
	return nil
}
