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

// TrainPair fits the method [Correlation] to the best bipolar pair, as in Bin et al. 2011:
// Oz, or without it the best single channel, less the reference that tells most of the calibration's
// cycles from the other targets' shifts. They are the model's channels, in that order. The model is for
// comparison, and so is returned even if it is no better than chance.
func TrainPair(runs []Calibration, leaveOut []string) (*Model, error) {
	file, takes, err := prepareFor(Correlation, runs, leaveOut)
	if err != nil {
		return nil, err
	}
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
	file = file.narrowed(pair)
	if err := trainCorrelation(&file, derived(takes, pair, true), Options{}); err != nil {
		return nil, err
	}
	weight := file.Correlation.Spatial[0]
	file.Correlation.Spatial = []float64{weight, -weight}
	return &Model{file}, nil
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

// prepareFor conditions a calibration as [Train] would for a method.
func prepareFor(method Method, runs []Calibration, leaveOut []string) (modelFile, []*take, error) {
	if len(runs) == 0 {
		return modelFile{}, nil, errors.New("there is no calibration run to train on")
	}
	for _, run := range runs {
		if err := (Options{Method: method, LeaveOut: leaveOut}).Check(run.Info, run.Layout); err != nil {
			return modelFile{}, nil, err
		}
	}
	file := modelFile{
		Format: modelFormat, Version: modelVersion, Method: method,
		Paradigm: runs[0].Layout.Paradigm, RateHz: runs[0].Info.RateHz,
		Simulated: slices.ContainsFunc(runs, func(run Calibration) bool { return run.Info.Simulated }),
	}
	takes, err := prepare(&file, runs, leaveOut)
	return file, takes, err
}

// narrowed returns a model that has no weights yet, with only these channels.
func (f *modelFile) narrowed(channels []int) modelFile {
	narrow := *f
	narrow.Channels, narrow.Sizes = pick(f.Channels, channels), pick(f.Sizes, channels)
	return narrow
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
