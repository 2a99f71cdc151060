package decode

import (
	"encoding/binary"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// shape is the arrangement of the vector v(t) = [x(t), x(t-1) ... x(t-past), e(t) ... e(t-length+1)]
// of channels x and events e, of so many kinds.
type shape struct{ channels, past, length, kinds int }

func (s shape) size() int                   { return s.event(s.length, 0) }
func (s shape) signal(lag, channel int) int { return lag*s.channels + channel }
func (s shape) event(lag, kind int) int     { return s.signal(s.past+1, 0) + lag*s.kinds + kind }

// signals returns the positions of some channels, from the first lag to the last.
func (s shape) signals(channels []int, first, last int) []int {
	var positions []int
	for lag := first; lag <= last; lag++ {
		for _, c := range channels {
			positions = append(positions, s.signal(lag, c))
		}
	}
	return positions
}

func (s shape) events(length int) []int {
	positions := make([]int, length*s.kinds)
	for i := range positions {
		positions[i] = s.event(0, 0) + i
	}
	return positions
}

// moments holds the sum of v(t)v(t)' over samples, which is all that a fit needs.
type moments struct {
	shape
	sum   *mat.Dense
	count float64
}

func newMoments(s shape) *moments {
	return &moments{shape: s, sum: mat.NewDense(s.size(), s.size(), nil)}
}

// plus returns the sum with another's samples added, or for a weight of -1 taken away.
func (m *moments) plus(weight float64, other *moments) *moments {
	sum := &moments{m.shape, mat.DenseCopyOf(m.sum), m.count + weight*other.count}
	floats.AddScaled(sum.sum.RawMatrix().Data, weight, other.sum.RawMatrix().Data)
	return sum
}

// lagged is one series with its lags, the first of which is at this position of v.
type lagged struct {
	values                 []float64
	lags, position, stride int
}

// add takes a span of samples, which must have the longest lag's worth of samples before it.
func (m *moments) add(signal [][]float64, events [][]float64, s span) {
	var all []lagged
	for c, values := range signal {
		all = append(all, lagged{values, m.past + 1, m.signal(0, c), m.channels})
	}
	for kind, values := range events[:m.kinds] {
		all = append(all, lagged{values, m.length, m.event(0, kind), m.kinds})
	}
	for piece := range s.pieces(len(all)) {
		m.addProducts(all, piece)
	}
	m.count += float64(s.length())
}

func (m *moments) addProducts(all []lagged, s span) {
	for i, a := range all {
		for _, b := range all[i:] {
			for lag := range a.lags {
				m.addDiagonal(a, b, lag, 0, s)
			}
			for lag := 1; lag < b.lags && a.position != b.position; lag++ {
				m.addDiagonal(a, b, 0, lag, s)
			}
		}
	}
}

// addDiagonal adds the products of a(t-i) and b(t-j), then of both one lag further back, and so on.
// Each differs from the last by only a term at each end, so the lagged matrix is never built.
func (m *moments) addDiagonal(a, b lagged, i, j int, s span) {
	raw := m.sum.RawMatrix()
	sum := floats.Dot(a.values[s.from-i:s.to-i], b.values[s.from-j:s.to-j])
	for {
		row, column := a.position+i*a.stride, b.position+j*b.stride
		raw.Data[row*raw.Stride+column] += sum
		if row != column {
			raw.Data[column*raw.Stride+row] += sum
		}
		if i, j = i+1, j+1; i == a.lags || j == b.lags {
			return
		}
		sum += a.values[s.from-i]*b.values[s.from-j] - a.values[s.to-i]*b.values[s.to-j]
	}
}

// trimmed returns the moments of a smaller shape, which has the first of the channels.
func (m *moments) trimmed(s shape) *moments {
	positions := append(m.signals(upTo(s.channels), 0, s.past), m.events(s.length)...)
	return &moments{s, submatrix(m.sum, positions, positions), m.count}
}

// pack returns the means' upper triangle, row by row, as little-endian float32.
func (m *moments) pack() []byte {
	packed := make([]byte, 0, m.packedBytes())
	for i := range m.size() {
		for _, sum := range m.sum.RawRowView(i)[i:] {
			packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(sum/m.count)))
		}
	}
	return packed
}

func (s shape) packedBytes() int { return 4 * s.size() * (s.size() + 1) / 2 }

func unpackMoments(s shape, packed []byte) *moments {
	m := newMoments(s)
	m.count = 1
	for i := range s.size() {
		for j := i; j < s.size(); j, packed = j+1, packed[4:] {
			mean := float64(math.Float32frombits(binary.LittleEndian.Uint32(packed)))
			m.sum.Set(i, j, mean)
			m.sum.Set(j, i, mean)
		}
	}
	return m
}
