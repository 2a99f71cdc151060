package analysis

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/montage"
	"fovea/internal/record"
	"fovea/paradigm"
)

// Train fits a model to recordings.
func Train(
	ctx context.Context, from []*record.Recording, options decode.Options,
) (*decode.Model, error) {
	runs := make([]decode.Calibration, len(from))
	for i, r := range from {
		if k := slices.IndexFunc(r.Frames, isCuedOnFurtherPage); k >= 0 {
			return nil, fmt.Errorf("a trial on the page %.40q has a known target, and training knows only "+
				"the first page's: make it n/a", r.Layout.PageName(r.Frames[k].Page))
		}
		runs[i] = decode.Calibration{
			Info: r.Info, Layout: r.Layout, Frames: r.Frames, Blocks: Blocks(ctx, r),
		}
	}
	model, err := decode.Train(runs, options)
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, suspectFile(err, from)
	}
	return model, nil
}

func isCuedOnFurtherPage(f paradigm.Frame) bool { return f.Page != 0 && f.Watched != "" }

// fileError is [decode.ErrNoResponse] with the causes that are likelier in someone else's file.
type fileError struct{ channels []string }

func (fileError) Unwrap() error { return decode.ErrNoResponse }

func (e fileError) Error() string {
	return fmt.Sprintf("no response to the flicker was found, so there is no model: check that the "+
		"layout is the one shown, that the markers or tables give each period's true onset and target, "+
		"that the rate is right, and that some of the channels taken for EEG (%.200s) lie over "+
		"the visual cortex", strings.Join(e.channels, ", "))
}

func suspectFile(err error, from []*record.Recording) error {
	at := slices.IndexFunc(from, func(r *record.Recording) bool { return r.Format != record.OwnFormat })
	if at < 0 || !errors.Is(err, decode.ErrNoResponse) || errors.Is(err, decode.ErrLeak) {
		return err
	}
	var names []string
	channels := from[at].Info.Channels
	for _, c := range montage.BrainChannels(channels) {
		if !channels[c].Bad {
			names = append(names, channels[c].Name)
		}
	}
	return fileError{names}
}

// Decode takes a recording through a decoder that was made for it. It calls made after each step,
// with the new decisions and the page whose targets they name.
func Decode(ctx context.Context, r *record.Recording, decoder *decode.Decoder,
	made func(decisions []decode.Decision, page int) error,
) error {
	most := int(r.Info.RateHz) + 1
	if len(r.Layout.Pages) > 0 {
		most = 1 // what a step decides while it turns the page is then the old page's
	}
	before := decoder.Page()
	tell := func(decisions []decode.Decision) error {
		page := before
		before = decoder.Page()
		// Over a gap in the signal, one step may also end the new page's trial.
		for _, d := range decisions {
			if _, found := r.Layout.PageAt(page).Find(d.Target); !found && d.Target != paradigm.Idle {
				page = decoder.Page()
			}
		}
		return made(decisions, page)
	}
	for next, err := range Items(ctx, r, most) {
		if err == nil {
			err = tell(next.Decode(decoder))
		}
		if err != nil {
			return err
		}
	}
	return tell(decoder.Flush())
}

// Decisions returns all of a model's decisions on a recording.
func Decisions(ctx context.Context, r *record.Recording, model *decode.Model, rule decode.Rule,
) (all []decode.Decision, _ error) {
	decoder, err := NewDecoder(r, model, rule)
	if err != nil {
		return nil, err
	}
	err = Decode(ctx, r, decoder, func(made []decode.Decision, _ int) error {
		all = append(all, made...)
		return nil
	})
	return all, err
}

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
		for block, err := range Blocks(ctx, r) {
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

// Blocks returns a recording's, until the context ends.
func Blocks(ctx context.Context, r *record.Recording) iter.Seq2[acquisition.Block, error] {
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
