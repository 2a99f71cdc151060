package cli

import (
	"time"

	"fovea/internal/analysis"
	"fovea/internal/record"
	"fovea/internal/setup"
)

type markerFlags struct {
	Marker        []string `group:"Markers" sep:"none" placeholder:"MARKER=TARGET" help:"A marker that starts flicker in someone else's file, and the target watched. fovea inspect lists them."`
	MarkerStop    string   `group:"Markers" placeholder:"MARKER" help:"The marker that ends it."`
	MarkerSeconds seconds  `group:"Markers" placeholder:"S" help:"Or how long it lasts. Default: as long as its marker."`
}

func (f *markerFlags) markers() record.MarkerMap {
	return record.MarkerMap{
		Starts: f.Marker, Stop: f.MarkerStop, Seconds: time.Duration(f.MarkerSeconds).Seconds(),
	}
}

func (f *markerFlags) opener() analysis.Opener { return analysis.Opener{Markers: f.markers()} }

// AfterApply makes a wrong mapping a mistake in the command line, for every command that has the flags.
func (f *markerFlags) AfterApply() error {
	if err := f.markers().Check(); err != nil {
		return setup.Mistakef("%w", err)
	}
	return nil
}
