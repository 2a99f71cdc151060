package recordtest

import (
	"iter"
	"testing"
)

// Values joins the blocks that a reader gives, and fails the test at an error.
func Values(t testing.TB, blocks iter.Seq2[[]float64, error]) []float64 {
	t.Helper()
	var all []float64
	for values, err := range blocks {
		if err != nil {
			t.Fatal(err)
		}
		all = append(all, values...)
	}
	return all
}
