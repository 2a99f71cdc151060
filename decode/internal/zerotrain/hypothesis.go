package zerotrain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
)

// shapes span the likely responses. On the layout's codes they are uncorrelated, with unit power.
type shapes struct {
	taps [][]float64
	// variances are the prior's on each one's weight, and add up to 1.
	variances []float64
}

func newShapes(b *buffer) (*shapes, error) {
	m := linalg.NewMoments(linalg.Shape{Length: basisLength, Kinds: edgeKinds})
	for _, edges := range b.edges {
		m.Add(nil, edges[:], linalg.Over(basisLength, len(b.usable)))
	}
	basis := responseBasis()
	power := linalg.Congruent(m.Sum, basis)
	power.Scale(1/m.Count, power)
	white, err := linalg.Whitener(linalg.Ridged(power, 0))
	if err != nil {
		return nil, err
	}
	s, taps := &shapes{}, linalg.Mul(basis, white)
	for j := basisSize - shapeCount; j < basisSize; j++ {
		s.taps = append(s.taps, mat.Col(nil, j, taps))
		s.variances = append(s.variances, math.Pow(mat.Norm(white.ColView(j), 2), -2))
	}
	floats.Scale(1/floats.Sum(s.variances), s.variances)
	return s, nil
}

// late returns the same shapes, lateSamples later.
func (s *shapes) late() *shapes {
	delay := func(v []float64) []float64 { return append(make([]float64, lateSamples*edgeKinds), v...) }
	return &shapes{linalg.Map(s.taps, delay), s.variances}
}

// matches returns the product of a signal, which covers a span, with each shape's response to events.
func (s *shapes) matches(signal []float64, edges [edgeKinds][]float64, over linalg.Span) []float64 {
	lagged := make([]float64, len(s.taps[0]))
	for i := range lagged {
		lag := i / edgeKinds
		lagged[i] = floats.Dot(signal, edges[i%edgeKinds][over.From-lag:over.To-lag])
	}
	return linalg.Map(s.taps, func(taps []float64) float64 { return floats.Dot(taps, lagged) })
}

// fit returns the shapes' likeliest weights for matches over so many epochs, scaled to unit power. Its
// cost is the log-likelihood that their freedom would gain on noise, and by straying from the prior.
func (s *shapes) fit(matches []float64, epochs float64) (weights []float64, cost float64) {
	const power = effectSize * effectSize
	weights = make([]float64, len(matches))
	for j, variance := range s.variances {
		weights[j] = matches[j] * variance / (1 + epochs*power*variance)
	}
	linalg.Normalise(weights)
	for j, variance := range s.variances {
		cost += (weights[j]*weights[j]/variance + math.Log1p(epochs*power*variance)) / 2
	}
	return weights, cost
}

func (s *shapes) response(weights []float64) []float64 {
	response := make([]float64, len(s.taps[0]))
	for j, taps := range s.taps {
		floats.AddScaled(response, weights[j], taps)
	}
	return response
}

// fitSpatial turns each channel's match, in standard deviations, into a filter of unit length. Among
// many channels it expects few to respond, and so shrinks those that chance explains.
func fitSpatial(matches []float64, epochs float64) (spatial []float64, cost float64) {
	responding := min(float64(len(matches)), fewResponding)
	share, variance := responding/float64(len(matches)), epochs*effectSize*effectSize/responding
	spatial = make([]float64, len(matches))
	for c, match := range matches {
		gained := match * match / 2 * variance / (1 + variance)
		odds := share * math.Exp(min(gained, 500)) / math.Sqrt(1+variance)
		chance := odds / (odds + 1 - share)
		spatial[c] = chance * match
		cost += chance*(2-chance)*match*match/2 - math.Log(odds+1-share) - max(0, gained-500)
	}
	linalg.Normalise(spatial)
	return spatial, cost
}

// hypothesis is one candidate for the response: a spatial filter and a waveform, each of unit size.
type hypothesis struct {
	spatial, weights []float64
	// score is about the log-likelihood ratio of the buffer under it, against noise. Search flatters it.
	score float64
	// evidence is its log Bayes factor on epochs that it was not fitted to.
	evidence float64
}

func (h *hypothesis) resembles(other *hypothesis) bool {
	return floats.Dot(h.spatial, other.spatial)*floats.Dot(h.weights, other.weights) > 0.7
}

// matchEpochs returns, for each epoch and target, the z-score of the signal's match with the response.
func (h *hypothesis) matchEpochs(b *buffer, s *shapes) [][]float64 {
	samples := len(b.shares) * epochSamples
	signal := b.mixed(h.spatial, linalg.Over(0, samples))
	signal = append(signal, make([]float64, basisLength+lateSamples)...)
	ahead := [edgeKinds][]float64{make([]float64, samples), make([]float64, samples)}
	for i, tap := range s.response(h.weights) {
		later := signal[i/edgeKinds:][:samples]
		floats.AddScaled(ahead[i%edgeKinds], tap/math.Sqrt(epochSamples), later)
	}
	matches := make([][]float64, len(b.shares))
	for i := range matches {
		matches[i] = make([]float64, len(b.edges))
		from, to := i*epochSamples, (i+1)*epochSamples
		for k, edges := range b.edges {
			for kind := range edges {
				matches[i][k] += floats.Dot(edges[kind][from:to], ahead[kind][from:to])
			}
		}
	}
	return matches
}

// followGaze returns each epoch's probability of each target and, last, of none, for a response of
// this size, and the log-likelihood ratio against none throughout (forward-backward, Rabiner 1989).
func followGaze(matches [][]float64, shares []float64, size float64) (gaze [][]float64, nats float64) {
	targets := len(matches[0])
	prior := append(slices.Repeat([]float64{0.5 / float64(targets)}, targets), 0.5)
	odds, belief := make([][]float64, len(matches)), slices.Clone(prior)
	for i, epoch := range matches {
		odds[i] = slices.Repeat([]float64{1}, targets+1)
		for k, match := range epoch {
			odds[i][k] = math.Exp(min(100, size*match-shares[i]*size*size/2))
		}
		floats.Scale(1-gazeMoves, belief)
		floats.AddScaled(belief, gazeMoves, prior)
		floats.Mul(belief, odds[i])
		total := floats.Sum(belief)
		floats.Scale(1/total, belief)
		gaze, nats = append(gaze, slices.Clone(belief)), nats+math.Log(total)
	}
	later := slices.Repeat([]float64{1}, targets+1)
	for i, chances := range slices.Backward(gaze) {
		floats.Mul(chances, later)
		floats.Scale(1/floats.Sum(chances), chances)
		floats.Mul(later, odds[i])
		floats.Scale((1-gazeMoves)/floats.Dot(later, prior), later)
		floats.AddConst(gazeMoves, later)
	}
	return gaze, nats
}

// expectedEdges returns the events that met the gaze, and how many epochs' worth they are.
func (b *buffer) expectedEdges(gaze [][]float64) (edges [edgeKinds][]float64, epochs float64) {
	for kind := range edges {
		edges[kind] = make([]float64, len(gaze)*epochSamples)
	}
	for i, chances := range gaze {
		from, to := i*epochSamples, (i+1)*epochSamples
		for k, chance := range chances[:len(b.edges)] {
			for kind := 0; chance > 0.01 && kind < edgeKinds; kind++ {
				floats.AddScaled(edges[kind][from:to], chance, b.edges[k][kind][from:to])
			}
			epochs += chance * chance * b.shares[i]
		}
	}
	return edges, epochs
}

// improve is one step of expectation-maximisation: it follows the gaze, and fits to that.
func (h *hypothesis) improve(b *buffer, s *shapes) {
	gaze, nats := followGaze(h.matchEpochs(b, s), b.shares, effectSize)
	edges, epochs := b.expectedEdges(gaze)
	all := b.last(len(b.shares))
	weights, shapeCost := s.fit(s.matches(b.mixed(h.spatial, all), edges, all), epochs)
	predicted := linalg.AppendFiltered(nil, s.response(weights), edges[:], all)
	linalg.Normalise(predicted)
	match := func(white []float64) float64 { return floats.Dot(white[all.From:all.To], predicted) }
	spatial, spatialCost := fitSpatial(linalg.Map(b.white, match), epochs)
	h.spatial, h.weights, h.score = spatial, weights, nats-shapeCost-spatialCost
}

// newHypothesis supposes that one target was watched throughout the latest epochs.
func newHypothesis(b *buffer, s *shapes, target, epochs int) *hypothesis {
	over := b.last(epochs)
	matches, h := mat.NewDense(len(s.taps), len(b.white), nil), &hypothesis{}
	energies := make([]float64, len(b.white))
	for j, taps := range s.taps {
		predicted := linalg.AppendFiltered(nil, taps, b.edges[target][:], over)
		shrinking := 1 / (1 + 1/(float64(epochs)*s.variances[j]))
		for c, white := range b.white {
			match := floats.Dot(white[over.From:over.To], predicted) / math.Sqrt(float64(over.Length()))
			matches.Set(j, c, match)
			energies[c] += shrinking * match * match
		}
	}
	h.spatial = make([]float64, len(b.white))
	h.spatial[floats.MaxIdx(energies)] = 1
	for range 3 {
		var shapeCost, spatialCost float64
		h.weights, shapeCost = s.fit(linalg.MulVec(matches, h.spatial), float64(epochs))
		channels := linalg.MulVec(matches.T(), h.weights)
		h.spatial, spatialCost = fitSpatial(channels, float64(epochs))
		h.score = math.Pow(floats.Dot(channels, h.spatial), 2)/2 - shapeCost - spatialCost
	}
	return h
}

// test adds to the evidence what the latest epochs, which the hypothesis has not seen, say of it.
func (h *hypothesis) test(b *buffer, s *shapes, epochs int) {
	over, response := b.last(epochs), s.response(h.weights)
	predict := func(k int) []float64 { return linalg.AppendFiltered(nil, response, b.edges[k][:], over) }
	odds := floats.Sum(surrogateOdds(b.mixed(h.spatial, over), linalg.Tabulate(len(b.edges), predict)))
	h.evidence = max(0, min(mostEvidence, h.evidence+math.Log(1-watchedShare+watchedShare*odds)))
}

// surrogateOdds scores a signal against each target's predicted response, and scales both. It also
// scores surrogates, the signal backwards and rotated, which keep the spectrum of any background but no
// response. Without a response the signal is one of them, so the odds add up to about 1 on average,
// however loud or rhythmic the noise is, and however long the search for the predictions has been.
func surrogateOdds(signal []float64, predictions [][]float64) (odds []float64) {
	n := len(signal)
	linalg.Normalise(signal)
	floats.Scale(effectSize*float64(n)/math.Sqrt(epochSamples), signal)
	surrogates := slices.Repeat(signal, 2)
	slices.Reverse(surrogates)
	var all []float64
	for _, predicted := range predictions {
		linalg.Normalise(predicted)
		odds = append(odds, floats.Dot(predicted, signal))
		for i := range surrogateSets {
			all = append(all, floats.Dot(predicted, surrogates[i*n/surrogateSets:][:n]))
		}
	}
	total := floats.LogSumExp(append(all, odds...))
	for k, nats := range odds {
		odds[k] = (surrogateSets + 1) * math.Exp(nats-total)
	}
	return odds
}

// The labels of an epoch that is not known to be a target's.
const (
	unsureLabel = -1
	idleLabel   = -2
)

// labels returns each epoch's target, or one of the labels above.
func (h *hypothesis) labels(b *buffer, s *shapes) []int {
	matches := h.matchEpochs(b, s)
	gaze, _ := followGaze(matches, b.shares, effectSize)
	// A strong response is sought at its own size, or targets beside the gaze would pass for watched.
	matched, epochs := 0.0, 1.0
	for i, chances := range gaze {
		matched += floats.Dot(chances[:len(b.edges)], matches[i])
		epochs += 1 - chances[len(b.edges)]
	}
	gaze, _ = followGaze(matches, b.shares, max(effectSize, matched/epochs))
	labels := make([]int, len(gaze))
	for i, chances := range gaze {
		labels[i] = floats.MaxIdx(chances)
		switch {
		case chances[labels[i]] < sureLabel:
			labels[i] = unsureLabel
		case labels[i] == len(b.edges):
			labels[i] = idleLabel
		}
	}
	for _, look := range looks(labels) {
		for i := look.From; look.Length() < shortestLook && i < look.To; i++ {
			labels[i] = unsureLabel
		}
	}
	return labels
}

// countLabels returns how many epochs each target has.
func (b *buffer) countLabels(labels []int) []float64 {
	counts := make([]float64, len(b.edges))
	for _, label := range labels {
		if label >= 0 {
			counts[label]++
		}
	}
	return counts
}

// looks returns the runs of equal labels.
func looks(labels []int) (runs []linalg.Span) {
	for i, label := range labels {
		if i == 0 || label != labels[i-1] {
			runs = append(runs, linalg.Over(i, i))
		}
		runs[len(runs)-1].To++
	}
	return runs
}

// rivals returns the best hypotheses in which the most watched target's epochs were another's. Where
// one code is much like a shift of another, a response that is only late or early can be taken for that
// other target's, and it predicts fresh epochs too.
func (h *hypothesis) rivals(b *buffer, s *shapes, labels []int) (rivals []*hypothesis) {
	counts := b.countLabels(labels)
	watched, all := floats.MaxIdx(counts), b.last(len(labels))
	signal := b.mixed(h.spatial, linalg.Over(0, all.To))
	for k, edges := range b.edges {
		if k == watched {
			continue
		}
		matches := make([]float64, len(s.taps))
		for _, look := range looks(labels) {
			if labels[look.From] == watched {
				over := linalg.Over(max(all.From, look.From*epochSamples), look.To*epochSamples)
				floats.Add(matches, s.matches(signal[over.From:over.To], edges, over))
			}
		}
		weights, _ := s.fit(matches, counts[watched])
		score := floats.Dot(weights, matches)
		rivals = append(rivals, &hypothesis{spatial: h.spatial, weights: weights, score: score})
	}
	slices.SortStableFunc(rivals, byMerit)
	rivals = rivals[:min(mostRivals, len(rivals))]
	for _, rival := range rivals {
		for range firstSteps {
			rival.improve(b, s)
		}
	}
	// One that has come round to the same labels is no rival.
	return slices.DeleteFunc(rivals, func(rival *hypothesis) bool {
		agreed := 0.0
		for i, label := range rival.labels(b, s) {
			if label == watched && labels[i] == watched {
				agreed++
			}
		}
		return agreed > counts[watched]/2
	})
}
