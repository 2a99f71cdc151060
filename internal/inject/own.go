package inject

import (
	"errors"
	"strings"
)

// ErrOwnWindow is wrapped by the refusal of a key or click that would work Fovea itself.
var ErrOwnWindow = errors.New("Fovea's own window or page") //nolint:staticcheck // it is a name

// A browser puts the title of the page that it shows into its window's.
const (
	// OperatorMark is in every title of the operator's page.
	OperatorMark = "Fovea operator"
	reportMark   = "Fovea report"
)

// owner tells Fovea's windows from those of other programs.
type owner struct {
	Process  uint32
	Terminal uint64 // the window in which ctrl+c would end Fovea, or 0 if that is not known
}

func (o owner) has(window uint64, process uint32, title string) bool {
	return process == o.Process || window != 0 && window == o.Terminal ||
		strings.Contains(title, OperatorMark) || strings.Contains(title, reportMark)
}
