package linalg

import (
	"encoding/binary"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Shape is the arrangement of the vector v(t) = [x(t), x(t-1) ... x(t-past), e(t) ... e(t-length+1)]
// of channels x and events e, of so many kinds.
type Shape struct{ Channels, Past, Length, Kinds int }

func (s Shape) size() int                   { return s.event(s.Length, 0) }
func (s Shape) signal(lag, channel int) int { return lag*s.Channels + channel }
func (s Shape) event(lag, kind int) int     { return s.signal(s.Past+1, 0) + lag*s.Kinds + kind }

// Signals returns the positions of some channels, from the first lag to the last.
func (s Shape) Signals(channels []int, first, last int) (positions []int) {
	for lag := first; lag <= last; lag++ {
		for _, c := range channels {
			positions = append(positions, s.signal(lag, c))
		}
	}
	return positions
}

// Events returns the positions of the events' first lags.
func (s Shape) Events(lags int) []int { return Indices(s.event(lags, 0))[s.event(0, 0):] }

// Moments holds the sum of v(t)v(t)' over samples, which is all that a fit needs.
type Moments struct {
	Shape
	Sum   *mat.Dense
	Count float64
}

// NewMoments returns those of no samples.
func NewMoments(s Shape) *Moments {
	return &Moments{Shape: s, Sum: mat.NewDense(s.size(), s.size(), nil)}
}

// Block copies out some rows and columns of the sum.
func (m *Moments) Block(rows, columns []int) *mat.Dense { return Submatrix(m.Sum, rows, columns) }

// Plus returns the sum with another's samples added, or for a weight of -1 taken away.
func (m *Moments) Plus(weight float64, other *Moments) *Moments {
	sum := &Moments{m.Shape, mat.DenseCopyOf(m.Sum), m.Count + weight*other.Count}
	floats.AddScaled(sum.Sum.RawMatrix().Data, weight, other.Sum.RawMatrix().Data)
	return sum
}

// lagged is one series with its lags, the first of which is at this position of v.
type lagged struct {
	values                 []float64
	lags, position, stride int
}

// Add takes a span of samples, which must have the longest lag's worth of samples before it.
func (m *Moments) Add(signal [][]float64, events [][]float64, s Span) {
	var all []lagged
	for c, values := range signal {
		all = append(all, lagged{values, m.Past + 1, m.signal(0, c), m.Channels})
	}
	for kind, values := range events[:m.Kinds] {
		all = append(all, lagged{values, m.Length, m.event(0, kind), m.Kinds})
	}
	for _, piece := range s.Pieces(len(all)) {
		m.addProducts(all, piece)
	}
	m.Count += float64(s.Length())
}

func (m *Moments) addProducts(all []lagged, s Span) {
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
func (m *Moments) addDiagonal(a, b lagged, i, j int, s Span) {
	raw := m.Sum.RawMatrix()
	sum := floats.Dot(a.values[s.From-i:s.To-i], b.values[s.From-j:s.To-j])
	for {
		row, column := a.position+i*a.stride, b.position+j*b.stride
		raw.Data[row*raw.Stride+column] += sum
		if row != column {
			raw.Data[column*raw.Stride+row] += sum
		}
		i, j = i+1, j+1
		if i == a.lags || j == b.lags {
			return
		}
		sum += a.values[s.From-i]*b.values[s.From-j] - a.values[s.To-i]*b.values[s.To-j]
	}
}

// Trimmed returns the moments of a smaller shape, which has the first of the channels.
func (m *Moments) Trimmed(s Shape) *Moments {
	positions := append(m.Signals(Indices(s.Channels), 0, s.Past), m.Events(s.Length)...)
	return &Moments{s, m.Block(positions, positions), m.Count}
}

// Pack returns the means' upper triangle, row by row, as little-endian float32.
func (m *Moments) Pack() []byte {
	packed := make([]byte, 0, m.PackedBytes())
	for i := range m.size() {
		for _, sum := range m.Sum.RawRowView(i)[i:] {
			packed = binary.LittleEndian.AppendUint32(packed, math.Float32bits(float32(sum/m.Count)))
		}
	}
	return packed
}

// PackedBytes is the length of what [Moments.Pack] returns.
func (s Shape) PackedBytes() int { return 4 * s.size() * (s.size() + 1) / 2 }

// UnpackMoments reads them back, as the moments of one sample.
func UnpackMoments(s Shape, packed []byte) *Moments {
	m := NewMoments(s)
	m.Count = 1
	for i := range s.size() {
		for j := i; j < s.size(); j, packed = j+1, packed[4:] {
			mean := float64(math.Float32frombits(binary.LittleEndian.Uint32(packed)))
			m.Sum.Set(i, j, mean)
			m.Sum.Set(j, i, mean)
		}
	}
	return m
}

// Span is the samples from one position up to another.
type Span struct{ From, To int }

// Over returns the span from one position up to another.
func Over(from, to int) Span { return Span{from, to} }

// Length counts its samples.
func (s Span) Length() int { return s.To - s.From }

// Pieces divides the span so that each piece of so many series fits in a processor's cache. Work that
// passes over the signal many times goes piece by piece, or a long one would cost more than its share.
func (s Span) Pieces(series int) []Span {
	const cachedValues, fewestSamples = 96 << 10, 256
	size := max(fewestSamples, cachedValues/max(1, series))
	return Tabulate((max(0, s.Length())+size-1)/size, func(i int) Span {
		return Span{s.From + i*size, min(s.From+(i+1)*size, s.To)}
	})
}

// Rereferenced returns the moments with a reference channel taken off each of the given ones. ratios
// holds, for each channel, the reference's size over its own.
func (m *Moments) Rereferenced(reference int, channels []int, ratios []float64) *Moments {
	out := m.Plus(0, m)
	for range 2 {
		for lag := range m.Past + 1 {
			from := out.Sum.RawRowView(m.signal(lag, reference))
			for _, c := range channels {
				floats.AddScaled(out.Sum.RawRowView(m.signal(lag, c)), -ratios[c], from)
			}
		}
		out.Sum = Transposed(out.Sum)
	}
	return out
}

// AppendFiltered appends the sum of the series, each through its taps, which are stored lag by lag.
func AppendFiltered(out, taps []float64, series [][]float64, s Span) []float64 {
	out = slices.Grow(out, s.Length())
	added := out[len(out):][:s.Length()]
	clear(added)
	for _, piece := range s.Pieces(max(len(series), 64)) { // so that the sum stays in the nearest cache
		sum := added[piece.From-s.From : piece.To-s.From]
		for i, tap := range taps {
			if lag := i / len(series); tap != 0 {
				floats.AddScaled(sum, tap, series[i%len(series)][piece.From-lag:piece.To-lag])
			}
		}
	}
	return out[:len(out)+len(added)]
}
