package rig

import (
	"context"
	"errors"
	"io"
	"os"
	"sync"

	"fovea/internal/output"
	"fovea/internal/remote"
	"fovea/internal/session"
	"fovea/render"
)

// Rig is a session with all that was opened for it.
type Rig struct {
	*session.Session
	window  *render.Window
	closers []io.Closer
}

// Open opens the set-up's outputs and window, and starts a session on a configuration that came from
// [Setup.Config]. Only the main goroutine may call it and [Rig.Close].
func Open(ctx context.Context, setup *Setup, config session.Config) (*Rig, error) {
	r := &Rig{}
	err := r.openOutputs(setup, &config)
	if errors.As(err, &output.SpecError{}) {
		err = Mistake{err}
	}
	if err == nil && setup.Host != "" {
		err = r.dialHost(ctx, setup.Host, &config)
	} else if err == nil && !setup.Headless {
		if r.window, err = render.Open(config.Layout, setup.WindowOptions()); err == nil {
			config.Window = r.window
		}
	}
	if err == nil {
		r.Session, err = session.Start(ctx, config)
	}
	if err != nil {
		return nil, errors.Join(err, r.Close())
	}
	return r, nil
}

// secretVariable keeps a host's secret out of the process list and the remembered set-up.
const secretVariable = "FOVEA_OVERLAY_SECRET"

func (r *Rig) dialHost(ctx context.Context, address string, config *session.Config) error {
	if config.Layout.Writes() {
		return Mistakef("a host cannot show a speller's text: use Fovea's own window for this layout")
	}
	secret := os.Getenv(secretVariable)
	if secret == "" {
		return Mistakef("start Fovea with the host's secret in the environment variable %s", secretVariable)
	}
	host, err := remote.Dial(ctx, address, secret, config.Clock.Now)
	if err != nil {
		return err
	}
	config.Host, r.closers = host, append(r.closers, host)
	return host.SetLayout(ctx, config.Layout, config.AcceptFlicker)
}

func (r *Rig) openOutputs(setup *Setup, config *session.Config) error {
	around := output.Surroundings{Now: config.Clock.Now, Network: setup.Network()}
	for _, spec := range setup.Outputs {
		opened, err := output.Open(spec, around)
		if err != nil {
			return err
		}
		config.Outputs, r.closers = append(config.Outputs, opened), append(r.closers, opened)
	}
	for _, spec := range setup.Triggers {
		opened, err := output.OpenTrigger(spec, around)
		if err != nil {
			return err
		}
		config.Triggers, r.closers = append(config.Triggers, opened), append(r.closers, opened)
	}
	return nil
}

// Close ends the session, and then closes the outputs and the window. Its error says
// which robot did not confirm its stop.
func (r *Rig) Close() error {
	if r.Session != nil {
		r.Session.Close()
	}
	// One that is dead takes a while, and must not keep the others waiting.
	var closing sync.WaitGroup
	failures := make([]error, len(r.closers))
	for i, opened := range r.closers {
		closing.Go(func() { failures[i] = opened.Close() })
	}
	if closing.Wait(); r.window != nil {
		r.window.Close()
	}
	return errors.Join(failures...)
}
