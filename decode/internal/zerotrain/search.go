package zerotrain

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"fovea/acquisition"
	"fovea/decode/internal/dataset"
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
func NewSearch(layout *paradigm.Layout, delay func() *stimulus.Delay, blank method.Header) *Search {
	return &Search{layout: layout, delay: delay, blank: blank, buffer: newBuffer(len(blank.Channels), layout)}
}

// Step takes every sample, and returns nil until it has a model.
func (n *Search) Step(s *preprocess.Sample, view *stimulus.View) *Learnt {
	if !n.buffer.add(s, view) {
		return nil
	}
	const roundSamples = roundEpochs * epochSamples
	n.samples++
	switch round, phase := n.samples/roundSamples, n.samples%roundSamples; {
	case phase == 0 && round >= firstRound:
		n.search(round)
	case phase == roundSamples/4 && round >= n.nextTry:
		n.labels = n.sureLabels(round)
	case phase == roundSamples/2 && n.labels != nil:
		run := n.buffer.labelledRun(n.layout, n.labels)
		n.labels, n.blank.Delay = nil, n.delay()
		return fitLabelled(n.blank, run)
	case phase == 3*roundSamples/4 && isBackgroundDue(round+1):
		n.buffer.fitBackground()
		n.buffer.whiten()
	}
	return nil
}

func isBackgroundDue(round int) bool {
	return round%backgroundRounds == 0 || round < 2*backgroundRounds && round%firstRound == 0
}

// search tests the hypotheses on the latest epochs before they learn from them, and then adds new ones.
func (n *Search) search(round int) {
	b := n.buffer
	b.forget()
	b.whiten()
	if n.shapes == nil {
		var err error
		if n.shapes, err = newShapes(b); err != nil {
			return // nothing has flickered yet
		}
	}
	for _, h := range n.hypotheses {
		h.test(b, n.shapes, roundEpochs)
		h.improve(b, n.shapes)
	}
	// Looks are of any length, so it tries several in turn.
	lengths := [...]int{4, 8, 6, 12}
	fresh := make([]*hypothesis, len(b.edges))
	for k := range fresh {
		fresh[k] = newHypothesis(b, n.shapes, k, min(len(b.shares), lengths[round%len(lengths)]))
	}
	slices.SortStableFunc(fresh, byMerit)
	for _, h := range fresh[:min(newHypotheses, len(fresh))] {
		n.admit(h)
	}
}

// byMerit puts the best first. Evidence counts for more than score, which an artefact can earn.
func byMerit(a, b *hypothesis) int {
	const evidenceWeight = 3
	return cmp.Compare(b.score+evidenceWeight*b.evidence, a.score+evidenceWeight*a.evidence)
}

func (n *Search) admit(h *hypothesis) {
	for range firstSteps {
		h.improve(n.buffer, n.shapes)
	}
	all := append(n.hypotheses, h)
	slices.SortStableFunc(all, byMerit)
	n.hypotheses = nil
	for _, h := range all {
		if len(n.hypotheses) < keptHypotheses && !slices.ContainsFunc(n.hypotheses, h.resembles) {
			n.hypotheses = append(n.hypotheses, h)
		}
	}
}

// sureLabels returns nil unless the best hypothesis has proved itself, on enough epochs, and has no rival.
func (n *Search) sureLabels(round int) []int {
	if len(n.hypotheses) == 0 || n.hypotheses[0].evidence < sureEvidence {
		return nil
	}
	best := n.hypotheses[0]
	labels, watched := best.labels(n.buffer, n.shapes), 0
	for _, label := range labels {
		if label >= 0 {
			watched++
		}
	}
	if watched < leastEpochs {
		return nil
	}
	n.nextTry = round + retryRounds
	for _, rival := range best.rivals(n.buffer, n.shapes, labels) {
		if !best.clearlyBeats(rival) {
			n.admit(rival)
			return nil
		}
	}
	if delay := n.delay(); delay != nil && delay.By == acquisition.Photodiode {
		return labels
	}
	// A response that may be a late one to other targets is not acted on either way.
	for _, rival := range best.rivals(n.buffer, n.shapes.late(), labels) {
		if best.score-rival.score < rivalNats {
			return nil
		}
	}
	return labels
}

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
	names, runs := header.Channels, []*dataset.Run{run}
	header.AverageReference = run.Averaged > 0
	if header.DropBadChannels(reconvolution.Band(), runs, make([]preprocess.Fault, len(names)), len(names)) != nil {
		return nil
	}
	if len(header.Channels) > learntChannels {
		scaled := *run
		scaled.Signal, scaled.Labels = nil, slices.Clone(run.Labels)
		for _, values := range run.Signal {
			scaled.Signal = append(scaled.Signal, slices.Clone(values))
		}
		ranked, err := reconvolution.ScreenChannels([]*dataset.Run{&scaled}, header.Sizes, reconvolution.CodeDesign(), learntChannels)
		if err != nil {
			return nil
		}
		run.Keep(ranked, reconvolution.Band())
		header.Narrow(ranked)
	}
	h := &Learnt{Header: header, Model: new(reconvolution.Model)}
	if method.Fit(h.Model, &h.Header, runs, method.Options{Progress: func(float64) {}}) != nil {
		return nil
	}
	h.Header.Figures.SelfTaught = true
	for _, name := range h.Header.Channels {
		h.columns = append(h.columns, slices.Index(names, name))
	}
	return h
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
func (h *Learnt) Narrow(s *preprocess.Sample, view *stimulus.View) (*preprocess.Sample, *stimulus.View) {
	values, faults := h.narrowed.Values[:0], h.narrowed.Faults[:0]
	for _, c := range h.columns {
		values, faults = append(values, s.Values[c]), append(faults, s.Faults[c])
	}
	h.narrowed, h.seen = *s, *view
	h.narrowed.Values, h.narrowed.Faults = values, faults
	if !h.hasBegun {
		h.hasBegun, h.since, h.seen.Began = true, s.At, view.Flickering
	}
	h.seen.Onset = max(view.Onset, h.since)
	return &h.narrowed, &h.seen
}
