package brainflow

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/serialport/stream"
)

const (
	// pollPeriod is short, since the library has no call that waits.
	pollPeriod    = 2 * time.Millisecond
	bufferSeconds = 10
	silenceLimit  = 4 * time.Second
)

type source struct {
	library    *library
	id         int32
	parameters string
	isOpen     bool

	board   description // the master's, for a relay
	info    acquisition.Info
	rows    []int   // of each channel
	scale   float64 // of the EEG
	unread  int     // of a file's samples; negative for a signal with no end
	table   []float64
	counter counter
	clock   *acquisition.Clock
	now     func() time.Duration
}

// Open starts a board. The channels are its EEG in microvolts, and then its analog and other inputs in
// counts. Samples are stamped on the monotonic clock now, and not by BrainFlow, whose stamps are
// times of arrival. Playback ends with its file. The context bounds only the opening.
func Open(ctx context.Context, o Options, now func() time.Duration) (acquisition.Source, error) {
	l, err := find()
	if err != nil {
		return nil, err
	}
	s := &source{library: l, now: now, unread: -1}
	if err := s.configure(o); err != nil {
		return nil, err
	}
	// The library may look for a board for many seconds, and cannot be interrupted.
	started := make(chan error)
	go func() {
		select {
		case started <- s.start():
		case <-ctx.Done():
			_ = s.Close() // nobody is left to tell
		}
	}()
	select {
	case err = <-started:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if err != nil {
		return nil, fmt.Errorf("opening %s: %w: check that the board is on and in range, and give its "+
			"port or address, as in brainflow:cyton,serial_port=/dev/ttyUSB0", s.info.Device, err)
	}
	return s, nil
}

func (s *source) configure(o Options) error {
	all := s.library.descriptions()
	chosen, err := choose(all, o.Board)
	if err != nil {
		return err
	}
	s.id, s.board = chosen.id, chosen
	master, device := int32(noBoard), chosen.Title
	if chosen.isRelay() != (o.MasterBoard != "") {
		return errors.New("playback and streaming, and no other board, need the one that made the " +
			"signal, as in master_board=cyton")
	}
	if chosen.isRelay() {
		if s.board, err = choose(all, o.MasterBoard); err != nil {
			return err
		}
		master, device = s.board.id, device+" of "+s.board.Title
	}
	if err := s.board.check(); err != nil {
		return err
	}
	if s.id == playbackID {
		if s.unread, err = countSamples(o.File, s.board); err != nil {
			return err
		}
	}
	if s.scale, err = o.microvoltsPerUnit(); err != nil {
		return err
	}
	s.info = acquisition.Info{
		Device: fmt.Sprintf("%s (BrainFlow %s)", device, s.library.version), RateHz: s.board.RateHz,
		Simulated: s.board.id == syntheticID,
	}
	s.info.Channels, s.rows = s.board.channels()
	if strings.HasPrefix(s.board.name, "antneuro") && o.Unit == "" {
		s.info.Warnings = []string{"BrainFlow may pass an ANT Neuro's values on in volts: if every " +
			"channel looks flat, add unit=V to the source"}
	}
	s.counter, s.clock = counter{rateHz: s.board.RateHz}, acquisition.NewClock(s.board.RateHz)
	s.parameters, err = o.parameters(master)
	return err
}

func (s *source) start() error {
	l := s.library
	if err := l.explained(func() status { return l.prepare(s.id, s.parameters) }); err != nil {
		return err
	}
	s.isOpen = true
	buffer := int32(bufferSeconds * s.board.RateHz)
	if err := l.explained(func() status { return l.start(buffer, "", s.id, s.parameters) }); err != nil {
		return errors.Join(err, s.Close())
	}
	return nil
}

func (s *source) Info() acquisition.Info { return s.info }

func (s *source) Read(ctx context.Context) (acquisition.Block, error) {
	if s.unread == 0 {
		return acquisition.Block{}, io.EOF
	}
	for deadline := time.Now().Add(silenceLimit); ctx.Err() == nil; time.Sleep(pollPeriod) {
		// The time comes before the look, so that a pause of this program is not held against the board.
		isLate := time.Now().After(deadline)
		n, err := s.fetch()
		switch {
		case err != nil:
			return acquisition.Block{}, fmt.Errorf("reading %s: %w", s.info.Device, err)
		case n > 0:
			return s.block(n, s.now()), nil
		case isLate:
			return acquisition.Block{}, fmt.Errorf("%s has been silent for %v: check that it is "+
				"switched on, charged and in range", s.info.Device, silenceLimit)
		}
	}
	return acquisition.Block{}, ctx.Err()
}

// fetch fills the table, row after row, with the samples that have come, and returns their number.
func (s *source) fetch() (int, error) {
	var n int32
	outcome := s.library.count(defaultPreset, &n, s.id, s.parameters)
	if outcome == 0 && n > 0 {
		size := int(n) * s.board.Rows
		s.table = slices.Grow(s.table[:0], size)[:size]
		outcome = s.library.fetch(n, defaultPreset, &s.table[0], s.id, s.parameters)
	}
	if outcome != 0 {
		return 0, outcome
	}
	return int(n), nil
}

func (s *source) block(n int, arrival time.Duration) acquisition.Block {
	if s.unread > 0 {
		s.unread = max(0, s.unread-n)
	}
	samples := make([]stream.Sample, n)
	for i := range samples {
		values := make([]float32, len(s.rows))
		for c, row := range s.rows {
			value := s.table[row*n+i]
			if c < len(s.board.EEG) {
				value *= s.scale
			}
			values[c] = float32(value)
		}
		number := s.counter.next(s.table[s.board.Counter*n+i], arrival)
		samples[i] = stream.Sample{Counter: number, Arrival: arrival, Values: values}
	}
	return stream.Stamp(s.clock, samples, arrival)
}

// Close releases the session, which also stops the stream.
func (s *source) Close() error {
	if !s.isOpen {
		return nil
	}
	s.isOpen = false
	if outcome := s.library.release(s.id, s.parameters); outcome != 0 {
		return fmt.Errorf("releasing %s: %w", s.info.Device, outcome)
	}
	return nil
}
