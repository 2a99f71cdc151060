package unicorn

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"time"

	"fovea/acquisition"
	"fovea/internal/serialport"
)

const (
	startCommand    = "\x61\x7C\x87"
	stopCommand     = "\x63\x5C\xC5"
	acknowledgement = "\x00\x00\x00"

	quiet     = 200 * time.Millisecond
	stopLimit = 3 * time.Second
	// startLimit allows for Bluetooth, which may connect only when the port is opened.
	startLimit = 5 * time.Second
	// batteryLimit is how long Open waits for the first packets, which tell the charge.
	batteryLimit = 500 * time.Millisecond
	silenceLimit = 2 * time.Second

	lowBatteryPercent = 20

	checkTheHeadset = "is the Unicorn switched on, charged, paired and in range?"
	checkThePort    = "look for the Unicorn's port with `fovea list`"
)

type source struct {
	port   *serialport.Port
	parser *parser
	now    func() time.Duration
	block  acquisition.Block // received, and not yet read
}

// Open starts the Unicorn on a serial port, such as /dev/rfcomm0 or COM5. Its channels are Fz, C3, Cz,
// C4, Pz, PO7, Oz and PO8, in microvolts at 250 Hz, stamped on the monotonic clock now. The source's
// Info warns whenever the battery is low. The context bounds only the opening.
func Open(ctx context.Context, port string, now func() time.Duration) (acquisition.Source, error) {
	opened, err := serialport.Open(port)
	if err != nil {
		return nil, err
	}
	s := &source{port: opened, parser: newParser(), now: now}
	for _, stage := range []func(context.Context) error{s.stop, s.start, s.awaitBattery} {
		if err := stage(ctx); err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	return s, nil
}

// stop silences a headset that an earlier program left streaming.
func (s *source) stop(ctx context.Context) error {
	if _, err := s.port.Write([]byte(stopCommand)); err != nil {
		return err
	}
	err := s.port.Drain(ctx, quiet, stopLimit)
	if errors.Is(err, serialport.ErrTimeout) {
		return fmt.Errorf("the device on %s goes on sending when told to stop, so may not be a Unicorn: %s",
			s.port.Name(), checkThePort)
	}
	return err
}

func (s *source) start(ctx context.Context) error {
	if _, err := s.port.Write([]byte(startCommand)); err != nil {
		return err
	}
	var reply []byte
	err := s.port.Await(ctx, startLimit, func(data []byte) bool {
		reply = append(reply, data...)
		_, packets, acknowledged := bytes.Cut(reply, []byte(acknowledgement))
		if acknowledged {
			s.take(packets)
		}
		return acknowledged
	})
	switch {
	case !errors.Is(err, serialport.ErrTimeout):
		return err
	case len(reply) > 0:
		return fmt.Errorf("the device on %s is not a Unicorn, since it answered %.40q: %s",
			s.port.Name(), reply, checkThePort)
	}
	return fmt.Errorf("no reply from %s: %s", s.port.Name(), checkTheHeadset)
}

// awaitBattery leaves a silence for Read to report.
func (s *source) awaitBattery(ctx context.Context) error {
	if err := s.fill(ctx, batteryLimit); !errors.Is(err, serialport.ErrTimeout) {
		return err
	}
	return nil
}

func (s *source) take(data []byte) (filled bool) {
	s.block = s.parser.feed(data, s.now())
	return len(s.block.Times) > 0
}

func (s *source) fill(ctx context.Context, limit time.Duration) error {
	if len(s.block.Times) > 0 {
		return ctx.Err()
	}
	return s.port.Await(ctx, limit, s.take)
}

func (s *source) Info() acquisition.Info {
	info := acquisition.Info{Device: "g.tec Unicorn Hybrid Black", RateHz: rateHz}
	for _, name := range [channels]string{"Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8"} {
		info.Channels = append(info.Channels, acquisition.Channel{Name: name, Unit: acquisition.Microvolts})
	}
	if percent := s.parser.batteryPercent; percent <= lowBatteryPercent {
		info.Warnings = append(info.Warnings,
			fmt.Sprintf("the Unicorn's battery is at %d %%: take the headset off and charge it", percent))
	}
	return info
}

func (s *source) Read(ctx context.Context) (acquisition.Block, error) {
	err := s.fill(ctx, silenceLimit)
	if errors.Is(err, serialport.ErrTimeout) {
		err = fmt.Errorf("no samples from %s for %v: %s", s.port.Name(), silenceLimit, checkTheHeadset)
	}
	if err != nil {
		return acquisition.Block{}, err
	}
	block := s.block
	s.block = acquisition.Block{}
	return block, nil
}

func (s *source) Close() error {
	// This fails only if the link is gone, and then the next Open stops the headset.
	if _, err := s.port.Write([]byte(stopCommand)); err == nil {
		// Closing drops the Bluetooth link, so the command is given time to cross it.
		_ = s.port.Drain(context.Background(), quiet/2, quiet)
	}
	return s.port.Close()
}
