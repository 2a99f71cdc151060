package decode

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// fitPair fits a model to the best bipolar pair of channels, and narrows the header to them.
func fitPair(file *modelFile, takes []*take) (stored, error) {
	code, _ := takes[0].layout.SharedCode()
	cycles := findCycles(takes, len(code))
	if len(file.Channels) < 2 || len(cycles) < foldCount {
		return nil, errors.New("a bipolar pair needs two good channels and several whole cycles")
	}
	points := int(math.Round(cycles[0].to - cycles[0].from))
	epochs := make([]*mat.Dense, len(cycles))
	for i, c := range cycles {
		epochs[i] = mat.NewDense(len(file.Channels), points, nil)
		c.epoch(epochs[i])
	}
	var rivals []int // in points, from the first target
	all := shifts(takes[0].layout)
	for _, shift := range all[1:] {
		bits := ((shift-all[0])%len(code) + len(code)) % len(code)
		rivals = append(rivals, (bits*points+len(code)/2)/len(code))
	}
	isOz := func(name string) bool { return strings.EqualFold(name, "Oz") }
	signal := slices.IndexFunc(file.Channels, isOz)
	if signal < 0 {
		signal = bestChannel(len(file.Channels), nil, func(c int) float64 {
			return merit(epochs, c, -1, rivals)
		})
	}
	pair := []int{signal, bestChannel(len(file.Channels), []int{signal}, func(c int) float64 {
		return merit(epochs, signal, c, rivals)
	})}
	file.narrow(pair)
	var m correlationModel
	if err := m.Train(file, derived(takes, pair, true), trainOptions{}); err != nil {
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
		if rows[i] = slices.Clone(e.RawRowView(channel)); reference >= 0 {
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

// derived returns the takes with only these channels or, for a pair, with only their difference.
func derived(takes []*take, channels []int, isPair bool) (narrow []*take) {
	for _, t := range takes {
		own := *t
		if own.signal = pick(t.signal, channels); isPair {
			difference := floats.SubTo(make([]float64, len(t.tasks)), own.signal[0], own.signal[1])
			own.signal = [][]float64{difference}
		}
		narrow = append(narrow, &own)
	}
	return narrow
}
