package ablation

import (
	"errors"
	"math"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/papers/correlation"
	"fovea/decode/internal/papers/stepwise"
	"fovea/decode/internal/papers/template"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
)

// FitPair fits a model to the best bipolar pair of channels, and narrows the header to them.
func FitPair(h *method.Header, runs []*dataset.Run) (method.Model, error) {
	code, _ := runs[0].Layout.SharedCode()
	cycles := template.FindCycles(runs, len(code))
	if len(h.Channels) < 2 || len(cycles) < dataset.FoldCount {
		return nil, errors.New("a bipolar pair needs two good channels and several whole cycles")
	}
	points := int(math.Round(cycles[0].To - cycles[0].From))
	epochs := linalg.Map(cycles, func(c template.Cycle) *mat.Dense { return c.Epoch(points) })
	var rivals []int // in points, from the first target
	all := template.Shifts(runs[0].Layout)
	for _, shift := range all[1:] {
		bits := ((shift-all[0])%len(code) + len(code)) % len(code)
		rivals = append(rivals, (bits*points+len(code)/2)/len(code))
	}
	isOz := func(name string) bool { return strings.EqualFold(name, "Oz") }
	signal := slices.IndexFunc(h.Channels, isOz)
	if signal < 0 {
		alone := func(c int) float64 { return merit(epochs, c, -1, rivals) }
		signal = linalg.ArgMax(len(h.Channels), nil, alone)
	}
	paired := func(reference int) float64 { return merit(epochs, signal, reference, rivals) }
	pair := []int{signal, linalg.ArgMax(len(h.Channels), []int{signal}, paired)}
	h.Narrow(pair)
	var m correlation.Model
	if err := m.Train(h, derived(runs, pair, true), method.Options{}); err != nil {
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

// FitSubsets passes on a model for each set of electrodes that gives one, and whether it is bipolar.
func FitSubsets(h method.Header, runs []*dataset.Run, use func(method.Header, method.Model, bool)) {
	epochs, channels := stepwise.FindEpochs(runs), len(h.Channels)
	if len(epochs) <= stepwise.EpochSamples {
		return
	}
	add := func(chosen []int, isPair bool) {
		few := stepwise.FindEpochs(derived(runs, chosen, isPair))
		model, own := stepwise.FitEpochs(few), h
		if len(model.Features) == 0 {
			return
		}
		model.Scale, model.Wave = 1, stepwise.MeanDifference(few, 0)
		if isPair {
			for _, f := range slices.Clone(model.Features) {
				f.Channel, f.Weight = 1, -f.Weight
				model.Features = append(model.Features, f)
			}
		}
		own.Narrow(chosen)
		use(own, model, isPair)
	}
	search := stepwise.NewElectrodeSearch(epochs)
	var chosen []int
	for len(chosen) < min(mostElectrodes, channels) {
		next := linalg.ArgMax(channels, chosen, search.Gain)
		chosen = append(chosen, next)
		add(chosen, false)
		if len(chosen) == 1 && channels > 1 {
			gain := func(reference int) float64 { return search.PairGain(next, reference) }
			add([]int{next, linalg.ArgMax(channels, chosen, gain)}, true)
		}
		search.EnterChannel(next)
	}
}

// Trial holds the choices of one trial of a matrix, after each number of sequences.
type Trial struct {
	Onset   time.Duration
	Targets []string
}

// BySequences decodes each trial once for each number of sequences. Each runner is shown only its own
// flashes, and the signal until the response to the last of them is over.
func BySequences(m method.Model, h *method.Header, source *stimulus.Source, monitor *preprocess.Monitor,
	r stimulus.Recording, most int,
) (trials []Trial, err error) {
	const whole = 10 * time.Minute // a window that holds any trial, and is due only when that is stopped
	config, n := stopping.Config{Mode: stopping.Window, Window: whole, Step: whole}, len(r.Layout.Targets)
	runners, lastLit, flashes := make([]*method.Runner, most), make([]time.Duration, most), 0
	for i := range runners {
		choose := func(_ time.Duration, k int, _ float64) {
			trials[len(trials)-1].Targets[i] = r.Layout.Targets[k].ID
		}
		if runners[i], err = method.NewRunner(m, h, r.Layout, config, choose); err != nil {
			return nil, err
		}
	}
	stop := func(runners ...*method.Runner) {
		for i := 0; i < len(runners) && len(trials) > 0; i++ {
			runners[i].Stop(trials[len(trials)-1].Onset + whole)
		}
	}
	source.Linger(stimulus.FlashResponse)
	view, seen, perSequence := source.View(), new(stimulus.View), r.Layout.CycleBits()
	noEdges, noneLit := make([][stimulus.EdgeKinds]float64, n), make([]bool, n)
	for s, err := range source.Replay(r) {
		if err != nil {
			return nil, err
		}
		if view.Ended {
			stop(runners...)
		}
		if view.Began {
			flashes, trials = 0, append(trials, Trial{view.Onset, make([]string, most)})
		}
		if view.Flickering && slices.Contains(view.Lit, true) {
			flashes++
		}
		haveFaultsChanged := monitor.Step(s)
		for i, runner := range runners {
			if haveFaultsChanged {
				runner.Scorer.LeaveOut(monitor.Faults())
			}
			*seen = *view
			if flashes <= (i+1)*perSequence {
				lastLit[i] = view.LastLit
			} else {
				seen.Edges, seen.Lit = noEdges, noneLit
				if s.At >= lastLit[i]+stimulus.FlashResponse {
					stop(runner)
				}
			}
			seen.Flickering = runner.InTrial || view.Began
			runner.Step(s, seen)
		}
	}
	stop(runners...)
	return trials, nil
}
