package analysis

import (
	"cmp"
	"context"

	"fovea/decode"
	"fovea/internal/record"
)

// Train fits a model to recordings.
func Train(
	ctx context.Context,
	from []*record.Recording,
	options decode.Options,
) (*decode.Model, error) {
	runs := make([]decode.Calibration, len(from))
	for i, r := range from {
		runs[i] = decode.Calibration{
			Info:   r.Info,
			Layout: r.Layout,
			Frames: r.Frames,
			Blocks: blocks(ctx, r),
		}
	}
	model, err := decode.Train(runs, options)
	if err = cmp.Or(context.Cause(ctx), err); err != nil {
		return nil, err
	}
	return model, nil
}

// Decode takes a recording through a decoder that was made for it. It calls made after each step,
// with the new decisions.
func Decode(ctx context.Context, r *record.Recording, decoder *decode.Decoder,
	made func([]decode.Decision) error,
) error {
	for next, err := range Items(ctx, r, int(r.Info.RateHz)+1) {
		if err == nil {
			err = made(next.Decode(decoder))
		}
		if err != nil {
			return err
		}
	}
	return made(decoder.Flush())
}

// Decisions returns all of a model's decisions on a recording.
func Decisions(ctx context.Context, r *record.Recording, model *decode.Model, rule decode.Rule,
) (all []decode.Decision, _ error) {
	decoder, err := NewDecoder(r, model, rule)
	if err != nil {
		return nil, err
	}
	err = Decode(ctx, r, decoder, func(made []decode.Decision) error {
		all = append(all, made...)
		return nil
	})
	return all, err
}
