package analysis

import (
	"context"
	"iter"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Item is one shown frame or, when it has samples, one block.
type Item struct {
	Frame paradigm.Frame
	Block acquisition.Block
}

// IsBlock reports whether the item is a block.
func (i *Item) IsBlock() bool { return len(i.Block.Times) > 0 }

// Decode adds the item to a decoder.
func (i *Item) Decode(decoder *decode.Decoder) []decode.Decision {
	if i.IsBlock() {
		return decoder.AddBlock(i.Block)
	}
	return decoder.AddFrame(i.Frame)
}

// Items returns a recording's blocks of at most so many samples, each after the frames that cover it.
func Items(ctx context.Context, r *record.Recording, most int) iter.Seq2[Item, error] {
	return func(yield func(Item, error) bool) {
		next, channels := 0, len(r.Info.Channels)
		for block, err := range blocks(ctx, r) {
			if err != nil {
				yield(Item{}, err)
				return
			}
			for len(block.Times) > 0 {
				n, part := min(most, len(block.Times)), block
				part.Times, part.Samples = block.Times[:n], block.Samples[:n*channels]
				block.Times, block.Samples, block.Lost = block.Times[n:], block.Samples[n*channels:], 0
				for ; next < len(r.Frames) && (next == 0 || r.Frames[next-1].Time <= part.Times[n-1]); next++ {
					if !yield(Item{Frame: r.Frames[next]}, nil) {
						return
					}
				}
				if !yield(Item{Block: part}, nil) {
					return
				}
			}
		}
	}
}

func blocks(ctx context.Context, r *record.Recording) iter.Seq2[acquisition.Block, error] {
	return func(yield func(acquisition.Block, error) bool) {
		for block, err := range r.Blocks() {
			if err == nil {
				err = context.Cause(ctx)
			}
			if !yield(block, err) || err != nil {
				return
			}
		}
	}
}
