package linalg

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// ErrDegenerate is the error of a matrix that cannot be factorised.
var ErrDegenerate = errors.New("the signal or the flicker does not vary enough to fit a model: " +
	"check the electrodes and the account of what was shown")

// Submatrix copies out these rows and columns.
func Submatrix(m *mat.Dense, rows, columns []int) *mat.Dense {
	sub := mat.NewDense(len(rows), len(columns), nil)
	for i, row := range rows {
		from, to := m.RawRowView(row), sub.RawRowView(i)
		for j, column := range columns {
			to[j] = from[column]
		}
	}
	return sub
}

// Ridged returns a symmetric copy of m with a share of its mean variance added to the diagonal.
func Ridged(m *mat.Dense, share float64) *mat.SymDense {
	n, _ := m.Dims()
	copied, ridge := mat.DenseCopyOf(m), share*m.Trace()/float64(n)
	for i := range n {
		copied.Set(i, i, copied.At(i, i)+ridge)
	}
	return mat.NewSymDense(n, copied.RawMatrix().Data)
}

// Eigen returns a symmetric matrix's eigenvalues in rising order, and its eigenvectors as columns.
func Eigen(m *mat.SymDense) (values []float64, vectors *mat.Dense, _ error) {
	var eigen mat.EigenSym
	if trace := m.Trace(); math.IsNaN(trace) || math.IsInf(trace, 0) || !eigen.Factorize(m, true) {
		return nil, nil, ErrDegenerate
	}
	return eigen.RawValues(), mat.DenseCopyOf(eigen.RawQ()), nil
}

// Whitener returns W = V Λ^(-1/2) for C = V Λ V', so that W'CW = I. A floor on Λ keeps a flat or
// repeated channel from being blown up.
func Whitener(c *mat.SymDense) (*mat.Dense, error) {
	values, w, err := Eigen(c)
	if err != nil || c.Trace() <= 0 {
		return nil, ErrDegenerate
	}
	floor := 1e-9 * floats.Max(values)
	w.Apply(func(_, j int, v float64) float64 { return v / math.Sqrt(max(values[j], floor)) }, w)
	return w, nil
}

// CCA returns the first pairs of canonical directions of x and y, as columns of unit variance, and
// their correlations (Hotelling 1936): Wx U, Wy V and ρ, where Wx' Cxy Wy = U diag(ρ) V'.
func CCA(xx, yy *mat.SymDense, xy mat.Matrix, pairs int) (x, y mat.Matrix, rho []float64, _ error) {
	wx, errX := Whitener(xx)
	wy, errY := Whitener(yy)
	var svd mat.SVD
	if errX != nil || errY != nil || !svd.Factorize(Mul(Mul(wx.T(), xy), wy), mat.SVDThin) {
		return nil, nil, nil, ErrDegenerate
	}
	var u, v mat.Dense
	svd.UTo(&u)
	svd.VTo(&v)
	rho = svd.Values(nil)
	pairs = min(pairs, len(rho))
	return Mul(wx, u.Slice(0, xx.SymmetricDim(), 0, pairs)),
		Mul(wy, v.Slice(0, yy.SymmetricDim(), 0, pairs)), rho[:pairs], nil
}

// RidgeCCA is [CCA] for a yy that is large and positive definite. It factorises that, which is far
// quicker than its eigendecomposition: y = Cyy⁻¹ Cyx x / ρ, where ρ² are the eigenvalues of Cxy Cyy⁻¹
// Cyx in whitened x.
func RidgeCCA(
	xx, yy *mat.SymDense, xy mat.Matrix, pairs int,
) (x, y *mat.Dense, rho []float64, _ error) {
	white, err := Whitener(xx)
	if err != nil {
		return nil, nil, nil, err
	}
	even := Mul(xy.T(), white)
	regressed, err := Solve(yy, even)
	if err != nil {
		return nil, nil, nil, err
	}
	values, vectors, err := Eigen(Ridged(Mul(even.T(), regressed), 0))
	if err != nil {
		return nil, nil, nil, err
	}
	n := len(values)
	largest := Tabulate(min(pairs, n, yy.SymmetricDim()), func(i int) int { return n - 1 - i })
	rho = Map(largest, func(i int) float64 { return math.Sqrt(max(values[i], 1e-30)) })
	directions := Submatrix(vectors, Indices(n), largest)
	y = Mul(regressed, directions)
	y.Apply(func(_, j int, v float64) float64 { return v / rho[j] }, y)
	return Mul(white, directions), y, rho, nil
}

// Solve returns X such that AX = B.
func Solve(a *mat.SymDense, b mat.Matrix) (*mat.Dense, error) {
	var cholesky mat.Cholesky
	var x mat.Dense
	if !cholesky.Factorize(a) || cholesky.SolveTo(&x, b) != nil {
		return nil, ErrDegenerate
	}
	return &x, nil
}

// Mul returns AB.
func Mul(a, b mat.Matrix) *mat.Dense {
	var p mat.Dense
	p.Mul(a, b)
	return &p
}

// Quadratic returns v'Mv, where v is zero but for these positions.
func Quadratic(m *mat.Dense, positions []int, v []float64) float64 {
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

// Transposed returns a copy of M'.
func Transposed(m *mat.Dense) *mat.Dense { return mat.DenseCopyOf(m.T()) }

// Tabulate returns f(0) to f(n-1).
func Tabulate[T any](n int, f func(i int) T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = f(i)
	}
	return values
}

// Map returns f of each value.
func Map[T, U any](values []T, f func(T) U) []U {
	return Tabulate(len(values), func(i int) U { return f(values[i]) })
}

// Pick returns the values at some positions.
func Pick[T any](all []T, at []int) []T { return Map(at, func(i int) T { return all[i] }) }

// Indices returns 0 to n-1.
func Indices(n int) []int { return Tabulate(n, func(i int) int { return i }) }

// Gaussian returns exp(-x²/2).
func Gaussian(x float64) float64 { return math.Exp(-x * x / 2) }

// Levinson returns the prediction-error filter for an autocorrelation, its first tap 1, and the
// variance that it leaves (Levinson 1947, Durbin 1960).
func Levinson(autocorrelation []float64) (taps []float64, variance float64) {
	taps, variance = make([]float64, len(autocorrelation)), autocorrelation[0]
	taps[0] = 1
	for order := 1; order < len(taps) && variance > 0; order++ {
		reflection := 0.0
		for lag, tap := range taps[:order] {
			reflection -= tap * autocorrelation[order-lag] / variance
		}
		for i, j := 0, order; i <= j; i, j = i+1, j-1 {
			taps[i], taps[j] = taps[i]+reflection*taps[j], taps[j]+reflection*taps[i]
		}
		variance *= 1 - reflection*reflection
	}
	return taps, variance
}

// Congruent returns B'MB.
func Congruent(m, b *mat.Dense) *mat.Dense { return Mul(b.T(), Mul(m, b)) }

// Normalise scales a vector to unit length, unless it is zero.
func Normalise(v []float64) { floats.Scale(1/max(floats.Norm(v, 2), 1e-100), v) }

// MulVec returns Mv.
func MulVec(m mat.Matrix, v []float64) []float64 {
	var product mat.VecDense
	product.MulVec(m, mat.NewVecDense(len(v), v))
	return product.RawVector().Data
}

// Softmax returns the largest score's position k, and exp(c s_k) / Σ_j exp(c s_j) at the scale c.
// Targets that flashed alike tie, and then the first is taken, so that rounding does not choose.
func Softmax(scores []float64, scale float64) (index int, probability float64) {
	const rounding = 1e-9
	top := floats.Max(scores)
	index = max(0, slices.IndexFunc(scores, func(score float64) bool {
		return score >= top-rounding*max(1, math.Abs(top))
	}))
	total := 0.0
	for _, score := range scores {
		total += math.Exp(scale * (score - scores[index]))
	}
	return index, 1 / total
}

// ArgMax returns the position below n with the highest score, of those that are not taken.
func ArgMax(n int, taken []int, score func(i int) float64) int {
	free := slices.DeleteFunc(Indices(n), func(i int) bool { return slices.Contains(taken, i) })
	return free[floats.MaxIdx(Map(free, score))]
}
