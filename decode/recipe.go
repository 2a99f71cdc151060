package decode

import (
	"fmt"
	"slices"
	"strings"

	"fovea/paradigm"
)

// recipe is one method for one paradigm.
type recipe struct {
	method   Method
	paradigm string
	band     band
	// suits returns an error if the method cannot serve a layout with these options. It may be nil.
	suits func(Options, *paradigm.Layout) error
	// train fills in the model's weights and figures, and may narrow its channels.
	train func(*modelFile, []*take, Options) error
	// stored returns the weights in a model, and whether they are there.
	stored func(*modelFile) (stored, bool)
}

// stored is the weights of one recipe.
type stored interface {
	// check returns an error unless the weights fit each other and so many channels.
	check(channels int) error
	start(file *modelFile, layout *paradigm.Layout, rule Rule) (method, error)
}

func recipes() []recipe {
	return slices.Concat(whitenedRecipes(), templateRecipes(), ssvepRecipes(), stepwiseRecipes())
}

// methodsFor returns the methods that serve a paradigm, the default first.
func methodsFor(paradigm string) (methods []Method) {
	for _, r := range recipes() {
		if r.paradigm == paradigm {
			methods = append(methods, r.method)
		}
	}
	return methods
}

func findRecipe(method Method, paradigm string) (recipe, error) {
	all := recipes()
	i := slices.IndexFunc(all,
		func(r recipe) bool { return r.method == method && r.paradigm == paradigm })
	if i < 0 {
		return recipe{}, fmt.Errorf("there is no method %.40q for the paradigm %.40q: choose from %s",
			method, paradigm, strings.Trim(fmt.Sprint(methodsFor(paradigm)), "[]"))
	}
	return all[i], nil
}
