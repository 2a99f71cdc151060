package zerotrain

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/acquisition"
	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// Search looks for the response in unlabelled flicker, until it can label enough epochs to fit a
// model. Its work goes by the count of samples, so that a replay does the same, and the costly steps
// fall on different ones.
type Search struct {
	layout *paradigm.Layout
	delay  func() *stimulus.Delay // as it is measured at present, or nil
	blank  method.Header          // with every channel

	buffer     *buffer
	shapes     *shapes
	hypotheses []*hypothesis
	samples    int
	nextTry    int   // a round
	labels     []int // once they are sure, until they are fitted
}

// NewSearch takes the header of the model to be, which names all channels.
func NewSearch(layout *paradigm.Layout, delay func() *stimulus.Delay, h method.Header) *Search {
	return &Search{layout: layout, delay: delay, blank: h, buffer: newBuffer(len(h.Channels), layout)}
}

// Step takes every sample, and returns nil until it has a model.
func (z *Search) Step(s *preprocess.Sample, view *stimulus.View) *Learnt {
	if !z.buffer.add(s, view) {
		return nil
	}
	const roundSamples = roundEpochs * epochSamples
	z.samples++
	switch round, phase := z.samples/roundSamples, z.samples%roundSamples; {
	case phase == 0 && round >= firstRound:
		z.search(round)
	case phase == roundSamples/4 && round >= z.nextTry:
		z.labels = z.sureLabels(round)
	case phase == roundSamples/2 && z.labels != nil:
		run := z.buffer.labelledRun(z.layout, z.labels)
		z.labels, z.blank.Delay = nil, z.delay()
		return fitLabelled(z.blank, run)
	case phase == 3*roundSamples/4 && isBackgroundDue(round+1):
		z.buffer.fitBackground()
		z.buffer.whiten()
	}
	return nil
}

func isBackgroundDue(round int) bool {
	return round%backgroundRounds == 0 || round < 2*backgroundRounds && round%firstRound == 0
}

// search tests the hypotheses on the latest epochs before they learn from them, and then adds new ones.
func (z *Search) search(round int) {
	b := z.buffer
	b.forget()
	b.whiten()
	if z.shapes == nil {
		var err error
		if z.shapes, err = newShapes(b); err != nil {
			return // nothing has flickered yet
		}
	}
	for _, h := range z.hypotheses {
		h.test(b, z.shapes, roundEpochs)
		h.improve(b, z.shapes)
	}
	// Looks are of any length, so it tries several in turn.
	lengths := [...]int{4, 8, 6, 12}
	fresh := linalg.Tabulate(len(b.edges), func(k int) *hypothesis {
		return newHypothesis(b, z.shapes, k, min(len(b.shares), lengths[round%len(lengths)]))
	})
	slices.SortStableFunc(fresh, byMerit)
	for _, h := range fresh[:min(newHypotheses, len(fresh))] {
		z.admit(h)
	}
}

// byMerit puts the best first. Evidence counts for more than score, which an artefact can earn.
func byMerit(a, b *hypothesis) int {
	const evidenceWeight = 3
	return cmp.Compare(b.score+evidenceWeight*b.evidence, a.score+evidenceWeight*a.evidence)
}

func (z *Search) admit(h *hypothesis) {
	for range firstSteps {
		h.improve(z.buffer, z.shapes)
	}
	all := append(z.hypotheses, h)
	slices.SortStableFunc(all, byMerit)
	z.hypotheses = nil
	for _, h := range all {
		if len(z.hypotheses) < keptHypotheses && !slices.ContainsFunc(z.hypotheses, h.resembles) {
			z.hypotheses = append(z.hypotheses, h)
		}
	}
}

// sureLabels returns nil unless the best hypothesis is proven, on enough epochs, and has no rival.
func (z *Search) sureLabels(round int) []int {
	if len(z.hypotheses) == 0 || z.hypotheses[0].evidence < sureEvidence {
		return nil
	}
	best := z.hypotheses[0]
	labels := best.labels(z.buffer, z.shapes)
	if floats.Sum(z.buffer.countLabels(labels)) < leastEpochs {
		return nil
	}
	z.nextTry = round + retryRounds
	for _, rival := range best.rivals(z.buffer, z.shapes, labels) {
		if !(best.score-rival.score >= max(rivalNats, rivalShare*best.score)) {
			z.admit(rival)
			return nil
		}
	}
	if delay := z.delay(); delay != nil && delay.By == acquisition.Photodiode {
		return labels
	}
	// A response that may be a late one to other targets is not acted on either way.
	for _, rival := range best.rivals(z.buffer, z.shapes.late(), labels) {
		if best.score-rival.score < rivalNats {
			return nil
		}
	}
	return labels
}

// Suits returns an error if a layout's targets cannot be told apart without a model.
func Suits(layout *paradigm.Layout) error {
	if layout.Paradigm != paradigm.CVEP || len(layout.Targets) > maxTargets {
		return fmt.Errorf("only c-VEP with up to %d targets can do without a model", maxTargets)
	}
	reach := int(math.Ceil(closestShift.Seconds() * layout.BitRate))
	for i := range layout.Targets {
		for j := range i {
			a, b := &layout.Targets[i], &layout.Targets[j]
			if n := len(a.Code); n > 0 && slices.Equal(a.Code, b.Code) {
				if apart := ((a.Shift-b.Shift)%n + n) % n; min(apart, n-apart) < reach {
					return errors.New("targets that share a code under " + closestShift.String() +
						" apart cannot be told apart without a model")
				}
			}
		}
	}
	return nil
}

// fitLabelled returns nil if the labels give no model, as more of them may yet do.
func fitLabelled(header method.Header, run *dataset.Run) *Learnt {
	names, runs, b := header.Channels, []*dataset.Run{run}, reconvolution.Band()
	header.AverageReference = run.Averaged > 0
	if header.DropBadChannels(b, runs, make([]preprocess.Fault, len(names)), len(names)) != nil {
		return nil
	}
	if len(header.Channels) > learntChannels {
		scaled := *run
		scaled.Signal, scaled.Labels = linalg.Map(run.Signal, slices.Clone), slices.Clone(run.Labels)
		ranked, err := reconvolution.ScreenChannels([]*dataset.Run{&scaled}, &header, learntChannels)
		if err != nil {
			return nil
		}
		run.Keep(ranked, b)
		header.Narrow(ranked)
	}
	l := &Learnt{Header: header, Model: new(reconvolution.Model)}
	err := method.Fit(l.Model, &l.Header, runs, method.Options{Progress: func(float64) {}})
	if err != nil || l.Header.Leak != nil { // labels that follow a leak say nothing of the gaze
		return nil
	}
	l.Header.Figures.SelfTaught = true
	l.columns = linalg.Map(l.Header.Channels, func(name string) int { return slices.Index(names, name) })
	return l
}

// Learnt is an ordinary model, which takes over in mid-stream and uses some of the channels.
type Learnt struct {
	Header method.Header
	Model  method.Model

	columns  []int
	hasBegun bool
	since    time.Duration
	narrowed preprocess.Sample
	seen     stimulus.View
}

// Narrow returns a sample as the model is to see it: with its own channels, and as if the trial in
// which it took over had begun then.
func (l *Learnt) Narrow(s *preprocess.Sample, v *stimulus.View) (*preprocess.Sample, *stimulus.View) {
	values, faults := l.narrowed.Values[:0], l.narrowed.Faults[:0]
	for _, c := range l.columns {
		values, faults = append(values, s.Values[c]), append(faults, s.Faults[c])
	}
	l.narrowed, l.seen = *s, *v
	l.narrowed.Values, l.narrowed.Faults = values, faults
	if !l.hasBegun {
		l.hasBegun, l.since, l.seen.Began = true, s.At, v.Flickering
	}
	l.seen.Onset = max(v.Onset, l.since)
	return &l.narrowed, &l.seen
}
