package decode

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// soughtSize is the response that is searched for, in standard deviations of one lesson's match. If
	// it were free, a guess would make much of the noise in a few lessons and look no further.
	soughtSize = 1.8
	// gazeMoves is the chance that it does so between two lessons.
	gazeMoves = 0.12
	// respondingShare of many channels, and at least fewResponding, are expected to carry the response.
	fewResponding = 4
	shapeCount    = 20
	// lateSamples are a delay of the screen or the amplifier that nothing has measured.
	lateSamples = 14
)

// shapes span the likely responses. On the layout's codes they are uncorrelated, with unit power.
type shapes struct {
	taps [][]float64
	// variances are the prior's on each one's weight, and add up to 1.
	variances []float64
}

func newShapes(t *tape) (*shapes, error) {
	m := newMoments(shape{length: basisLength, kinds: edgeKinds})
	for _, edges := range t.edges {
		m.add(nil, edges[:], span{basisLength, len(t.usable)})
	}
	basis := responseBasis()
	power := product(basis.T(), product(m.sum, basis))
	power.Scale(1/m.count, power)
	white, err := whitener(ridged(power, 0))
	if err != nil {
		return nil, err
	}
	s, taps := &shapes{}, product(basis, white)
	for j := basisSize - shapeCount; j < basisSize; j++ {
		s.taps = append(s.taps, mat.Col(nil, j, taps))
		s.variances = append(s.variances, math.Pow(mat.Norm(white.ColView(j), 2), -2))
	}
	floats.Scale(1/floats.Sum(s.variances), s.variances)
	return s, nil
}

// late returns the same shapes, lateSamples later.
func (s *shapes) late() *shapes {
	late := &shapes{variances: s.variances}
	for _, taps := range s.taps {
		late.taps = append(late.taps, append(make([]float64, lateSamples*edgeKinds), taps...))
	}
	return late
}

// matches returns the product of a signal, which covers a span, with each shape's response to events.
func (s *shapes) matches(signal []float64, edges [edgeKinds][]float64, over span) []float64 {
	lagged := make([]float64, len(s.taps[0]))
	for i := range lagged {
		lag := i / edgeKinds
		lagged[i] = floats.Dot(signal, edges[i%edgeKinds][over.from-lag:over.to-lag])
	}
	matches := make([]float64, len(s.taps))
	for j, taps := range s.taps {
		matches[j] = floats.Dot(taps, lagged)
	}
	return matches
}

// fit returns the shapes' likeliest weights for matches over so many lessons, scaled to unit power. Its
// cost is the log-likelihood that their freedom would gain on noise, and by straying from the prior.
func (s *shapes) fit(matches []float64, lessons float64) (weights []float64, cost float64) {
	const power = soughtSize * soughtSize
	weights = make([]float64, len(matches))
	for j, variance := range s.variances {
		weights[j] = matches[j] * variance / (1 + lessons*power*variance)
	}
	normalise(weights)
	for j, variance := range s.variances {
		cost += (weights[j]*weights[j]/variance + math.Log1p(lessons*power*variance)) / 2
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
func fitSpatial(matches []float64, lessons float64) (spatial []float64, cost float64) {
	responding := min(float64(len(matches)), fewResponding)
	share, variance := responding/float64(len(matches)), lessons*soughtSize*soughtSize/responding
	spatial = make([]float64, len(matches))
	for c, match := range matches {
		gained := match * match / 2 * variance / (1 + variance)
		odds := share * math.Exp(min(gained, 500)) / math.Sqrt(1+variance)
		chance := odds / (odds + 1 - share)
		spatial[c] = chance * match
		cost += chance*(2-chance)*match*match/2 - math.Log(odds+1-share) - max(0, gained-500)
	}
	normalise(spatial)
	return spatial, cost
}

func normalise(v []float64) {
	floats.Scale(1/max(floats.Norm(v, 2), 1e-100), v)
}

// guess is one idea of the response: a spatial filter and a waveform, each of unit size.
type guess struct {
	spatial, weights []float64
	// score is about the log-likelihood ratio of the tape under it, against noise. Search flatters it.
	score float64
	// trust is what it has earned on lessons that came after it, in nats.
	trust float64
}

func (g *guess) resembles(other *guess) bool {
	return floats.Dot(g.spatial, other.spatial)*floats.Dot(g.weights, other.weights) > 0.7
}

// matchLessons returns, for each lesson and target, how well the signal follows the guess, in standard
// deviations.
func (g *guess) matchLessons(t *tape, s *shapes) [][]float64 {
	samples := len(t.shares) * lessonSamples
	signal := append(t.mixed(g.spatial, span{0, samples}), make([]float64, basisLength+lateSamples)...)
	ahead := [edgeKinds][]float64{make([]float64, samples), make([]float64, samples)}
	for i, tap := range s.response(g.weights) {
		later := signal[i/edgeKinds:][:samples]
		floats.AddScaled(ahead[i%edgeKinds], tap/math.Sqrt(lessonSamples), later)
	}
	matches := make([][]float64, len(t.shares))
	for i := range matches {
		matches[i] = make([]float64, len(t.edges))
		from, to := i*lessonSamples, (i+1)*lessonSamples
		for k, edges := range t.edges {
			for kind := range edges {
				matches[i][k] += floats.Dot(edges[kind][from:to], ahead[kind][from:to])
			}
		}
	}
	return matches
}

// followGaze returns each lesson's probability of each target and, last, of none, for a response of
// this size, and the log-likelihood ratio against none throughout (forward-backward, Rabiner 1989).
func followGaze(matches [][]float64, shares []float64, size float64) (gaze [][]float64, nats float64) {
	targets := len(matches[0])
	prior := append(slices.Repeat([]float64{0.5 / float64(targets)}, targets), 0.5)
	odds, belief := make([][]float64, len(matches)), slices.Clone(prior)
	for i, lesson := range matches {
		odds[i] = slices.Repeat([]float64{1}, targets+1)
		for k, match := range lesson {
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

// expectedEdges returns the events that met the gaze, and how many lessons' worth they are.
func (t *tape) expectedEdges(gaze [][]float64) (edges [edgeKinds][]float64, lessons float64) {
	for kind := range edges {
		edges[kind] = make([]float64, len(gaze)*lessonSamples)
	}
	for i, chances := range gaze {
		from, to := i*lessonSamples, (i+1)*lessonSamples
		for k, chance := range chances[:len(t.edges)] {
			for kind := 0; chance > 0.01 && kind < edgeKinds; kind++ {
				floats.AddScaled(edges[kind][from:to], chance, t.edges[k][kind][from:to])
			}
			lessons += chance * chance * t.shares[i]
		}
	}
	return edges, lessons
}

// improve is one step of expectation-maximisation: it follows the gaze, and fits the guess to that.
func (g *guess) improve(t *tape, s *shapes) {
	gaze, nats := followGaze(g.matchLessons(t, s), t.shares, soughtSize)
	edges, lessons := t.expectedEdges(gaze)
	all := t.last(len(t.shares))
	weights, shapeCost := s.fit(s.matches(t.mixed(g.spatial, all), edges, all), lessons)
	predicted := appendFiltered(nil, s.response(weights), edges[:], all)
	normalise(predicted)
	matches := make([]float64, len(t.white))
	for c, white := range t.white {
		matches[c] = floats.Dot(white[all.from:all.to], predicted)
	}
	spatial, spatialCost := fitSpatial(matches, lessons)
	g.spatial, g.weights, g.score = spatial, weights, nats-shapeCost-spatialCost
}

// newGuess supposes that one target was watched throughout the latest lessons.
func newGuess(t *tape, s *shapes, target, lessons int) *guess {
	over := t.last(lessons)
	matches, g := mat.NewDense(len(s.taps), len(t.white), nil), &guess{}
	energies := make([]float64, len(t.white))
	for j, taps := range s.taps {
		predicted := appendFiltered(nil, taps, t.edges[target][:], over)
		shrinking := 1 / (1 + 1/(float64(lessons)*s.variances[j]))
		for c, white := range t.white {
			match := floats.Dot(white[over.from:over.to], predicted) / math.Sqrt(float64(over.length()))
			matches.Set(j, c, match)
			energies[c] += shrinking * match * match
		}
	}
	g.spatial = make([]float64, len(t.white))
	g.spatial[floats.MaxIdx(energies)] = 1
	for range 3 {
		var shapeCost, spatialCost float64
		g.weights, shapeCost = s.fit(times(matches, g.spatial), float64(lessons))
		channels := times(matches.T(), g.weights)
		g.spatial, spatialCost = fitSpatial(channels, float64(lessons))
		g.score = math.Pow(floats.Dot(channels, g.spatial), 2)/2 - shapeCost - spatialCost
	}
	return g
}

func times(m mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}
