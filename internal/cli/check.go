package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/acquisition/cyton"
	"fovea/acquisition/gusbamp"
	"fovea/internal/amplifier"
	"fovea/internal/checkup"
	"fovea/internal/display"
	"fovea/internal/language"
	"fovea/internal/monotonic"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/task"
)

const (
	checkLength = 6 * time.Second
	// alignedCheckLength is long enough to catch a slip that comes every 20 s.
	alignedCheckLength = 30 * time.Second
	minCheck, maxCheck = 3 * time.Second, time.Hour
)

type checkCommand struct {
	Source     string  `placeholder:"S" help:"${source} Default: only the display."`
	Seconds    seconds `placeholder:"N" help:"How long. Default: 6, or 30 with a photodiode or trigger."`
	Headless   bool    `help:"Leave out the display."`
	Video      *string `enum:"none,desktop" placeholder:"V" help:"With desktop, measure the targets over other programs."`
	SelfTest   bool    `help:"Check a g.USBamp's scale on its calibration signal."`
	Impedance  bool    `help:"Measure a Cyton's electrode impedances."`
	Electrodes *string `enum:"scalp,implanted" placeholder:"KIND" help:"These two need scalp, not implanted."`
	JSON       bool    `name:"json" help:"Print JSON."`
	sourceFlags
	triggerFlag
	windowFlags
	patchFlag
}

func (*checkCommand) Help() string {
	return `Exits with 1 if anything fails. Nothing flickers but a photodiode's patch.

Example:

	fovea check --source cyton:/dev/ttyUSB0 --photodiode D11 --fullscreen --accept-flicker`
}

func (c *checkCommand) Validate() error {
	switch length := time.Duration(c.Seconds); {
	case length != 0 && (length < minCheck || length > maxCheck):
		return setup.Mistakef("--seconds must be from %.0f to %.0f", minCheck.Seconds(), maxCheck.Seconds())
	case c.Source == "" && (c.Headless || c.SelfTest || c.Impedance || c.isAligned()):
		return setup.Mistakef("these flags test an amplifier: name it with --source")
	case c.TriggerChannel != "" && len(c.Trigger) == 0:
		return setup.Mistakef("--trigger-channel needs a --trigger to record")
	}
	return nil
}

func (c *checkCommand) isAligned() bool { return c.Photodiode != "" || c.TriggerChannel != "" }

// unseenLayout has a target only for its code, which the patch and the trigger follow.
const unseenLayout = `<layout><code/>
	<target id="unseen" x="1" y="1" width="0.001" height="0.001" light="#000000"/></layout>`

func (c *checkCommand) Run(ctx context.Context, out *console) error {
	chosen := setup.Setup{Layout: unseenLayout, Headless: c.Headless, Triggers: c.Trigger}
	c.setSource(&chosen, c.Source)
	if err := c.setWindow(&chosen); err != nil {
		return err
	}
	if c.Video != nil {
		chosen.Video = *c.Video
	}
	chosen.AcceptFlicker = c.AcceptFlicker || !c.isAligned()
	if chosen.IsReplay() {
		return setup.Mistakef("check needs a live source: %s", amplifier.Usage())
	}
	if err := cmp.Or(chosen.Check(), c.setLayout(ctx, &chosen, "", out)); err != nil {
		return err
	}
	fonts, err := c.checkFonts(ctx, out)
	if err != nil {
		return err
	}
	findings, err := c.testWithCurrent(ctx, monotonic.RealTime())
	if err != nil {
		return err
	}
	if !c.Headless && !hasDisplay() {
		chosen.Headless, chosen.Video = true, ""
		findings = append(findings, checkup.Finding{
			Name: "Display", Verdict: checkup.Fail, Result: "there is none",
			Remedy: "Run this on the participant's computer, or leave the display out with --headless.",
		})
	}
	if !chosen.Headless || c.Source != "" {
		measured, err := c.measure(ctx, &chosen, out)
		if errors.Is(err, display.ErrHidden) {
			measured.Display = &checkup.Display{Problem: display.ErrHidden}
		} else if err != nil {
			return err
		}
		findings = append(findings, measured.Findings()...)
	}
	return c.report(append(findings, fonts...), out)
}

// checkFonts looks for those that home needs in the participant's language, if one is given.
func (c *checkCommand) checkFonts(ctx context.Context, out *console) ([]checkup.Finding, error) {
	if c.Language == "" {
		return nil, nil
	}
	home := setup.Setup{Language: c.Language, Speller: c.Speller}
	if err := new(patchFlag).setLayout(ctx, &home, "home", out); err != nil {
		return nil, err
	}
	layout, err := home.ShownLayout()
	if err != nil {
		return nil, err
	}
	finding := checkup.Finding{Name: "Fonts", Verdict: checkup.OK, Result: "have every character of home"}
	if warning := setup.FontWarning(layout, language.BuiltIn(layout.Language)); warning.Summary != "" {
		finding.Verdict, finding.Result = checkup.Warn, "lack characters of home"
		finding.Remedy = strings.TrimSpace(warning.Summary + " " + warning.Rest())
	}
	return []checkup.Finding{finding}, nil
}

func (c *checkCommand) measure(ctx context.Context, chosen *setup.Setup, out *console,
) (measured checkup.Measurements, err error) {
	length := checkLength
	if c.isAligned() {
		length = alignedCheckLength
	}
	adjust := func(config *session.Config) { config.IsCheck = true }
	err = withSession(ctx, chosen, &observer{console: out}, adjust, func(s *session.Session) (err error) {
		measured, err = task.Check(s, cmp.Or(time.Duration(c.Seconds), length))
		return err
	})
	return measured, err
}

// testWithCurrent runs the tests that need the amplifier to themselves.
func (c *checkCommand) testWithCurrent(ctx context.Context, clock monotonic.Clock,
) ([]checkup.Finding, error) {
	spec, _ := amplifier.Parse(c.Source) // anything else is the zero Spec
	amp, isGUSBamp := spec.Options.(gusbamp.Options)
	board, isCyton := spec.Options.(cyton.Options)
	electrodes := acquisition.Undeclared
	if c.Electrodes != nil {
		electrodes = acquisition.Electrodes(*c.Electrodes)
	}
	switch {
	case !c.SelfTest && !c.Impedance:
		return nil, nil
	case c.SelfTest && !isGUSBamp:
		return nil, setup.Mistakef("--self-test is for the source gusbamp")
	case c.Impedance && !isCyton:
		return nil, setup.Mistakef("--impedance is for the source cyton")
	case electrodes == acquisition.Undeclared:
		return nil, setup.Mistakef("%w with --electrodes scalp", electrodes.CheckCurrent())
	case c.Impedance:
		ohms, err := cyton.Impedances(ctx, board, electrodes)
		return checkup.Impedances(c.Channels, ohms), err
	}
	result, err := gusbamp.SelfTest(ctx, amp, electrodes, clock.Now)
	return checkup.Scale(c.Channels, result.ExpectedMicrovolts, result.Microvolts), err
}

func (c *checkCommand) report(findings []checkup.Finding, out *console) (err error) {
	if c.JSON {
		err = out.printJSON(map[string]any{"passes": checkup.Passes(findings), "findings": findings})
	} else {
		err = out.print("%s", describeFindings(findings))
	}
	if err == nil && !checkup.Passes(findings) {
		return errors.New("the set-up is not ready: mend what failed, and check again")
	}
	return err
}

// describeFindings gives a table, and under it each remedy once.
func describeFindings(findings []checkup.Finding) string {
	var rows, remedies []string
	helps := map[string][]string{}
	for _, f := range findings {
		verdict := string(f.Verdict)
		if f.Verdict != checkup.OK {
			verdict = strings.ToUpper(verdict)
			if helps[f.Remedy] == nil {
				remedies = append(remedies, f.Remedy)
			}
			helps[f.Remedy] = append(helps[f.Remedy], strings.TrimSpace(f.Name))
		}
		rows = append(rows, fmt.Sprintf("%s\t%s\t%s", verdict, f.Name, f.Result))
	}
	text := table(rows)
	for _, remedy := range remedies {
		text += fmt.Sprintf("\n%s: %s\n", strings.Join(helps[remedy], ", "), remedy)
	}
	return strings.TrimSuffix(text, "\n")
}
