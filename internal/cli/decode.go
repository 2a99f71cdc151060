package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/montage"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/internal/textfile"
)

const (
	defaultWindow = 1050 * time.Millisecond
	defaultStep   = 200 * time.Millisecond
)

type falseCommandsFlag struct {
	FalseCommands *float64 `placeholder:"N" help:"False commands an hour to allow for speed (default 1)."`
}

// rateFor returns the flag's rate or, without it, the one that a recording was decoded for.
func (f *falseCommandsFlag) rateFor(r *record.Recording) (float64, error) {
	switch {
	case f.FalseCommands == nil && r == nil:
		return 0, nil
	case f.FalseCommands == nil:
		return r.Noted().FalseCommandsAnHour, nil
	case *f.FalseCommands == 0:
		return 0, setup.Mistakef("no threshold gives 0 false commands: give a small rate, such as 0.1")
	}
	rule := decode.Rule{Mode: decode.Continuous, FalseCommandsAnHour: *f.FalseCommands}
	if err := rule.Check(); err != nil {
		return 0, setup.Mistakef("%w", err)
	}
	return *f.FalseCommands, nil
}

type adaptFlag struct {
	Adapt *bool `negatable:"" help:"Adapt a c-VEP model while it gives commands. Default: on, or as was recorded."`
}

type decodeCommand struct {
	Recording string  `arg:"" help:"An XDF, BrainVision, EDF, BDF, BCI2000 or OpenBCI file."`
	Layout    string  `placeholder:"L" help:"A layout's file or name. Fovea's recordings hold their own."`
	Model     string  `placeholder:"MODEL" help:"A model's file. Default: the recording's own."`
	Mode      string  `required:"" enum:"window,select,continuous" placeholder:"window|select|continuous" help:"One of: ${enum}."`
	Window    seconds `placeholder:"S" help:"Seconds in a window (default 1.05), or a template's buffer."`
	Step      seconds `placeholder:"S" help:"Seconds between windows (default 0.2)."`
	falseCommandsFlag
	adaptFlag
	alignmentFlags
	markerFlags
}

func (*decodeCommand) Help() string {
	return `Prints time, target and confidence, separated by tabs. Time counts from the first sample.
On a layout with pages a fourth column names the page.

	window      the best target over the last --window seconds, every --step seconds of flicker
	select      one choice for each flicker period, as soon as it is certain
	continuous  a row whenever the command changes, to a target or to idle

With no model, a c-VEP response is learnt as it goes, and only select decides before it is sure.
Select and continuous adapt, and without --adapt only if the recorded run did.

Example:

	fovea decode evaluation.xdf --model model.json --mode continuous`
}

func (c *decodeCommand) rule() (decode.Rule, error) {
	rule := decode.Rule{
		Mode: decode.Mode(c.Mode), Window: time.Duration(c.Window),
		Step: cmp.Or(time.Duration(c.Step), defaultStep),
	}
	if rule.Mode == decode.Window {
		rule.Window = cmp.Or(rule.Window, defaultWindow)
	}
	if err := rule.Check(); err != nil {
		return rule, setup.Mistakef("%w", err)
	}
	return rule, nil
}

func (c *decodeCommand) Run(ctx context.Context, out *console) error {
	rule, err := c.rule()
	if err != nil {
		return err
	}
	layout, err := new(setup.Setup).OpenLayout(ctx, c.Layout, out.notice)
	if err != nil {
		return err
	}
	var model *decode.Model
	var needed []string
	if c.Model != "" {
		if model, err = datadir.LoadModel(c.Model); err != nil {
			return err
		}
		needed = model.Channels()
	}
	r, err := c.openWith(c.opener(false, needed...), c.Recording, layout, out)
	if err != nil {
		return err
	}
	decoder, err := c.decoderFor(r, model, rule, out)
	if err != nil {
		return err
	}
	c.tellIgnored(decoder.Model(), rule, out)
	hasPages, header := len(r.Layout.Pages) > 0, decisionHeader
	if hasPages {
		header += "\tpage"
	}
	if err := out.print("%s", header); err != nil {
		return err
	}
	defer out.progress("Decoding", 1)
	var bad []decode.LeftOut
	var news analysis.HealthNews
	tell := func(text string) { out.say("At %.1f s: %s", (decoder.Reached() - r.Start).Seconds(), text) }
	return analysis.Decode(ctx, r, decoder, func(made []decode.Decision, page int) error {
		reached := decoder.Reached() - r.Start
		out.progress("Decoding", reached.Seconds()/r.Duration.Seconds())
		if now := decoder.LeftOut(); !slices.Equal(now, bad) {
			bad = now
			tell(analysis.DescribeLeftOut(bad))
		}
		news.Follow(decoder.Health(), tell, tell)
		for _, d := range made {
			d.Time -= r.Start
			row := decisionRow(d)
			if hasPages {
				row += "\t" + oneCell(r.Layout.PageName(page))
			}
			if err := out.print("%s", row); err != nil {
				return err
			}
		}
		return nil
	})
}

// decoderFor uses the recording's own model if it is given none.
func (c *decodeCommand) decoderFor(
	r *record.Recording, model *decode.Model, rule decode.Rule, out *console,
) (decoder *decode.Decoder, err error) {
	if rule.FalseCommandsAnHour, err = c.rateFor(r); err != nil {
		return nil, err
	}
	rule.Adapt = analysis.ChooseAdaptation(r, c.Adapt)
	if model == nil && len(r.Model) == 0 {
		if decoder, err = analysis.NewDecoder(r, nil, rule); err != nil {
			return nil, setup.Mistakef("%s holds no model, so pass --model: %w", c.Recording, err)
		}
		caveat := "There is no row until it is sure."
		if rule.Mode == decode.Select {
			caveat = "The first choices are the least sure."
		}
		out.say("With no --model, the response is learnt as it goes. %s", caveat)
		return decoder, nil
	}
	if model == nil {
		if model, err = decode.ParseModel(r.Model); err != nil {
			return nil, fmt.Errorf("the recording's model: %w", err)
		}
	}
	if decoder, err = analysis.NewDecoder(r, model, rule); err != nil {
		return nil, fmt.Errorf("%s: %w", c.Recording, err)
	}
	for _, column := range montage.Find(r.Info.Names(), model.Channels()) {
		if channel := r.Info.Channels[column]; !montage.KindOf(channel).IsBrain() {
			out.say("The model uses %s, which is %s and not EEG: train it again.",
				channel.Name, montage.KindOf(channel))
		}
	}
	return decoder, nil
}

// tellIgnored gives notice of the flags that have no effect, and not of what a recording supplied.
func (c *decodeCommand) tellIgnored(model *decode.Model, rule decode.Rule, out *console) {
	rule.Adapt = c.Adapt != nil && *c.Adapt
	rule.FalseCommandsAnHour, _ = c.rateFor(nil)
	for _, notice := range model.Notices(rule) {
		out.say("%s", notice)
	}
}

const decisionHeader = "time\ttarget\tconfidence"

func decisionRow(d decode.Decision) string {
	return fmt.Sprintf("%.6f\t%s\t%.6f", d.Time.Seconds(), textfile.Cell(d.Target), d.Confidence)
}
