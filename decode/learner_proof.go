package decode

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

const (
	// A guess is believed at sureTrust, which noise reaches about once in e to that many tests.
	sureTrust, mostTrust = 14, 20
	decoySets            = 30
	// watchedShare of the time is what the test expects the gaze to be on some target.
	watchedShare = 0.3
	// A label is sure at this probability, and if it lasts so many lessons.
	sureLabel, shortestLook = 0.9, 3
	// A guess must lead each of its mostRivals by rivalNats, and by rivalShare of its own score.
	mostRivals, rivalNats, rivalShare = 3, 20, 0.25
)

// test adds to the trust what the latest lessons, which the guess has not seen, say of it.
func (g *guess) test(t *tape, s *shapes, lessons int) {
	over, response := t.last(lessons), s.response(g.weights)
	predictions := make([][]float64, len(t.edges))
	for k, edges := range t.edges {
		predictions[k] = appendFiltered(nil, response, edges[:], over)
	}
	odds := floats.Sum(oddsAgainstDecoys(t.mixed(g.spatial, over), predictions))
	g.trust = max(0, min(mostTrust, g.trust+math.Log(1-watchedShare+watchedShare*odds)))
}

// oddsAgainstDecoys scores a signal against each target's predicted response, and scales both. It also
// scores decoys, the signal backwards and rotated, which keep the spectrum of any background but no
// response. Without a response the signal is one of them, so the odds add up to about 1 on average,
// however loud or rhythmic the noise is, and however long the search for the predictions has been.
func oddsAgainstDecoys(signal []float64, predictions [][]float64) (odds []float64) {
	n := len(signal)
	normalise(signal)
	floats.Scale(soughtSize*float64(n)/math.Sqrt(lessonSamples), signal)
	decoys := slices.Repeat(signal, 2)
	slices.Reverse(decoys)
	var all []float64
	for _, predicted := range predictions {
		normalise(predicted)
		odds = append(odds, floats.Dot(predicted, signal))
		for i := range decoySets {
			all = append(all, floats.Dot(predicted, decoys[i*n/decoySets:][:n]))
		}
	}
	total := floats.LogSumExp(append(all, odds...))
	for k, nats := range odds {
		odds[k] = (decoySets + 1) * math.Exp(nats-total)
	}
	return odds
}

// The labels of a lesson that is not known to be a target's.
const (
	unsureLabel = -1
	idleLabel   = -2
)

// labels returns each lesson's target, or one of the labels above.
func (g *guess) labels(t *tape, s *shapes) []int {
	matches := g.matchLessons(t, s)
	gaze, _ := followGaze(matches, t.shares, soughtSize)
	// A strong response is sought at its own size, or targets beside the gaze would pass for watched.
	matched, lessons := 0.0, 1.0
	for i, chances := range gaze {
		matched += floats.Dot(chances[:len(t.edges)], matches[i])
		lessons += 1 - chances[len(t.edges)]
	}
	gaze, _ = followGaze(matches, t.shares, max(soughtSize, matched/lessons))
	labels := make([]int, len(gaze))
	for i, chances := range gaze {
		switch labels[i] = floats.MaxIdx(chances); {
		case chances[labels[i]] < sureLabel:
			labels[i] = unsureLabel
		case labels[i] == len(t.edges):
			labels[i] = idleLabel
		}
	}
	for _, look := range looks(labels) {
		for i := look.from; look.length() < shortestLook && i < look.to; i++ {
			labels[i] = unsureLabel
		}
	}
	return labels
}

// looks returns the runs of equal labels.
func looks(labels []int) (runs []span) {
	for i, label := range labels {
		if i == 0 || label != labels[i-1] {
			runs = append(runs, span{i, i})
		}
		runs[len(runs)-1].to++
	}
	return runs
}

// rivals returns the best guesses in which the lessons of the most watched target were another's. Where
// one code is much like a shift of another, a response that is only late or early can be taken for that
// other target's, and it predicts fresh lessons too.
func (g *guess) rivals(t *tape, s *shapes, labels []int) (rivals []*guess) {
	counts := make([]float64, len(t.edges))
	for _, label := range labels {
		if label >= 0 {
			counts[label]++
		}
	}
	watched, all := floats.MaxIdx(counts), t.last(len(labels))
	signal := t.mixed(g.spatial, span{0, all.to})
	for k, edges := range t.edges {
		if k == watched {
			continue
		}
		matches := make([]float64, len(s.taps))
		for _, look := range looks(labels) {
			if labels[look.from] == watched {
				over := span{max(all.from, look.from*lessonSamples), look.to * lessonSamples}
				floats.Add(matches, s.matches(signal[over.from:over.to], edges, over))
			}
		}
		weights, _ := s.fit(matches, counts[watched])
		score := floats.Dot(weights, matches)
		rivals = append(rivals, &guess{spatial: g.spatial, weights: weights, score: score})
	}
	slices.SortStableFunc(rivals, byMerit)
	rivals = rivals[:min(mostRivals, len(rivals))]
	for _, rival := range rivals {
		for range firstSteps {
			rival.improve(t, s)
		}
	}
	// One that has come round to the same labels is no rival.
	return slices.DeleteFunc(rivals, func(rival *guess) bool {
		agreed := 0.0
		for i, label := range rival.labels(t, s) {
			if label == watched && labels[i] == watched {
				agreed++
			}
		}
		return agreed > counts[watched]/2
	})
}

func (g *guess) clearlyBeats(rival *guess) bool {
	return g.score-rival.score >= max(rivalNats, rivalShare*g.score)
}
