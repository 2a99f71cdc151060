package gusbamp_test

import (
	"context"
	"fmt"
	"time"

	"fovea/acquisition/gusbamp"
)

// Two units as one source of 32 channels and the trigger word.
func ExampleOpen() {
	ctx, began := context.Background(), time.Now()
	options := gusbamp.Options{RateHz: 1200, Serials: []string{"UB-2009.10.06", "UB-2009.10.07"}}
	source, err := gusbamp.Open(ctx, options, func() time.Duration { return time.Since(began) })
	if err != nil {
		fmt.Println(err)
		return
	}
	defer source.Close()

	block, err := source.Read(ctx)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(block.Times[0], block.Sample(0))
}

func ExampleTestResult_Failed() {
	result := gusbamp.TestResult{ExpectedMicrovolts: 9888, Microvolts: []float64{9870, 1213, 9944}}
	for _, c := range result.Failed() {
		fmt.Printf("Ch%d reads %.0f µV\n", c+1, result.Microvolts[c])
	}
	// Output: Ch2 reads 1213 µV
}
