package stream

import (
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
)

func TestStampLeavesGapsInsideABlock(t *testing.T) {
	var samples []Sample
	for _, n := range []int64{0, 1, 5, 6, 9} {
		samples = append(samples, Sample{n, time.Duration(n) * time.Second, []float32{float32(n), -1}})
	}
	block := Stamp(acquisition.NewClock(1), samples, 10*time.Second)
	if block.Lost != 5 || block.Arrival != 10*time.Second || len(block.Times) != len(samples) {
		t.Fatalf("got %+v", block)
	}
	for i, sample := range samples {
		second := block.Times[i].Round(time.Second)
		if second != sample.Arrival || !slices.Equal(block.Sample(i), sample.Values) {
			t.Errorf("sample %d is %v at %v", sample.Counter, block.Sample(i), block.Times[i])
		}
	}
}
