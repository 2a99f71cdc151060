package decode

import (
	"fmt"
	"slices"
	"strings"

	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/correlation"
	"fovea/decode/internal/papers/minenergy"
	"fovea/decode/internal/papers/stepwise"
	"fovea/decode/internal/papers/template"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/ssvep"
	"fovea/paradigm"
)

// Method is a way to model the response.
type Method string

// The methods.
const (
	// Whitened predicts the background from its own past and the response from the shown frames.
	Whitened Method = "whitened"
	// Template is the method of Kapeller et al. 2014.
	Template Method = "template"
	// Correlation is that of Bin et al. 2011 and Grigoryan et al. 2019.
	Correlation Method = "correlation"
	// MinimumEnergy is that of Kapeller et al. 2013 for SSVEP.
	MinimumEnergy Method = "minimum-energy"
	// Stepwise is that of Brunner et al. 2011 for P300.
	Stepwise Method = "stepwise"
)

type methodRow struct {
	name     Method
	paradigm string
	key      string // of its part of a model's file
	method.Definition
}

// methodTable has a row for each method and paradigm, the defaults first.
func methodTable() []methodRow {
	return []methodRow{
		{Whitened, paradigm.CVEP, "whitened", reconvolution.CVEP()},
		{Whitened, paradigm.P300, "whitened", reconvolution.P300()},
		{Whitened, paradigm.SSVEP, "steady_state", ssvep.Definition()},
		{Template, paradigm.CVEP, "template", template.Definition()},
		{Correlation, paradigm.CVEP, "correlation", correlation.Definition()},
		{MinimumEnergy, paradigm.SSVEP, "minimum_energy", minenergy.Definition()},
		{Stepwise, paradigm.P300, "stepwise", stepwise.Definition()},
	}
}

// Methods returns the methods that serve a paradigm, or all of them for "". The default is first.
func Methods(paradigm string) (methods []Method) {
	for _, row := range methodTable() {
		if (paradigm == "" || row.paradigm == paradigm) && !slices.Contains(methods, row.name) {
			methods = append(methods, row.name)
		}
	}
	return methods
}

func findMethod(name Method, paradigm string) (methodRow, error) {
	for _, row := range methodTable() {
		if row.name == name && row.paradigm == paradigm {
			return row, nil
		}
	}
	return methodRow{}, fmt.Errorf("there is no method %.40q for the paradigm %.40q: choose from %s",
		name, paradigm, strings.Trim(fmt.Sprint(Methods(paradigm)), "[]"))
}
