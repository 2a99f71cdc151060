package figures

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/montage"
)

// averageCycles takes the calibration or, without one, the evaluation.
func (b *builder) averageCycles(ctx context.Context) *decode.Cycles {
	defer b.advance(cyclesShare)
	trials := b.responding()
	if len(trials) == 0 {
		b.Cycles.Missing = "No trial has a known target, so there are no cycles to average."
		return nil
	}
	cycles, err := decode.AverageCycles(calibrations(ctx, trials), b.leaveOut)
	if err != nil {
		b.Cycles.Missing = "There are no templates: " + err.Error() + "."
		return nil
	}
	b.Cycles = Cycles{Run: trials[0].kind, Count: cycles.Count, Step: cycles.Step.Seconds()}
	return cycles
}

func (b *builder) responding() []trial {
	if trials := b.trialsOf(calibration); len(trials) > 0 {
		return trials
	}
	return b.trialsOf(cued)
}

func (b *builder) describeChannels(cycles *decode.Cycles) {
	from := b.runs[0]
	if trials := b.responding(); len(trials) > 0 {
		from = trials[0].run
	}
	for _, c := range from.Info.Channels {
		if c.Unit == acquisition.Microvolts {
			b.Channels = append(b.Channels, Channel{Name: c.Name})
		}
	}
	spelt := func(name string) string { // as the recording has it
		if column := montage.Index(from.Info.Names(), name); column >= 0 {
			return from.Info.Channels[column].Name
		}
		return name
	}
	named := func(name string) *Channel {
		name = spelt(name)
		i := slices.IndexFunc(b.Channels, func(c Channel) bool { return c.Name == name })
		if i < 0 { // the model was made with other channels, or none is a voltage
			i, b.Channels = len(b.Channels), append(b.Channels, Channel{Name: name})
		}
		return &b.Channels[i]
	}
	var leftOut []decode.LeftOut
	if cycles != nil {
		leftOut = cycles.LeftOut
		for c, name := range cycles.Channels {
			channel := named(name)
			channel.Template, channel.Correlation = rounded(cycles.Averages[c]), &cycles.Correlations[c]
		}
	}
	if b.model != nil {
		leftOut = append(leftOut, b.model.LeftOut()...)
		names := b.model.Channels()
		for c, weight := range b.model.Weights() {
			named(names[c]).Weight = &weight
		}
	}
	for _, bad := range leftOut {
		name := spelt(bad.Name)
		for i, c := range b.Channels {
			if c.Name == name && c.Weight == nil {
				b.Channels[i].LeftOut = bad.Reason
			}
		}
	}
}

// rounded keeps four digits of a curve's largest value, which keeps the JSON small.
func rounded(values []float64) []float64 {
	out := make([]float64, len(values))
	if top := floats.Norm(values, math.Inf(1)); top > 1e-30 && top < 1e30 {
		scale := math.Pow(10, 3-math.Floor(math.Log10(top)))
		for i, value := range values {
			out[i] = math.Round(value*scale) / scale
		}
	}
	return out
}
