package brainflow_test

import (
	"context"
	"fmt"
	"time"

	"fovea/acquisition/brainflow"
)

func ExampleOpen() {
	ctx, start := context.Background(), time.Now()
	source, err := brainflow.Open(ctx, brainflow.Options{Board: "ganglion", SerialPort: "/dev/ttyACM0"},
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
