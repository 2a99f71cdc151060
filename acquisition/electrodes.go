package acquisition

import "errors"

// Electrodes is where the operator has declared the electrodes to be.
type Electrodes string

// The declarations. With none, the electrodes may be anywhere.
const (
	Undeclared Electrodes = ""
	Scalp      Electrodes = "scalp" // or on nobody
	Implanted  Electrodes = "implanted"
)

// CheckCurrent returns an error unless an amplifier may use a mode that could drive current out
// through the electrodes, such as an impedance measurement or a calibration signal.
func (e Electrodes) CheckCurrent() error {
	switch e {
	case Scalp:
		return nil
	case Implanted:
		return errors.New("this mode could drive current into the electrodes, which are declared " +
			"as implanted: it may be used only with the participant disconnected")
	}
	return errors.New("this mode could drive current into the electrodes: make sure that none is " +
		"implanted, and declare them as scalp electrodes")
}
