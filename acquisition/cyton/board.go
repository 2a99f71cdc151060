package cyton

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"fovea/internal/serialport"
)

// The commands are those of OpenBCI's "Cyton Board SDK".
const (
	channelLetters = "12345678QWERTYUI"
	endOfReply     = "$$$"

	// quiet is longer than a command waits for the radio, which the board polls every 80 ms.
	quiet = 200 * time.Millisecond
	// replyLimit allows for a reset, which takes about a second.
	replyLimit = 3 * time.Second
	// silenceLimit is just over two turns of the counter.
	silenceLimit = 2500 * time.Millisecond

	checkTheBoard = "is the board charged, in range and switched to PC, and the dongle at GPIO_6?"
	checkThePort  = "look for the dongle's port with `fovea list`"
)

var firmwareLine = regexp.MustCompile(`Firmware: (v(\d{1,4})[.\d]{0,12})`)

// board is the conversation with a Cyton.
type board struct {
	port     *serialport.Port
	options  Options // with nothing left to default
	firmware string
}

// connect leaves the board set up and stopped, with no test current, whatever it was doing.
func connect(ctx context.Context, o Options) (*board, error) {
	o, err := o.complete()
	if err != nil {
		return nil, err
	}
	port, err := serialport.Open(o.Port)
	if err != nil {
		return nil, err
	}
	b := &board{port: port, options: o}
	for _, stage := range []func(context.Context) error{b.stop, b.reset, b.setRate, b.configure} {
		if err := stage(ctx); err != nil {
			return nil, errors.Join(err, port.Close())
		}
	}
	return b, nil
}

func (b *board) send(command string) error {
	_, err := b.port.Write([]byte(command))
	return err
}

func (b *board) stop(ctx context.Context) error {
	if err := b.send("s"); err != nil {
		return err
	}
	err := b.port.Drain(ctx, quiet, replyLimit)
	if errors.Is(err, serialport.ErrTimeout) {
		return fmt.Errorf("the device on %s goes on sending when told to stop, so may not be a Cyton: %s",
			b.port.Name(), checkThePort)
	}
	return err
}

// ask returns the reply to a command. Only its end is relied on, since the wording varies.
func (b *board) ask(ctx context.Context, command string) (string, error) {
	if err := b.send(command); err != nil {
		return "", err
	}
	var heard []byte
	err := b.port.Await(ctx, replyLimit, func(data []byte) bool {
		heard = append(heard, data...)
		return bytes.Contains(heard, []byte(endOfReply))
	})
	reply, _, _ := strings.Cut(string(heard), endOfReply)
	reply = strings.TrimSpace(reply)
	switch timedOut := errors.Is(err, serialport.ErrTimeout); {
	case timedOut && reply == "":
		return "", fmt.Errorf("no reply from %s: %s", b.port.Name(), checkTheBoard)
	case timedOut:
		return "", b.stranger(reply)
	case err == nil && strings.Contains(reply, "Failure"): // which is also how the dongle says "no board"
		return "", fmt.Errorf("%s answered %q with %.80q: %s", b.port.Name(), command, reply, checkTheBoard)
	}
	return reply, err
}

func (b *board) stranger(reply string) error {
	return fmt.Errorf("the device on %s is not a Cyton, since it answered %.40q: %s",
		b.port.Name(), reply, checkThePort)
}

func (b *board) askEach(ctx context.Context, commands ...string) error {
	for _, command := range commands {
		if _, err := b.ask(ctx, command); err != nil {
			return err
		}
	}
	return nil
}

// reset resets the converters, which ends any test current, and checks who is answering.
func (b *board) reset(ctx context.Context) error {
	banner, err := b.ask(ctx, "v")
	if err != nil {
		return err
	}
	if !strings.Contains(banner, "OpenBCI") {
		return b.stranger(banner)
	}
	var major int
	b.firmware, major = firmwareOf(banner)
	if major < 3 { // would take the command for the pins as one to switch a channel off
		return fmt.Errorf("the Cyton on %s has firmware %s, which cannot send its pins: update it to v3",
			b.port.Name(), b.firmware)
	}
	return nil
}

func firmwareOf(banner string) (name string, major int) {
	match := firmwareLine.FindStringSubmatch(banner)
	if match == nil {
		return "v1", 1 // which does not name itself
	}
	major, _ = strconv.Atoi(match[2])
	return match[1], major
}

// setRate selects 250 Hz, since another rate outlasts a reset. Selecting one leaves the converters with
// a direct test current, and only a reset makes that alternate again.
func (b *board) setRate(ctx context.Context) error {
	reply, err := b.ask(ctx, "~~")
	if err != nil || strings.Contains(reply, "250") {
		return err
	}
	if err := b.askEach(ctx, "~6"); err != nil {
		return err
	}
	return b.reset(ctx)
}

func (b *board) configure(ctx context.Context) error {
	// Time stamps outlast a reset too.
	if err := b.askEach(ctx, ">"); err != nil {
		return err
	}
	reply, err := b.ask(ctx, "C")
	if err != nil {
		return err
	}
	fitted := chipChannels
	if strings.HasSuffix(reply, "16") {
		fitted = 2 * chipChannels
	}
	if b.options.Channels == 0 {
		b.options.Channels = fitted
	}
	if b.options.Channels > fitted {
		return fmt.Errorf("the Cyton on %s has no Daisy: switch it off and seat the Daisy, or use 8 "+
			"channels", b.port.Name())
	}

	var commands []string
	for channel := range fitted {
		commands = append(commands, currentOff(channel), recording(channel, b.options.Gain))
	}
	if b.options.Channels < fitted {
		commands = append(commands, "c")
	}
	if b.options.Aux == Digital {
		return b.askEach(ctx, append(commands, "/3")...)
	}
	return b.askEach(ctx, append(commands, "/2")...)
}

// recording sets a channel to a gain, in the bias and against the common reference.
func recording(channel, gain int) string {
	return fmt.Sprintf("x%c0%d0110X", channelLetters[channel], gainCode(gain))
}

func currentOff(channel int) string { return fmt.Sprintf("z%c00Z", channelLetters[channel]) }

// listen hands the stream to take until that has heard a packet, and explains a silence.
func (b *board) listen(ctx context.Context, take func(data []byte) (heard bool)) error {
	received := 0
	err := b.port.Await(ctx, silenceLimit, func(data []byte) bool {
		received += len(data)
		return take(data)
	})
	switch {
	case !errors.Is(err, serialport.ErrTimeout):
		return err
	case received > 3*packetSize:
		return fmt.Errorf("the Cyton on %s has sent no valid packet for %v, only noise: move it nearer "+
			"the dongle, or switch it off and on", b.port.Name(), silenceLimit)
	}
	return fmt.Errorf("the Cyton on %s has been silent for %v: %s",
		b.port.Name(), silenceLimit, checkTheBoard)
}
