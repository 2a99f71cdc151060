package setup

import (
	"cmp"
	"time"
)

// Limits bound what the participant can change in Settings. 0 stands for each default.
type Limits struct {
	// MostFalseCommands an hour is the highest speed.
	MostFalseCommands float64 `json:"mostFalseCommands"`
	// LeastContrast and MostVolume are shares, up to 1.
	LeastContrast float64 `json:"leastContrast"`
	MostVolume    float64 `json:"mostVolume"`
	// RestAfterSeconds with no choice, Fovea rests by itself.
	RestAfterSeconds float64 `json:"restAfterSeconds"`
	NoRecalibration  bool    `json:"noRecalibration"`
}

// OrDefaults returns the limits with each default filled in.
func (l Limits) OrDefaults() Limits {
	return Limits{
		cmp.Or(l.MostFalseCommands, 15), cmp.Or(l.LeastContrast, 0.6), cmp.Or(l.MostVolume, 1),
		cmp.Or(l.RestAfterSeconds, 120), l.NoRecalibration,
	}
}

// RestAfter returns the time with no choice after which Fovea rests.
func (l Limits) RestAfter() time.Duration {
	return time.Duration(l.OrDefaults().RestAfterSeconds * float64(time.Second))
}

func (l Limits) check() error {
	isWithin := func(value, least, most float64) bool { return value >= least && value <= most }
	switch l = l.OrDefaults(); {
	case !isWithin(l.MostFalseCommands, 0.25, 600):
		return Mistakef("the participant's highest speed is %g false commands an hour: give 0.25 to 600",
			l.MostFalseCommands)
	case !isWithin(l.LeastContrast, 0.2, 1):
		return Mistakef("the participant's least contrast is %g: give 0.2 to 1", l.LeastContrast)
	case !isWithin(l.MostVolume, 0.2, 1):
		return Mistakef("the participant's highest volume is %g: give 0.2 to 1", l.MostVolume)
	case !isWithin(l.RestAfterSeconds, 15, 86400):
		return Mistakef("Fovea is to rest after %g s with no choice: give 15 to 86400", l.RestAfterSeconds)
	}
	return nil
}
