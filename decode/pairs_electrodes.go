package decode

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// mostElectrodes is that of table 2 in Brunner et al. 2011.
const mostElectrodes = 6

// fitSubsets passes on a model for each set of electrodes that gives one.
func fitSubsets(file modelFile, takes []*take, use func(file modelFile, m stored, isPair bool)) {
	epochs, channels := findEpochs(takes), len(file.Channels)
	if len(epochs) <= epochSamples {
		return
	}
	add := func(chosen []int, isPair bool) {
		few := findEpochs(derived(takes, chosen, isPair))
		model, own := fitEpochs(few), file
		if len(model.Features) == 0 {
			return
		}
		model.Scale, model.Wave = 1, meanDifference(few, 0)
		if isPair {
			for _, f := range slices.Clone(model.Features) {
				model.Features = append(model.Features, feature{1, f.Sample, -f.Weight})
			}
		}
		own.narrow(chosen)
		use(own, model, isPair)
	}
	search := newElectrodeSearch(epochs)
	var chosen []int
	for len(chosen) < min(mostElectrodes, channels) {
		next := bestChannel(channels, chosen, search.gain)
		chosen = append(chosen, next)
		if add(chosen, false); len(chosen) == 1 && channels > 1 {
			reference := bestChannel(channels, chosen, func(c int) float64 {
				return search.pairGain(next, c)
			})
			add([]int{next, reference}, true)
		}
		search.enterChannel(next)
	}
}

// electrodeSearch is a regression that takes in a channel's whole epoch at a time.
type electrodeSearch struct {
	*regression
	own []*mat.Dense // the products of each channel's columns
}

func newElectrodeSearch(epochs []epoch) *electrodeSearch {
	s := &electrodeSearch{regression: newRegression(designMatrix(epochs))}
	for columns := range slices.Chunk(s.columns[:s.last()], epochSamples) {
		s.own = append(s.own, epochProducts(func(i, j int) float64 {
			return floats.Dot(columns[i], columns[j])
		}))
	}
	return s
}

func epochProducts(at func(i, j int) float64) *mat.Dense {
	products := mat.NewDense(epochSamples, epochSamples, nil)
	for i := range epochSamples {
		for j := range i + 1 {
			value := at(i, j)
			products.Set(i, j, value)
			products.Set(j, i, value)
		}
	}
	return products
}

// gain returns the squares that a channel would explain, beyond those already entered.
func (s *electrodeSearch) gain(channel int) float64 {
	first := channel * epochSamples
	return explainedBy(epochProducts(func(i, j int) float64 {
		left := s.own[channel].At(i, j)
		for _, row := range s.factor {
			left -= row[first+i] * row[first+j]
		}
		return left
	}), s.shared[first:][:epochSamples])
}

// pairGain returns the squares that the difference of two channels explains by itself.
func (s *electrodeSearch) pairGain(channel, reference int) float64 {
	a, b, labels := channel*epochSamples, reference*epochSamples, s.productsWith(s.last())
	return explainedBy(epochProducts(func(i, j int) float64 {
		between := s.productsWith(a + i)[b+j] + s.productsWith(a + j)[b+i]
		return s.own[channel].At(i, j) + s.own[reference].At(i, j) - between
	}), floats.SubTo(make([]float64, epochSamples), labels[a:][:epochSamples], labels[b:][:epochSamples]))
}

func explainedBy(products *mat.Dense, shared []float64) float64 {
	weights, err := solve(ridged(products, 1e-6), mat.NewDense(len(shared), 1, slices.Clone(shared)))
	if err != nil {
		return 0
	}
	return floats.Dot(mat.Col(nil, 0, weights), shared)
}

func (s *electrodeSearch) enterChannel(channel int) {
	for j := channel * epochSamples; j < (channel+1)*epochSamples; j++ {
		if s.left[j] > 1e-8*s.squares[j] { // else it repeats the columns entered
			s.enter(j)
		}
	}
}
