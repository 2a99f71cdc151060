package cyton_test

import (
	"context"
	"fmt"
	"time"

	"fovea/acquisition"
	"fovea/acquisition/cyton"
)

func ExampleOpen() {
	ctx, start := context.Background(), time.Now()
	source, err := cyton.Open(ctx, cyton.Options{Port: "/dev/ttyUSB0"},
		func() time.Duration { return time.Since(start) })
	if err != nil {
		fmt.Println(err)
		return
	}
	defer source.Close()
	if block, err := source.Read(ctx); err == nil {
		fmt.Println(source.Info().Names(), block.Times[0], block.Sample(0))
	}
}

// No current is driven through implanted electrodes: the port is not even opened.
func ExampleImpedances() {
	_, err := cyton.Impedances(context.Background(), cyton.Options{}, acquisition.Implanted)
	fmt.Printf("%.71s\n", err)
	// Output: measuring impedances: this mode could drive current into the electrodes
}
