package ssvep

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat/distmv"
)

func TestATrackerGivesTheGaussianLikelihoodRatio(t *testing.T) {
	const power = 8
	y := []float64{0.3, 1.2, -0.4, 2, 0.9}
	var tracker lineTracker
	tracker.start(&lineFilter{powers: [lineDirections]float64{power}})
	got, covariance := 0.0, mat.NewSymDense(len(y), nil)
	for i, value := range y {
		got += tracker.step(&lineTick{value})
		for j := range i {
			covariance.SetSym(i, j,
				power/ticksASecond*math.Pow(1-1/(coherenceSeconds*ticksASecond), float64(i-j)))
		}
		covariance.SetSym(i, i, 1+power/ticksASecond)
	}
	watched, _ := distmv.NewNormal(make([]float64, len(y)), covariance, nil)
	want := watched.LogProb(y) + (floats.Dot(y, y)+float64(len(y))*math.Log(2*math.Pi))/2
	if math.Abs(got-want) > 1e-12 {
		t.Errorf("got %g, want %g", got, want)
	}
}
