package decode

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

const (
	// keptAccounts stay open, and in the best revisedAccounts every earlier choice is made again.
	keptAccounts, revisedAccounts = 16, 2
	// responseShare is the response's expected power in a component, against the noise's.
	responseShare     = 0.03
	learnerComponents = 2
	// doubt is the log odds against a response that has predicted nothing yet, and slipShare of the
	// lessons may show none. From settledTrust on, earlier choices are left alone.
	doubt, slipShare, settledTrust = 3, 0.05, 9
)

// account says which target was watched in each lesson.
type account struct {
	labels []int
	score  float64 // the log-likelihood of the signal, with the response integrated out
}

// labelSearch is a beam search over accounts, so that one wrong early choice does not lock it in.
type labelSearch struct {
	accounts []account
	// For each lesson and target: the products of its responses with the signal, and with themselves.
	crosses, powers [][]*mat.Dense
	prior           float64
	trust           float64 // in nats, as a guess's
}

// extend accounts for a new last lesson, and returns its target. The oldest may have been forgotten.
func (s *labelSearch) extend(lessons []lesson, white []*mat.Dense) (target int, confidence float64) {
	s.measure(lessons, white)
	last := len(lessons) - 1
	if last == 0 {
		s.accounts = []account{{}}
	}
	chances := s.test(lessons, white[last])
	var found []account
	for _, a := range s.accounts {
		found = append(found, s.vary(append(slices.Clone(a.labels[len(a.labels)-last:]), 0), last)...)
	}
	found = bestFirst(found)
	for _, a := range found[:min(revisedAccounts, len(found))] {
		for i := 0; i <= last && s.trust < settledTrust; i++ {
			others := bestFirst(s.vary(a.labels, i))
			a, found = others[0], append(found, others...)
		}
	}
	found = bestFirst(found)
	s.accounts = found[:min(keptAccounts, len(found))]
	if s.trust >= settledTrust {
		s.accounts = found[:min(revisedAccounts, len(found))]
	}
	target = found[0].labels[last]
	isFound := 1 / (1 + math.Exp(doubt-s.trust))
	return target, isFound*chances[target] + (1-isFound)/float64(len(chances))
}

// test has the best account of the earlier lessons predict the last one, and adds the outcome to the
// trust. It returns each target's probability, if that account has found the response.
func (s *labelSearch) test(lessons []lesson, signal *mat.Dense) (chances []float64) {
	last, labels := len(lessons)-1, s.accounts[0].labels
	responses := lessons[last].responses
	chances = slices.Repeat([]float64{1 / float64(len(responses))}, len(responses))
	cross, power := s.sums(labels[len(labels)-last:], last)
	channels, _ := signal.Dims()
	white := mat.NewSymDense(channels, nil)
	for c := range channels {
		white.SetSym(c, c, 1)
	}
	weights, spatial, _, err := canonical(ridged(power, 0), white, cross, 1)
	if last == 0 || err != nil {
		return chances
	}
	predictions := make([][]float64, len(responses))
	for k := range predictions {
		predictions[k] = times(responses[k], mat.Col(nil, 0, weights))
	}
	odds := oddsAgainstDecoys(times(signal.T(), mat.Col(nil, 0, spatial)), predictions)
	total := floats.Sum(odds)
	if !(total > 0) {
		s.trust = 0
		return chances
	}
	s.trust = max(0, min(mostTrust/2, s.trust+math.Log(slipShare+(1-slipShare)*total)))
	return floats.ScaleTo(chances, 1/total, odds)
}

func (s *labelSearch) measure(lessons []lesson, white []*mat.Dense) {
	samples, power := 0, 0.0
	s.crosses, s.powers = make([][]*mat.Dense, len(lessons)), make([][]*mat.Dense, len(lessons))
	for i, l := range lessons {
		signal := transposed(white[i])
		for k, responses := range l.responses {
			s.crosses[i] = append(s.crosses[i], product(responses.T(), signal))
			power += l.powers[k].Trace() / float64(len(l.responses))
		}
		s.powers[i], samples = l.powers, samples+signal.RawMatrix().Rows
	}
	s.prior = max(power/float64(samples), 1e-9) / responseShare
}

// sums adds up the prior and the products of the labelled lessons, all but one.
func (s *labelSearch) sums(labels []int, lesson int) (cross, power *mat.Dense) {
	_, channels := s.crosses[0][0].Dims()
	cross, power = mat.NewDense(basisSize, channels, nil), mat.NewDense(basisSize, basisSize, nil)
	for d := range basisSize {
		power.Set(d, d, s.prior)
	}
	for i, k := range labels {
		if i != lesson {
			cross.Add(cross, s.crosses[i][k])
			power.Add(power, s.powers[i][k])
		}
	}
	return cross, power
}

// vary scores the accounts that differ from these labels in at most one lesson.
func (s *labelSearch) vary(labels []int, lesson int) []account {
	cross, power := s.sums(labels, lesson)
	accounts := make([]account, len(s.crosses[lesson]))
	var allCross, allPower mat.Dense
	for k := range accounts {
		allCross.Add(cross, s.crosses[lesson][k])
		allPower.Add(power, s.powers[lesson][k])
		accounts[k] = account{slices.Clone(labels), explained(&allCross, &allPower)}
		accounts[k].labels[lesson] = k
	}
	return accounts
}

// explained returns the log-likelihood ratio of the best few spatial components against noise.
func explained(cross, power *mat.Dense) float64 {
	var cholesky mat.Cholesky
	var inverse mat.TriDense
	if !cholesky.Factorize(ridged(power, 0)) || inverse.InverseTri(cholesky.RawU()) != nil {
		return -math.MaxFloat64
	}
	var eigen mat.EigenSym
	even := product(inverse.T(), cross)
	if !eigen.Factorize(ridged(product(even, even.T()), 0), false) {
		return -math.MaxFloat64
	}
	return (floats.Sum(eigen.RawValues()[basisSize-learnerComponents:]) - cholesky.LogDet()) / 2
}

// bestFirst returns the different accounts, the best first.
func bestFirst(accounts []account) []account {
	slices.SortFunc(accounts, func(a, b account) int { return slices.Compare(a.labels, b.labels) })
	isSame := func(a, b account) bool { return slices.Equal(a.labels, b.labels) }
	accounts = slices.CompactFunc(accounts, isSame)
	slices.SortStableFunc(accounts, func(a, b account) int { return cmp.Compare(b.score, a.score) })
	return accounts
}
