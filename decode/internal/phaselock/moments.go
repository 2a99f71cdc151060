package phaselock

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/stimulus"
)

// Trial is a span of flicker in which one class was watched, or none.
type Trial struct {
	dataset.Segment
	Weights []float64 // w, for each sample of the run
	Class   int       // the position among the classes, or negative for none
	Fold    int
}

// Moments holds the weighted sums of products of the lagged signal v and the watched target's lagged
// edges e, fold by fold. They are all that a fit needs.
type Moments struct {
	classes []Class
	sizes   []float64
	folds   [dataset.FoldCount]sums
}

type sums struct {
	count  float64
	vv     *mat.Dense
	ee, ev []*mat.Dense // for each class
}

func newSums(channels, classes int) sums {
	each := func(columns int) []*mat.Dense {
		return linalg.Tabulate(classes, func(int) *mat.Dense {
			return mat.NewDense(kernelSize, columns, nil)
		})
	}
	size := signalSize(channels)
	return sums{vv: mat.NewDense(size, size, nil), ee: each(kernelSize), ev: each(size)}
}

// NewMoments sums trials whose channels have these sizes.
func NewMoments(classes []Class, sizes []float64, trials []Trial) *Moments {
	m := &Moments{classes: classes, sizes: sizes}
	for fold := range m.folds {
		m.folds[fold] = newSums(len(sizes), len(classes))
	}
	for _, tr := range trials {
		s, v := &m.folds[tr.Fold], tr.lagged(pastLags+1, len(sizes), func(i, c int) float64 {
			return tr.Signal[c][i] / sizes[c]
		})
		s.count += float64(tr.Length())
		s.vv.Add(s.vv, linalg.Mul(v.T(), v))
		if tr.Class < 0 {
			continue
		}
		e := tr.lagged(responseLags, stimulus.EdgeKinds, func(i, kind int) float64 {
			if tr.Shown[i] == nil {
				return 0
			}
			return tr.Shown[i][tr.Watched[tr.From]][kind]
		})
		s.ee[tr.Class].Add(s.ee[tr.Class], linalg.Mul(e.T(), e))
		s.ev[tr.Class].Add(s.ev[tr.Class], linalg.Mul(e.T(), v))
	}
	return m
}

// lagged returns, for each sample, a row of some series' latest values, times the root of its weight.
func (tr Trial) lagged(lags, series int, value func(sample, series int) float64) *mat.Dense {
	rows := mat.NewDense(tr.Length(), lags*series, nil)
	for i := tr.From; i < tr.To; i++ {
		row := rows.RawRowView(i - tr.From)
		for j := range min(lags, i+1) * series {
			row[j] = value(i-j/series, j%series)
		}
		floats.Scale(math.Sqrt(tr.Weights[i]), row)
	}
	return rows
}

// without returns the sums of all folds but one, or of all for dataset.FoldCount.
func (m *Moments) without(left int) sums {
	total := newSums(len(m.sizes), len(m.classes))
	for fold, s := range m.folds {
		if fold == left {
			continue
		}
		total.count += s.count
		total.vv.Add(total.vv, s.vv)
		for k := range m.classes {
			total.ee[k].Add(total.ee[k], s.ee[k])
			total.ev[k].Add(total.ev[k], s.ev[k])
		}
	}
	return total
}

// sumOf adds up the matrices of some classes.
func sumOf(each []*mat.Dense, classes []int) *mat.Dense {
	sum := mat.DenseCopyOf(each[classes[0]])
	for _, k := range classes[1:] {
		sum.Add(sum, each[k])
	}
	return sum
}
