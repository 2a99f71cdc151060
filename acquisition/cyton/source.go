package cyton

import (
	"context"
	"errors"
	"fmt"
	"time"

	"fovea/acquisition"
)

type source struct {
	board  *board
	parser *parser
	now    func() time.Duration
	info   acquisition.Info
}

// Open resets a board, makes sure that its test current is off, and starts it. The channels are Ch1
// to Ch8 or Ch16 in microvolts, then the pins D11, D12 and D13 in counts. Samples are stamped on the
// monotonic clock now. The context bounds only the opening.
func Open(ctx context.Context, o Options, now func() time.Duration) (acquisition.Source, error) {
	b, err := connect(ctx, o)
	if err != nil {
		return nil, err
	}
	s := &source{board: b, parser: newParser(b.options), now: now, info: describe(b)}
	if warning := b.port.ShortenLatency(); warning != "" {
		s.info.Warnings = append(s.info.Warnings, warning)
	}
	if err := b.send("b"); err != nil {
		return nil, errors.Join(err, b.port.Close())
	}
	return s, nil
}

func describe(b *board) acquisition.Info {
	name := "OpenBCI Cyton"
	if b.options.Channels > chipChannels {
		name += "+Daisy"
	}
	info := acquisition.Info{
		Device: fmt.Sprintf("%s (firmware %s, gain %d)", name, b.firmware, b.options.Gain),
		RateHz: rateHz(b.options.Channels),
	}
	for c := range b.options.Channels {
		info.Channels = append(info.Channels,
			acquisition.Channel{Name: fmt.Sprint("Ch", c+1), Unit: acquisition.Microvolts})
	}
	for _, name := range [auxChannels]string{"D11", "D12", "D13"} {
		info.Channels = append(info.Channels, acquisition.Channel{Name: name, Unit: acquisition.Counts})
	}
	return info
}

func (s *source) Info() acquisition.Info { return s.info }

func (s *source) Read(ctx context.Context) (acquisition.Block, error) {
	var block acquisition.Block
	for len(block.Times) == 0 {
		err := s.board.listen(ctx, func(data []byte) (heard bool) {
			block, heard = s.parser.feed(data, s.now())
			return heard || len(block.Times) > 0
		})
		if err != nil {
			return acquisition.Block{}, err
		}
	}
	return block, nil
}

func (s *source) Close() error {
	_ = s.board.send("s") // fails only if the dongle is gone, and then the next Open stops the board
	return s.board.port.Close()
}
