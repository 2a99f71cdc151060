package decode

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// mostElectrodes is that of table 2 in Brunner et al. 2011.
const mostElectrodes = 6

// Subset is a [Stepwise] model on a few electrodes. It is for comparison, and has no [Figures].
type Subset struct {
	Model *Model
	// Bipolar is true if the model sees only its first channel less its second.
	Bipolar bool
}

// TrainSubsets fits the method [Stepwise] to the best one to six electrodes, and to the best one less
// the best reference for it. Each electrode is the one whose epoch adds most to a regression on the
// epochs of those before it.
func TrainSubsets(runs []Calibration, leaveOut []string) ([]Subset, error) {
	file, takes, err := prepareFor(Stepwise, runs, leaveOut)
	if err != nil {
		return nil, err
	}
	epochs, channels := findEpochs(takes), len(file.Channels)
	if len(epochs) <= epochSamples {
		return nil, ErrNoResponse
	}
	var subsets []Subset
	add := func(chosen []int, isPair bool) {
		few := findEpochs(derived(takes, chosen, isPair))
		model, narrow := fitEpochs(few), file.narrowed(chosen)
		if len(model.Features) == 0 {
			return
		}
		model.Scale, model.Wave = 1, meanDifference(few, 0)
		if isPair {
			for _, f := range slices.Clone(model.Features) {
				model.Features = append(model.Features, feature{1, f.Sample, -f.Weight})
			}
		}
		narrow.Stepwise = model
		subsets = append(subsets, Subset{&Model{narrow}, isPair})
	}
	search := newElectrodeSearch(epochs, channels)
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
	if len(subsets) == 0 {
		return nil, ErrNoResponse
	}
	return subsets, nil
}

// electrodeSearch is a regression that takes in a channel's whole epoch at a time.
type electrodeSearch struct {
	regression
	own []*mat.Dense // the products of each channel's columns
}

func newElectrodeSearch(epochs []epoch, channels int) *electrodeSearch {
	s := &electrodeSearch{regression: regression{products: map[int][]float64{}}}
	for j := range channels*epochSamples + 1 {
		column := make([]float64, len(epochs))
		for i := range epochs {
			if j < channels*epochSamples {
				column[i] = epochs[i].value(j/epochSamples, j%epochSamples)
			} else if epochs[i].isTarget() {
				column[i] = 1
			}
		}
		floats.AddConst(-floats.Sum(column)/float64(len(column)), column)
		s.columns, s.squares = append(s.columns, column), append(s.squares, floats.Dot(column, column))
	}
	for columns := range slices.Chunk(s.columns[:s.last()], epochSamples) {
		s.own = append(s.own, epochProducts(func(i, j int) float64 {
			return floats.Dot(columns[i], columns[j])
		}))
	}
	s.restart(nil)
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
