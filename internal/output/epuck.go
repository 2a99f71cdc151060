package output

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"time"

	"fovea/internal/serialport"
	"fovea/paradigm"
)

// The geometry is from e-puck.org, "Mechanics of the e-puck".
const (
	epuckStepsPerTurn = 1000
	epuckWheelMm      = 41
	epuckWheelBaseCm  = 5.3
	// epuckMaxCmPerS is within the motors' 1000 steps a second for any wheel that is allowed.
	epuckMaxCmPerS = 10

	// epuckStop ends with one terminator, as every command must.
	epuckStop = "S\r"
)

type epuckSettings struct {
	speeds
	wheelMm float64
}

type epuckLink struct {
	epuckSettings
	port     *serialport.Port
	guardian *epuckGuardian
	isMoving bool
	reply    []byte // the start of the line that is arriving
}

func readEPuck(place string) (port string, s epuckSettings, err error) {
	parts := strings.Split(place, ",")
	if parts[0] == "" {
		return "", s, specErrorf("the output epuck needs a serial port, as in epuck:/dev/rfcomm0: " +
			"`fovea list` shows those there are")
	}
	s.wheelMm = epuckWheelMm
	wheel := number("wheel", &s.wheelMm, 35, 50, "mm")
	s.speeds, err = readSpeeds("epuck", parts[1:], epuckMaxCmPerS, wheel)
	return parts[0], s, err
}

func openEPuck(place string, _ Surroundings) (Output, error) {
	name, settings, err := readEPuck(place)
	if err != nil {
		return nil, err
	}
	return keep("epuck:"+name, func(ctx context.Context) (link, error) {
		port, err := serialport.Open(name)
		if err != nil {
			return nil, err
		}
		l := &epuckLink{epuckSettings: settings, port: port}
		if err = l.greet(ctx); err == nil {
			l.guardian, err = startGuardian(port)
		}
		if err != nil {
			port.Close()
			return nil, err
		}
		return l, nil
	})
}

// greet stops the robot. The first answer may be an old one and the first stop may be swallowed by half
// a command, so it wants two answers with a silence between them.
func (l *epuckLink) greet(ctx context.Context) error {
	const quiet = 40 * time.Millisecond
	err := l.insist(ctx)
	if err == nil {
		err = l.port.Drain(ctx, quiet, dialLimit)
	}
	if err == nil {
		err = l.insist(ctx)
	}
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, serialport.ErrTimeout) {
		return errors.New("no e-puck answers: is it on and in range, with its selector at 3 for " +
			"Bluetooth or 8 for USB?")
	}
	return err
}

// insist sends stops until one is answered. A robot that was left in its binary mode, as by one stray
// byte above 127, ignores them until it gets a zero.
func (l *epuckLink) insist(ctx context.Context) error {
	for stop := epuckStop; ; stop = "\x00" + epuckStop {
		if err := l.write(stop, dialLimit); err != nil {
			return err
		}
		err := l.port.Await(ctx, answerLimit, func(data []byte) bool { return l.count(data, "s") > 0 })
		if !errors.Is(err, serialport.ErrTimeout) {
			return err
		}
	}
}

// count returns how many lines have ended that are just one of the letters.
func (l *epuckLink) count(data []byte, letters string) (n int) {
	for _, b := range data {
		switch {
		case b == '\r' || b == '\n':
			if len(l.reply) == 1 && strings.IndexByte(letters, l.reply[0]) >= 0 {
				n++
			}
			l.reply = l.reply[:0]
		case len(l.reply) < 2:
			l.reply = append(l.reply, b)
		}
	}
	return n
}

// write has a time limit, which the serial library lacks. Closing the port ends a write that is left.
func (l *epuckLink) write(command string, limit time.Duration) error {
	done := make(chan error, 1)
	go func() {
		_, err := l.port.Write([]byte(command))
		done <- err
	}()
	select {
	case err := <-done:
		return err
	case <-time.After(limit):
		return fmt.Errorf("%s has taken no data for %v", l.port.Name(), limit)
	}
}

// wheels returns steps a second.
func (s epuckSettings) wheels(action paradigm.Action) (left, right int) {
	cmPerS, radiansPerS := s.during(action)
	stepCm := math.Pi * s.wheelMm / 10 / epuckStepsPerTurn
	aside := radiansPerS * epuckWheelBaseCm / 2
	return int(math.Round((cmPerS - aside) / stepCm)), int(math.Round((cmPerS + aside) / stepCm))
}

// tell warns the guardian before the robot moves, and stop relieves it only afterwards, so that there
// is no moment at which this process may die unnoticed.
func (l *epuckLink) tell(c Command) error {
	left, right := l.wheels(c.Action)
	if left == 0 && right == 0 {
		return l.stop()
	}
	l.isMoving = true
	if err := l.guardian.beat(l.isMoving); err != nil {
		return err
	}
	return l.write(fmt.Sprintf("D,%d,%d\r", left, right), writeLimit)
}

func (l *epuckLink) stop() error {
	if err := l.write(epuckStop, writeLimit); err != nil {
		return err
	}
	l.isMoving = false
	return l.guardian.beat(l.isMoving)
}

func (l *epuckLink) answers() (int, error) {
	var data [1024]byte
	n, err := l.port.Read(data[:], time.Millisecond) // Windows gives no meaning to a time-out of 0
	if err != nil {
		return 0, err
	}
	return l.count(data[:n], "ds"), l.guardian.beat(l.isMoving)
}

func (l *epuckLink) close() {
	l.guardian.dismiss()
	l.port.Close()
}
