package survey

import (
	"math"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/internal/filter"
)

// The kinds of event: a rise, a fall, and the light as the signal's filters would pass it.
const lightKind, kinds = stimulus.EdgeKinds, stimulus.EdgeKinds + 1

// Findings are what a calibration shows beside the usual response.
type Findings struct {
	// Leak is each channel's share of one target's light, or nil if there is none to be seen.
	Leak []float64
	// Latency is how much later than usual the response may be. Only held-out data can tell if it is.
	Latency time.Duration
}

// Flattener appends values to a buffer, through a filter that roughly whitens the signal.
type Flattener func(buffer, values []float64) []float64

// scan holds the products of the events at each lag, with each other and with the whitened channels.
type scan struct {
	preprocess.Band
	*linalg.Moments
	white, cross *mat.Dense
}

// Scan takes runs whose channels have been brought to one size.
func Scan(runs []*dataset.Run, b preprocess.Band, flatten Flattener) (found Findings, err error) {
	s := scan{Band: b, Moments: sum(runs, b, flatten)}
	if s.Count < float64(b.Samples(2*longest)) {
		return found, nil
	}
	x := s.Signals(linalg.Indices(s.Channels), 0, 0)
	if s.white, err = linalg.Whitener(linalg.Ridged(s.Block(x, x), 1e-3)); err != nil {
		return found, err
	}
	s.cross = linalg.Mul(s.Block(s.Events(s.Length), x), s.white)
	if leak, lag := s.findLeak(); leak != nil {
		found.Leak = s.pattern(leak, lag)
		// The search for the response goes on without that direction.
		along := mat.NewVecDense(len(leak.spatial), leak.spatial)
		s.cross.RankOne(s.cross, -1, linalg.Mul(s.cross, along).ColView(0), along)
	}
	found.Latency = s.findLatency()
	return found, nil
}

func sum(runs []*dataset.Run, b preprocess.Band, flatten Flattener) *linalg.Moments {
	length, early := b.Samples(lead+longest), b.Samples(lead)
	m := linalg.NewMoments(linalg.Shape{Channels: len(runs[0].Signal), Length: length, Kinds: kinds})
	watched, _ := dataset.Segments(runs, dataset.Watching, length+early)
	watched, _ = dataset.Cut(watched, int(mostSeconds*b.RateHz))
	signal := make([][]float64, m.Channels)
	for _, s := range watched {
		first := s.From - length
		for c, values := range s.Signal {
			signal[c] = flatten(signal[c], values[first-early:s.To-early])
		}
		rises, falls := s.Edges[0][first:s.To], s.Edges[1][first:s.To]
		events := [][]float64{rises, falls, flatten(nil, light(rises, falls, b))}
		m.Add(signal, events, linalg.Over(length, s.To-first))
	}
	return m
}

// light adds up the edges, and takes out what the band's high-pass would.
func light(rises, falls []float64, b preprocess.Band) []float64 {
	bank, level := filter.NewBank(filter.HighPass(2, b.LowHz, b.RateHz), 1), []float64{0}
	values := make([]float64, len(rises))
	for i := range values {
		level[0] += rises[i] - falls[i]
		bank.Step(values[i:i+1], level)
	}
	return values
}

// rows returns the places of some kinds of event, over some lags, among all.
func (s *scan) rows(from, to int, wanted ...int) (rows []int) {
	for lag := max(0, from); lag < min(to, s.Length); lag++ {
		for _, kind := range wanted {
			rows = append(rows, lag*kinds+kind)
		}
	}
	return rows
}

// products returns those of some events with each other, and with the whitened channels.
func (s *scan) products(rows []int) (events *mat.SymDense, cross *mat.Dense) {
	at := linalg.Pick(s.Events(s.Length), rows)
	return linalg.Ridged(s.Block(at, at),
		1e-3), linalg.Submatrix(s.cross, rows, linalg.Indices(s.Channels))
}

// fit is the direction of the whitened channels that some events explain best.
type fit struct {
	share            float64 // of its power: the squared canonical correlation
	spatial, weights []float64
}

func strongest(events *mat.SymDense, cross *mat.Dense) fit {
	regressed, err := linalg.Solve(events, cross)
	if err != nil {
		return fit{}
	}
	// Power iteration, since many channels make a whole eigendecomposition at each lag too slow.
	explained := linalg.Mul(cross.T(), regressed)
	n, _ := explained.Dims()
	f := fit{spatial: linalg.Tabulate(n, func(c int) float64 { return explained.At(c, n-1) })}
	for range 30 {
		linalg.Normalise(f.spatial)
		f.spatial = linalg.MulVec(explained, f.spatial)
	}
	f.share = floats.Norm(f.spatial, 2)
	linalg.Normalise(f.spatial)
	f.weights = linalg.MulVec(regressed, f.spatial)
	return f
}

// chance is about the largest share that so many events explain of noise (Wachter 1980).
func (s *scan) chance(events float64) float64 {
	return math.Pow(math.Sqrt(events)+math.Sqrt(float64(s.Channels)), 2) / s.Count
}

// findLatency slides a Gaussian prior on the response along the lags.
func (s *scan) findLatency() time.Duration {
	best, top, half := time.Duration(0), overChance*s.chance(20), s.Samples(responseSpan)/2
	for centre := s.Samples(lead) + half/2; centre+half < s.Length; centre += 2 {
		rows := s.rows(centre-half, centre+half, 0, 1)
		events, cross := s.products(rows)
		for i, row := range rows {
			prior := linalg.Gaussian(float64(row/kinds-centre) / s.RateHz / responseWidth)
			events.SetSym(i, i, events.At(i, i)*(1+0.1/(prior*prior)))
		}
		latency := float64(centre)/s.RateHz - lead.Seconds() - usualLatency
		if share := strongest(events, cross).share * (1 - latencyCost*math.Abs(latency)); share > top {
			best, top = preprocess.Seconds(latency), share
		}
	}
	if best.Abs() < leastLatency {
		return 0
	}
	return best
}
