package decode

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

var errDegenerate = errors.New("the signal or the flicker does not vary enough to fit a model: " +
	"check the electrodes and the account of what was shown")

// submatrix copies out these rows and columns.
func submatrix(m *mat.Dense, rows, columns []int) *mat.Dense {
	sub := mat.NewDense(len(rows), len(columns), nil)
	for i, row := range rows {
		from, to := m.RawRowView(row), sub.RawRowView(i)
		for j, column := range columns {
			to[j] = from[column]
		}
	}
	return sub
}

// ridged returns a symmetric copy of m with a share of its mean variance added to the diagonal.
func ridged(m *mat.Dense, share float64) *mat.SymDense {
	n, _ := m.Dims()
	copied, ridge := mat.DenseCopyOf(m), share*m.Trace()/float64(n)
	for i := range n {
		copied.Set(i, i, copied.At(i, i)+ridge)
	}
	return mat.NewSymDense(n, copied.RawMatrix().Data)
}

// whitener returns W such that W'CW = I. Its floor keeps a flat or repeated channel from being
// blown up.
func whitener(c *mat.SymDense) (*mat.Dense, error) {
	var eigen mat.EigenSym
	if trace := c.Trace(); !(trace > 0) || math.IsInf(trace, 0) || !eigen.Factorize(c, true) {
		return nil, errDegenerate
	}
	var w mat.Dense
	eigen.VectorsTo(&w)
	values := eigen.RawValues()
	floor := 1e-9 * floats.Max(values)
	w.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(max(values[j], floor)) }, &w)
	return &w, nil
}

// canonical returns the first pairs of canonical directions of x and y, as columns of unit variance,
// and their correlations (Hotelling 1936).
func canonical(xx, yy *mat.SymDense, xy mat.Matrix, pairs int,
) (x, y mat.Matrix, rho []float64, _ error) {
	wx, err := whitener(xx)
	if err != nil {
		return nil, nil, nil, err
	}
	wy, err := whitener(yy)
	if err != nil {
		return nil, nil, nil, err
	}
	var svd mat.SVD
	if !svd.Factorize(product(product(wx.T(), xy), wy), mat.SVDThin) {
		return nil, nil, nil, errDegenerate
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	rho = svd.Values(nil)
	pairs = min(pairs, len(rho))
	return product(wx, u.Slice(0, xx.SymmetricDim(), 0, pairs)),
		product(wy, v.Slice(0, yy.SymmetricDim(), 0, pairs)), rho[:pairs], nil
}

// solve returns X such that AX = B.
func solve(a *mat.SymDense, b mat.Matrix) (*mat.Dense, error) {
	var cholesky mat.Cholesky
	var x mat.Dense
	if !cholesky.Factorize(a) || cholesky.SolveTo(&x, b) != nil {
		return nil, errDegenerate
	}
	return &x, nil
}

func product(a, b mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Mul(a, b)
	return &p
}

// quadratic returns v'Mv, where v is zero but for these positions.
func quadratic(m *mat.Dense, positions []int, v []float64) float64 {
	total := 0.0
	for i, row := range positions {
		values, sum := m.RawRowView(row), 0.0
		for j, column := range positions {
			sum += values[column] * v[j]
		}
		total += v[i] * sum
	}
	return total
}

func transposed(m *mat.Dense) *mat.Dense {
	return mat.DenseCopyOf(m.T())
}
