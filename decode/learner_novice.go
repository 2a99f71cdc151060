package decode

import (
	"cmp"
	"slices"

	"fovea/acquisition"
	"fovea/paradigm"
)

const (
	// A round of the search comes with every roundLessons, from firstRound on.
	roundLessons, firstRound = 2, 4
	keptGuesses, newGuesses  = 4, 2
	// A new guess is improved so many times before it has to compete.
	firstSteps = 4
	// The background is fitted at every backgroundRounds, and more often while the tape is young.
	backgroundRounds = 10
	// leastLessons with a target are what a model is fitted to, and a failed try waits for retryRounds.
	leastLessons, retryRounds = 24, 3
)

// novice looks for the response in unlabelled flicker, until it can label enough lessons to fit a
// model. Its work goes by the count of samples, so that a replay does the same, and the costly steps
// fall on different ones.
type novice struct {
	layout *paradigm.Layout
	delay  func() *calibratedDelay // as it is measured at present, or nil
	blank  modelFile               // with every channel

	tape    *tape
	shapes  *shapes
	guesses []*guess
	samples int
	nextTry int   // a round
	labels  []int // once they are sure, until they are fitted
}

// newNovice takes the header of the model to be, which names all channels.
func newNovice(layout *paradigm.Layout, delay func() *calibratedDelay, blank modelFile) *novice {
	return &novice{layout: layout, delay: delay, blank: blank, tape: newTape(len(blank.Channels), layout)}
}

// Step takes every sample, and returns nil until it has a model.
func (n *novice) Step(s *sample, shown *view) *graduate {
	if !n.tape.add(s, shown) {
		return nil
	}
	const roundSamples = roundLessons * lessonSamples
	n.samples++
	switch round, phase := n.samples/roundSamples, n.samples%roundSamples; {
	case phase == 0 && round >= firstRound:
		n.search(round)
	case phase == roundSamples/4 && round >= n.nextTry:
		n.labels = n.sureLabels(round)
	case phase == roundSamples/2 && n.labels != nil:
		run := n.tape.take(n.layout, n.labels)
		n.labels, n.blank.Delay = nil, n.delay()
		return fitLabelled(n.blank, run)
	case phase == 3*roundSamples/4 && isBackgroundDue(round+1):
		n.tape.fitBackground()
		n.tape.whiten()
	}
	return nil
}

func isBackgroundDue(round int) bool {
	return round%backgroundRounds == 0 || round < 2*backgroundRounds && round%firstRound == 0
}

// search tests the guesses on the latest lessons before they learn from them, and then adds new ones.
func (n *novice) search(round int) {
	t := n.tape
	t.forget()
	if t.whiten(); n.shapes == nil {
		var err error
		if n.shapes, err = newShapes(t); err != nil {
			return // nothing has flickered yet
		}
	}
	for _, g := range n.guesses {
		g.test(t, n.shapes, roundLessons)
		g.improve(t, n.shapes)
	}
	// Looks are of any length, so it tries several in turn.
	lengths := [...]int{4, 8, 6, 12}
	fresh := make([]*guess, len(t.edges))
	for k := range fresh {
		fresh[k] = newGuess(t, n.shapes, k, min(len(t.shares), lengths[round%len(lengths)]))
	}
	slices.SortStableFunc(fresh, byMerit)
	for _, g := range fresh[:min(newGuesses, len(fresh))] {
		n.admit(g)
	}
}

// byMerit puts the best first. Trust counts for more than score, which an artefact can earn.
func byMerit(a, b *guess) int {
	const trustWeight = 3
	return cmp.Compare(b.score+trustWeight*b.trust, a.score+trustWeight*a.trust)
}

func (n *novice) admit(g *guess) {
	for range firstSteps {
		g.improve(n.tape, n.shapes)
	}
	all := append(n.guesses, g)
	slices.SortStableFunc(all, byMerit)
	n.guesses = nil
	for _, g := range all {
		if len(n.guesses) < keptGuesses && !slices.ContainsFunc(n.guesses, g.resembles) {
			n.guesses = append(n.guesses, g)
		}
	}
}

// sureLabels returns nil unless the best guess has proved itself, on enough lessons, and has no rival.
func (n *novice) sureLabels(round int) []int {
	if len(n.guesses) == 0 || n.guesses[0].trust < sureTrust {
		return nil
	}
	best := n.guesses[0]
	labels, watched := best.labels(n.tape, n.shapes), 0
	for _, label := range labels {
		if label >= 0 {
			watched++
		}
	}
	if watched < leastLessons {
		return nil
	}
	n.nextTry = round + retryRounds
	for _, rival := range best.rivals(n.tape, n.shapes, labels) {
		if !best.clearlyBeats(rival) {
			n.admit(rival)
			return nil
		}
	}
	if delay := n.delay(); delay != nil && delay.By == acquisition.Photodiode {
		return labels
	}
	// A response that may be a late one to other targets is not acted on either way.
	for _, rival := range best.rivals(n.tape, n.shapes.late(), labels) {
		if best.score-rival.score < rivalNats {
			return nil
		}
	}
	return labels
}
