package decode

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/stopping"
	"fovea/paradigm"
)

// restingFalseCommands an hour is the most on a page of rest, and again on the step that wakes from it.
// One false waking needs both within seconds.
const restingFalseCommands = 1

// fullestPage returns a layout with room for every page's targets. A target's position then stands for
// whichever has it on the page that is up.
func fullestPage(layout *paradigm.Layout) *paradigm.Layout {
	if len(layout.Pages) == 0 {
		return layout
	}
	fullest, first := *layout, *layout
	first.Pages = nil
	fullest.Pages = append(slices.Clone(layout.Pages), first)
	for _, page := range layout.AllPages() {
		if len(page.Targets) > len(fullest.Targets) {
			fullest.Targets = slices.Clone(page.Targets)
			fullest.Targets[0].Code = layout.Targets[0].Code // whose cycles the triggers mark on every page
		}
	}
	return &fullest
}

// Page returns the index of the page of the latest trial, whose targets the decisions name.
func (d *Decoder) Page() int { return d.page }

func (d *Decoder) turnTo(page int) {
	d.page, d.ids = page, d.pages.PageAt(page).IDs()
	d.tune()
}

func (d *Decoder) isResting() bool { return d.pages.PageAt(d.page).Role != "" }

// tuning returns the settings of the present page.
func (d *Decoder) tuning() stopping.Tuning {
	t := stopping.Tuning{
		FalseCommandsAnHour: cmp.Or(d.config.FalseCommandsAnHour, 1),
		Biases:              slices.Repeat([]float64{math.Inf(-1)}, len(d.layout.Targets)),
		Lasts:               d.pages.CommandsLast(d.page), IsResting: d.isResting(),
	}
	clear(t.Biases[:len(d.ids)])
	if len(d.biases) == len(d.ids) {
		copy(t.Biases, d.biases)
	}
	if t.IsResting {
		t.FalseCommandsAnHour = min(t.FalseCommandsAnHour, restingFalseCommands)
	}
	return t
}

// SetPriors gives each target's probability of being the next command, as [Decoder.SetFalseCommands]
// gives a rate. A likely target needs less evidence, and the rate of false commands stays the same. One
// with 0 cannot be chosen. They are a page's, and count on any that has as many targets.
func (d *Decoder) SetPriors(after time.Duration, priors []float64) error {
	total, open := floats.Sum(priors), floats.Count(func(p float64) bool { return p > 0 }, priors)
	fits := d.pages.AnyPage(func(page *paradigm.Layout) bool { return len(page.Targets) == len(priors) })
	if !fits || !(total > 0) || math.IsInf(total, 0) || floats.Min(priors) < 0 {
		return fmt.Errorf("the priors must be %d numbers above 0, or 0 for some that cannot be chosen",
			len(d.ids))
	}
	biases := make([]float64, len(priors))
	for k, prior := range priors {
		biases[k] = math.Log(prior / total * float64(open))
	}
	*d.changes.Push() = change{after, func() { d.biases = biases }}
	return nil
}

// HoldBack keeps the targets at some positions from giving a command until the gaze has been found to
// be off them, or another is chosen. It is for those that a new page puts under the gaze. Its time is
// as that of [Decoder.SetFalseCommands], and only a [Whitened] model's mode [Continuous] follows it.
func (d *Decoder) HoldBack(after time.Duration, positions []int) error {
	if slices.ContainsFunc(positions, func(k int) bool { return k < 0 || k >= len(d.layout.Targets) }) {
		return fmt.Errorf("the targets' positions go from 0 to %d", len(d.layout.Targets)-1)
	}
	positions = slices.Clone(positions)
	*d.changes.Push() = change{after, func() {
		if d.runner != nil && d.runner.CUSUM != nil {
			d.runner.CUSUM.HoldBack(positions)
		}
	}}
	return nil
}

// IsHeldBack reports whether [Decoder.HoldBack] still holds for the target at a position.
func (d *Decoder) IsHeldBack(position int) bool {
	return d.runner != nil && d.runner.CUSUM != nil && d.runner.CUSUM.IsHeldBack(position)
}
