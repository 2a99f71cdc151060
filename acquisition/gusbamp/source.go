package gusbamp

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/usb"
)

const (
	silenceLimit = 2 * time.Second
	// flushTime is how long stopped units are read, to empty them of an earlier stream's bytes.
	flushTime = 50 * time.Millisecond
	// startLimit is how many streams in a row may fail without giving a sample.
	startLimit = 4
)

// Open claims the units and sets them up, in normal mode and with their own filters off. They start
// sampling at the first Read.
//
// The channels are Ch1 to Ch16 of the master in µV, 16 more for each slave, and then Trigger, the
// master's digital inputs. After a damaged transfer Read restarts all units together, and the block
// that follows has a gap before it. A unit that is unplugged, or silent for 2 s, is an error.
func Open(ctx context.Context, options Options, now func() time.Duration) (acquisition.Source, error) {
	s, err := open(ctx, usb.System{}, options, now)
	if err != nil {
		return nil, err
	}
	return s, nil
}

type source struct {
	amplifiers []*amplifier // the master first
	rateHz     int
	now        func() time.Duration
	clock      *acquisition.Clock

	running bool
	starts  int
	counter int64           // scans stamped since the last start
	times   []time.Duration // of the scans that only some units have sent
	lost    int             // samples missing before or among those
}

func open(ctx context.Context, host usb.Host, options Options,
	now func() time.Duration) (*source, error) {
	if err := errors.Join(options.check(), ctx.Err()); err != nil {
		return nil, err
	}
	amplifiers, err := claimNamed(host, options.Serials)
	if err != nil {
		return nil, err
	}
	s := &source{amplifiers: amplifiers, rateHz: options.rateHz(), now: now}
	s.clock = acquisition.NewClock(float64(s.rateHz))
	for i, a := range amplifiers {
		if err = ctx.Err(); err == nil {
			err = a.configure(options, i > 0)
		}
		if err != nil {
			return nil, errors.Join(err, s.Close())
		}
	}
	return s, nil
}

func (s *source) Info() acquisition.Info {
	name := []string{"g.USBamp"}
	var channels []acquisition.Channel
	for _, a := range s.amplifiers {
		name = append(name, a.Serial)
		for range inputs {
			channels = append(channels,
				acquisition.Channel{Name: fmt.Sprint("Ch", len(channels)+1), Unit: acquisition.Microvolts})
		}
	}
	return acquisition.Info{
		Device: strings.TrimSpace(strings.Join(name, " ")), RateHz: float64(s.rateHz),
		Channels: append(channels, acquisition.Channel{Name: "Trigger", Unit: acquisition.Counts}),
	}
}

func (s *source) Read(ctx context.Context) (acquisition.Block, error) {
	for before := s.starts; ctx.Err() == nil; {
		if !s.running {
			if err := s.start(ctx); err != nil {
				return acquisition.Block{}, err
			}
		}
		failed, err := s.fill(ctx)
		switch {
		case err == nil:
			return s.block(), nil
		case errors.Is(err, ctx.Err()):
			return acquisition.Block{}, err
		case errors.Is(err, context.DeadlineExceeded):
			return acquisition.Block{}, s.silent(failed)
		case errors.Is(err, usb.ErrUnplugged):
			return acquisition.Block{}, failed.explain(err)
		case s.starts-before == startLimit:
			return acquisition.Block{}, fmt.Errorf("%v: %w, %d times in a row: try a lower rate and a "+
				"port with no hub, or %s", failed, err, startLimit, lslRoute)
		}
		// Nothing tells how many scans the unit lost, so only a common start aligns the units again.
		if err := s.stop(); err != nil {
			return acquisition.Block{}, err
		}
	}
	return acquisition.Block{}, ctx.Err()
}

func (s *source) silent(a *amplifier) error {
	remedy := "switch it off and on"
	if a != s.amplifiers[0] {
		remedy = "check the cable from the master's SYNC OUT to its SYNC IN, and name the master first"
	}
	return fmt.Errorf("%v has sent no sample for %v: %s", a, silenceLimit, remedy)
}

func (s *source) start(ctx context.Context) error {
	if err := s.listen(); err != nil {
		return err
	}
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(flushTime):
	}
	if err := s.listen(); err != nil {
		return err
	}
	// The clock marks a counter that runs backwards with a gap, as long as the arrivals show.
	s.running, s.counter = true, 0
	s.lost, s.times = s.lost+len(s.times), nil
	s.starts++
	// Slaves wait for the master's clock, so with the master last all begin on the same scan.
	for _, a := range slices.Backward(s.amplifiers) {
		if err := a.send(start(s.rateHz)...); err != nil {
			return err
		}
	}
	return nil
}

func (s *source) listen() error {
	for _, a := range s.amplifiers {
		if err := a.listen(s.rateHz); err != nil {
			return err
		}
	}
	return nil
}

// stop stops every unit that it can. One that was unplugged needs no stopping.
func (s *source) stop() (err error) {
	for _, a := range slices.Backward(s.amplifiers) {
		if s.running {
			if failure := a.send(stop); !errors.Is(failure, usb.ErrUnplugged) {
				err = errors.Join(err, failure)
			}
		}
		a.stopListening()
	}
	s.running = false
	return err
}

// fill waits until each unit has a scan, or returns the unit that failed.
func (s *source) fill(ctx context.Context) (*amplifier, error) {
	ctx, cancel := context.WithTimeout(ctx, silenceLimit)
	defer cancel()
	for _, a := range s.amplifiers {
		if err := a.fill(ctx); err != nil {
			return a, err
		}
	}
	return nil, nil
}

// block passes on the scans that all units have.
func (s *source) block() acquisition.Block {
	b := acquisition.Block{Arrival: s.now()}
	master := s.amplifiers[0]
	count, most := master.scans(), 0
	for _, a := range s.amplifiers {
		count, most = min(count, a.scans()), max(most, a.scans())
	}
	// The units' transfers need not end on the same scan. The one furthest ahead tells the time best.
	stampedBefore := len(s.times)
	times, lost := s.clock.Stamp(s.counter, most-stampedBefore, b.Arrival)
	s.counter += int64(len(times))
	s.times, s.lost = append(s.times, times...), s.lost+lost
	b.Times, s.times = s.times[:count:count], s.times[count:]
	if count > stampedBefore {
		b.Lost, s.lost = s.lost, 0
	}

	b.Samples = make([]float32, 0, count*(len(s.amplifiers)*inputs+1))
	for at := 0; at < count*scanValues; at += scanValues {
		for _, a := range s.amplifiers {
			b.Samples = append(b.Samples, a.values[at:at+inputs]...)
		}
		b.Samples = append(b.Samples, master.values[at+inputs])
	}
	for _, a := range s.amplifiers {
		a.values = slices.Delete(a.values, 0, count*scanValues)
	}
	return b
}

func (s *source) Close() error {
	err := s.stop()
	for _, a := range s.amplifiers {
		a.release()
	}
	return err
}
