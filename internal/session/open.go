package session

import (
	"context"
	"errors"
	"os"
	"sync"

	"fovea/internal/awake"
	"fovea/internal/output"
	"fovea/internal/remote"
	"fovea/internal/setup"
	"fovea/render"
)

// secretVariable keeps a host's secret out of the process list and the remembered set-up.
const secretVariable = "FOVEA_OVERLAY_SECRET"

// Open opens a set-up's outputs and window, and starts a session on a configuration that came from
// [Configure]. Only the main goroutine may call it and [Session.Close].
func Open(ctx context.Context, chosen *setup.Setup, c Config) (*Session, error) {
	if err := c.OpenDevices(ctx, chosen); err != nil {
		return nil, err
	}
	return Start(ctx, c)
}

// OpenDevices is the first half of [Open]. [Start] must follow, which sees that they are closed.
func (c *Config) OpenDevices(ctx context.Context, chosen *setup.Setup) error {
	err := c.openOutputs(chosen)
	if errors.As(err, &output.SpecError{}) {
		err = setup.Mistakef("%w", err)
	}
	if err == nil && chosen.Host != "" {
		err = c.dialHost(ctx, chosen.Host)
	} else if err == nil && !chosen.Headless && c.Panel != nil {
		err = c.openPanel(chosen.WindowOptions())
	} else if err == nil && !chosen.Headless {
		if c.window, err = render.Open(c.Layout, chosen.WindowOptions()); err == nil {
			c.Window = c.window
		}
	}
	if err != nil {
		return errors.Join(err, c.close())
	}
	c.warnOfFonts(chosen)
	c.stayAwake(chosen)
	c.needsStopKey = chosen.IsDesktop() || chosen.SendsKeys()
	return nil
}

// warnOfFonts also loads those that the layout needs. A host draws with its own computer's.
func (c *Config) warnOfFonts(chosen *setup.Setup) {
	if chosen.Headless || chosen.Host != "" {
		return
	}
	warning := setup.FontWarning(c.Layout, c.Catalogue)
	if warning.Summary != "" {
		c.Observer.Alarm(warning.Summary)
	}
	if rest := warning.Rest(); rest != "" {
		c.Observer.Notice(rest)
	}
}

// stayAwake leaves alone a simulation or a replay that no one watches.
func (c *Config) stayAwake(chosen *setup.Setup) {
	if chosen.Headless && (chosen.Source == "" || chosen.IsVirtual() || chosen.IsReplay()) {
		return
	}
	c.Awake = awake.Inhibit(!chosen.Headless)
	c.closers = append(c.closers, c.Awake)
	if c.window != nil && len(c.Awake.Screen) == 0 && !c.IsCheck {
		c.Observer.Notice("Fovea cannot keep this screen awake. Turn the screen saver and the monitor's " +
			"power saving off, or a run will pause when they start.")
	}
}

func (c *Config) dialHost(ctx context.Context, address string) error {
	if c.Layout.Writes() {
		return setup.Mistakef("a host cannot show a speller's text: use Fovea's own window for this layout")
	}
	if len(c.Layout.Pages) > 0 {
		return setup.Mistakef("a host cannot turn pages: use Fovea's own window for this layout")
	}
	secret := os.Getenv(secretVariable)
	if secret == "" {
		return setup.Mistakef("start Fovea with the host's secret in the environment variable %s",
			secretVariable)
	}
	host, err := remote.Dial(ctx, address, secret, c.Clock.Now)
	if err != nil {
		return err
	}
	c.Host, c.closers = host, append(c.closers, host)
	return host.SetLayout(ctx, c.Layout, c.AcceptFlicker)
}

func (c *Config) openOutputs(chosen *setup.Setup) error {
	c.keys = &keys{}
	around := output.Surroundings{
		Now: c.Clock.Now, Network: chosen.Network(), MayStrike: c.keys.mayStrike, Refused: c.keys.refused,
	}
	for _, spec := range chosen.Outputs {
		opened, err := output.Open(spec, around)
		if err != nil {
			return err
		}
		c.Outputs, c.closers = append(c.Outputs, opened), append(c.closers, opened)
	}
	for _, spec := range chosen.Triggers {
		opened, err := output.OpenTrigger(spec, around)
		if err != nil {
			return err
		}
		c.Triggers, c.closers = append(c.Triggers, opened), append(c.closers, opened)
	}
	return nil
}

// close closes what [Open] opened. A dead output takes a while, and must not keep others waiting.
func (c *Config) close() error {
	var closing sync.WaitGroup
	failures := make([]error, len(c.closers))
	for i, opened := range c.closers {
		closing.Go(func() { failures[i] = opened.Close() })
	}
	closing.Wait()
	if c.window != nil {
		c.window.Close()
	}
	return errors.Join(failures...)
}
