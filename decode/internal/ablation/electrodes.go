package ablation

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/correlation"
	"fovea/decode/internal/papers/stepwise"
	"fovea/decode/internal/papers/template"
)

// FitPair fits a model to the best bipolar pair of channels, and narrows the header to them.
func FitPair(header *method.Header, runs []*dataset.Run) (method.Model, error) {
	code, _ := runs[0].Layout.SharedCode()
	cycles := template.FindCycles(runs, len(code))
	if len(header.Channels) < 2 || len(cycles) < dataset.FoldCount {
		return nil, errors.New("a bipolar pair needs two good channels and several whole cycles")
	}
	points := int(math.Round(cycles[0].To - cycles[0].From))
	epochs := make([]*mat.Dense, len(cycles))
	for i, c := range cycles {
		epochs[i] = mat.NewDense(len(header.Channels), points, nil)
		c.Epoch(epochs[i])
	}
	var rivals []int // in points, from the first target
	all := template.Shifts(runs[0].Layout)
	for _, shift := range all[1:] {
		bits := ((shift-all[0])%len(code) + len(code)) % len(code)
		rivals = append(rivals, (bits*points+len(code)/2)/len(code))
	}
	isOz := func(name string) bool { return strings.EqualFold(name, "Oz") }
	signal := slices.IndexFunc(header.Channels, isOz)
	if signal < 0 {
		signal = bestChannel(len(header.Channels), nil, func(c int) float64 {
			return merit(epochs, c, -1, rivals)
		})
	}
	pair := []int{signal, bestChannel(len(header.Channels), []int{signal}, func(c int) float64 {
		return merit(epochs, signal, c, rivals)
	})}
	header.Narrow(pair)
	var m correlation.Model
	if err := m.Train(header, derived(runs, pair, true), method.Options{}); err != nil {
		return nil, err
	}
	m.Spatial = []float64{m.Spatial[0], -m.Spatial[0]}
	return &m, nil
}

// merit counts the cycles of a channel, less a reference unless that is -1, which match the mean of
// every second cycle better than its shifts. Their mean correlation breaks ties.
func merit(epochs []*mat.Dense, channel, reference int, rivals []int) (total float64) {
	_, points := epochs[0].Dims()
	rows, sums := make([][]float64, len(epochs)), mat.NewDense(2, points, nil)
	for i, e := range epochs {
		rows[i] = slices.Clone(e.RawRowView(channel))
		if reference >= 0 {
			floats.Sub(rows[i], e.RawRowView(reference))
		}
		floats.Add(sums.RawRowView(i%2), rows[i])
	}
	twice := [2][]float64{slices.Repeat(sums.RawRowView(1), 2), slices.Repeat(sums.RawRowView(0), 2)}
	for i, row := range rows {
		template := twice[i%2] // made without this cycle
		own := floats.Dot(row, template[:points])
		beats := func(lag int) bool { return floats.Dot(row, template[points-lag:][:points]) >= own }
		if !slices.ContainsFunc(rivals, beats) {
			total++
		}
		sizes := floats.Norm(row, 2) * floats.Norm(template[:points], 2)
		total += own / max(sizes, 1e-30) / float64(2*len(rows))
	}
	return total
}

// bestChannel returns the one with the highest score among those not taken.
func bestChannel(channels int, taken []int, score func(channel int) float64) int {
	best, most := -1, 0.0
	for c := range channels {
		if slices.Contains(taken, c) {
			continue
		}
		if value := score(c); best < 0 || cmp.Less(most, value) {
			best, most = c, value
		}
	}
	return best
}

// derived returns the runs with only these channels or, for a pair, with only their difference.
func derived(runs []*dataset.Run, channels []int, isPair bool) (narrow []*dataset.Run) {
	for _, t := range runs {
		own := *t
		own.Signal = linalg.Pick(t.Signal, channels)
		if isPair {
			difference := floats.SubTo(make([]float64, len(t.Labels)), own.Signal[0], own.Signal[1])
			own.Signal = [][]float64{difference}
		}
		narrow = append(narrow, &own)
	}
	return narrow
}

// mostElectrodes is that of table 2 in Brunner et al. 2011.
const mostElectrodes = 6

// FitSubsets passes on a model for each set of electrodes that gives one.
func FitSubsets(header method.Header, runs []*dataset.Run, use func(header method.Header, m method.Model, isPair bool)) {
	epochs, channels := stepwise.FindEpochs(runs), len(header.Channels)
	if len(epochs) <= stepwise.EpochSamples {
		return
	}
	add := func(chosen []int, isPair bool) {
		few := stepwise.FindEpochs(derived(runs, chosen, isPair))
		model, own := stepwise.FitEpochs(few), header
		if len(model.Features) == 0 {
			return
		}
		model.Scale, model.Wave = 1, stepwise.MeanDifference(few, 0)
		if isPair {
			for _, f := range slices.Clone(model.Features) {
				model.Features = append(model.Features, stepwise.Feature{Channel: 1, Sample: f.Sample, Weight: -f.Weight})
			}
		}
		own.Narrow(chosen)
		use(own, model, isPair)
	}
	search := stepwise.NewElectrodeSearch(epochs)
	var chosen []int
	for len(chosen) < min(mostElectrodes, channels) {
		next := bestChannel(channels, chosen, search.Gain)
		chosen = append(chosen, next)
		add(chosen, false)
		if len(chosen) == 1 && channels > 1 {
			reference := bestChannel(channels, chosen, func(c int) float64 {
				return search.PairGain(next, c)
			})
			add([]int{next, reference}, true)
		}
		search.EnterChannel(next)
	}
}
