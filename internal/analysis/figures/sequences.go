package figures

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/analysis/evaluation"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// mostSequences bounds the work. Brunner et al. 2011 never used more than 15.
const mostSequences = 20

// Sequences is how a P300 matrix would have done with shorter trials, and with fewer electrodes.
type Sequences struct {
	Missing           string  `json:"missing,omitempty"`
	Seconds           float64 `json:"seconds,omitempty"` // of one sequence
	Decoders          []Curve `json:"decoders,omitempty"`
	Electrodes        []Curve `json:"electrodes,omitempty"`
	ElectrodesMissing string  `json:"electrodes_missing,omitempty"`
}

// Curve has the transfer rate after one sequence, two, and so on.
type Curve struct {
	Method    decode.Method         `json:"method"`
	Channels  []string              `json:"channels,omitempty"`
	Bipolar   bool                  `json:"bipolar,omitempty"`
	Transfers []evaluation.Transfer `json:"transfers"`

	models []*decode.Model // for each test
}

// After returns the transfer rate after so many sequences.
func (c Curve) After(sequences int) evaluation.Transfer { return c.Transfers[sequences-1] }

// Listed returns the numbers of sequences that get a column: the paper's, and the most there are.
func (s *Sequences) Listed() []int {
	most := len(s.Decoders[0].Transfers)
	return slices.Compact([]int{1, min(2, most), min(3, most), most})
}

func (b *builder) countSequences(ctx context.Context, tests []test) *Sequences {
	one, most := sequenceLength(tests)
	if one == 0 {
		return &Sequences{Missing: "The trials have too few flashes to tell their sequences apart."}
	}
	s := &Sequences{Seconds: one.Seconds()}
	for _, d := range b.Evaluation.Decoders {
		if d.Missing == "" {
			s.Decoders = append(s.Decoders, Curve{Method: d.Method, models: d.models})
		}
	}
	var fewer sync.WaitGroup
	fewer.Go(func() {
		curves, err := b.chooseElectrodes(ctx, tests)
		if err == nil {
			err = b.followCurves(ctx, curves, tests, one, most)
		}
		s.Electrodes = curves
		if err != nil {
			s.Electrodes, s.ElectrodesMissing = nil, analysis.Sentence(err)
		}
	})
	err := b.followCurves(ctx, s.Decoders, tests, one, most)
	fewer.Wait()
	if err != nil {
		return &Sequences{Missing: analysis.Sentence(err)}
	}
	return s
}

// sequenceLength measures a sequence, for another program need not keep to its layout's rate.
// It also returns how many the longest trial has.
func sequenceLength(tests []test) (one time.Duration, most int) {
	var lengths []time.Duration
	for _, test := range tests {
		for _, t := range test.scored {
			times, cycle := flashTimes(t.Trial), t.run.Layout.CycleBits()
			most = max(most, (len(times)+cycle-1)/cycle)
			if len(times) > 1 {
				span := times[len(times)-1] - times[0]
				lengths = append(lengths, span*time.Duration(cycle)/time.Duration(len(times)-1))
			}
		}
	}
	if len(lengths) == 0 {
		return 0, 0
	}
	return stats.Median(lengths), min(most, mostSequences)
}

func flashTimes(t paradigm.Trial) (times []time.Duration) {
	for i, frame := range t.Frames {
		for k, level := range frame.Levels {
			if level >= 0.5 && (i == 0 || t.Frames[i-1].Levels[k] < 0.5) {
				times = append(times, frame.Time)
				break
			}
		}
	}
	return times
}

// chooseElectrodes keeps the sets for which every test has a model.
func (b *builder) chooseElectrodes(ctx context.Context, tests []test) (curves []Curve, _ error) {
	for i, t := range tests {
		subsets, err := decode.TrainSubsets(calibrations(ctx, t.training), b.leaveOut)
		if errors.Is(err, decode.ErrNoResponse) {
			return nil, errors.New("the method stepwise found no response at any few electrodes")
		} else if err != nil {
			return nil, err
		}
		for _, s := range subsets {
			channels := s.Model.Channels()
			if i == 0 {
				curves = append(curves, Curve{Method: decode.Stepwise, Channels: channels, Bipolar: s.Bipolar})
			}
			isLike := func(c Curve) bool { return c.Bipolar == s.Bipolar && len(c.Channels) == len(channels) }
			if k := slices.IndexFunc(curves, isLike); k >= 0 {
				curves[k].models = append(curves[k].models, s.Model)
			}
		}
	}
	return slices.DeleteFunc(curves, func(c Curve) bool { return len(c.models) < len(tests) }), nil
}

func (b *builder) followCurves(ctx context.Context, curves []Curve, tests []test, one time.Duration,
	most int,
) error {
	selections := make([][]evaluation.Selection, len(curves)*most)
	for i, test := range tests {
		models := make([]*decode.Model, len(curves))
		for k, c := range curves {
			models[k] = c.models[i]
		}
		for _, group := range byRun(test.scored) {
			made, err := decode.BySequences(models, calibrations(ctx, group)[0], most)
			if err != nil {
				return err
			}
			for j := range selections {
				for _, t := range group {
					selections[j] = append(selections[j], selectionAfter(t, made[j/most], j%most+1, one))
				}
			}
		}
	}
	for j, made := range selections {
		transfer := evaluation.ScoreSelections(made,
			len(b.Evaluation.Targets)).WithPause(b.Evaluation.Pause)
		curves[j/most].Transfers = append(curves[j/most].Transfers, transfer)
	}
	return nil
}

func selectionAfter(
	t trial, made []decode.Choices, sequences int, one time.Duration,
) evaluation.Selection {
	s := evaluation.Selection{Watched: t.Watched, Taken: min(time.Duration(sequences)*one, t.End-t.Onset)}
	// The screen's delay moves an onset a little.
	isOwn := func(c decode.Choices) bool { return (c.Onset - t.Onset).Abs() < paradigm.MaxHold }
	if i := slices.IndexFunc(made, isOwn); i >= 0 {
		s.Chosen = made[i].Targets[sequences-1]
	}
	return s
}
