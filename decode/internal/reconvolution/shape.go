package reconvolution

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
)

// shapeMonitor compares the covariance S of the channels' sample-to-sample changes with the model's, C,
// apart from its size. With λ the eigenvalues of C⁻¹S, the divergence
//
//	log mean(λ) - mean(log λ)
//
// is 0 for the same shape. It rises when the electrodes move or are swapped, and it needs no labels.
type shapeMonitor struct {
	design
	divergence   float64
	isMismatched bool

	filters      [][]float64 // whiten the changes under C; none if the shapes cannot be compared
	last, change []float64
	y            []float64
	// recent sums the present second's products, and sums the earlier ones at an equal size each.
	recent, sums *mat.SymDense
	filled       int
	off          int // rises with each second that diverges, and falls with each other
}

func newShapeMonitor(d design, channels int) *shapeMonitor {
	return &shapeMonitor{design: d, last: make([]float64, channels), change: make([]float64, channels)}
}

// compareWith takes the best few of the good channels, less any leak.
func (s *shapeMonitor) compareWith(m *Model, faults []preprocess.Fault) {
	good := preprocess.GoodChannels(faults)
	good = good[:min(len(good), firstChannels)]
	s.filters = nil
	s.restart()
	if len(good) < 3 || slices.Contains(faults, preprocess.NewReference) {
		s.isMismatched, s.off = false, 0
		return
	}
	from := m.moments(len(faults))
	now, before := from.Signals(good, 0, 0), from.Signals(good, 1, 1)
	c, cross := from.Block(now, now), from.Block(now, before)
	c.Apply(func(i, j int, v float64) float64 { return 2*v - cross.At(i, j) - cross.At(j, i) }, c)
	n, leak := len(good), m.Leak
	if leak != nil {
		n, leak = n-1, linalg.Pick(leak, good) // its direction is the whitener's last
	}
	white, err := linalg.Whitener(blindTo(leak, linalg.Ridged(c, spatialRidge)))
	if err != nil {
		return
	}
	s.filters = linalg.Tabulate(n, func(j int) []float64 {
		filter := make([]float64, len(faults))
		for i, channel := range good {
			filter[channel] = white.At(i, j)
		}
		return filter
	})
	s.y, s.recent, s.sums = make([]float64, n), mat.NewSymDense(n, nil), mat.NewSymDense(n, nil)
}

func (s *shapeMonitor) restart() {
	s.filled, s.divergence = 0, 0
	if s.filters != nil {
		s.recent.Zero()
		s.sums.Zero()
	}
}

func (s *shapeMonitor) add(row []float64) {
	floats.SubTo(s.change, row, s.last)
	copy(s.last, row)
	if s.filters == nil {
		return
	}
	for i, filter := range s.filters {
		s.y[i] = floats.Dot(filter, s.change)
	}
	n, recent := len(s.y), s.recent.RawSymmetric().Data
	for i, value := range s.y {
		floats.AddScaled(recent[i*n+i:(i+1)*n], value, s.y[i:])
	}
	s.filled++
	if s.filled >= int(s.RateHz) {
		s.measure()
	}
}

// measure gives each second the same say, so that a burst in one of them has little.
func (s *shapeMonitor) measure() {
	n, sums := len(s.y), s.sums.RawSymmetric().Data
	floats.Scale(1-1.0/shapeSeconds, sums)
	floats.AddScaled(sums, 1/max(s.recent.Trace(), 1e-300), s.recent.RawSymmetric().Data)
	s.filled = 0
	s.divergence = math.Log(s.sums.Trace()/float64(n)) - logDeterminant(s.recent, sums)/float64(n)
	s.recent.Zero()
	s.off = max(0, s.off-1)
	if s.divergence > mismatchNats || s.isMismatched && s.divergence > matchNats {
		s.off = min(s.off+2, mismatchSeconds)
	}
	s.isMismatched = s.off == mismatchSeconds || s.isMismatched && s.off > 0
}

// logDeterminant eliminates in room, and allocates nothing. A singular matrix gets a small determinant.
func logDeterminant(room *mat.SymDense, upper []float64) (sum float64) {
	n, a := room.SymmetricDim(), room.RawSymmetric().Data
	copy(a, upper)
	floor := 1e-4 * room.Trace() / float64(n)
	for i := range n {
		pivot := max(a[i*n+i], floor, 1e-300)
		sum += math.Log(pivot)
		for j := i + 1; j < n; j++ {
			floats.AddScaled(a[j*n+j:(j+1)*n], -a[i*n+j]/pivot, a[i*n+j:(i+1)*n])
		}
	}
	return sum
}
