package cli

import (
	"errors"
	"io"

	"fovea/acquisition/lsl"
	"fovea/internal/output"
	"fovea/internal/session"
)

type triggerFlag struct {
	Trigger []string `group:"Signal" sep:"none" placeholder:"T" help:"${trigger}"`
}

// openOutputs adds outputs and triggers to a session. The caller must call closeOutputs, also after
// an error.
func openOutputs(config *session.Config, outputs, triggers []string, network lsl.Network) error {
	around := output.Surroundings{Now: config.Clock.Now, Network: network}
	for _, spec := range outputs {
		opened, err := output.Open(spec, around)
		if err != nil {
			return blameCall(err)
		}
		config.Outputs = append(config.Outputs, opened)
	}
	for _, spec := range triggers {
		opened, err := output.OpenTrigger(spec, around)
		if err != nil {
			return blameCall(err)
		}
		config.Triggers = append(config.Triggers, opened)
	}
	return nil
}

func blameCall(err error) error {
	if errors.As(err, &output.SpecError{}) {
		return wrongCall{err}
	}
	return err
}

func closeOutputs(config *session.Config) {
	closeOne := func(opened io.Closer) {
		if err := opened.Close(); err != nil {
			config.Observer.Notice("Closing an output failed: " + err.Error())
		}
	}
	for _, opened := range config.Outputs {
		closeOne(opened)
	}
	for _, opened := range config.Triggers {
		closeOne(opened)
	}
}
