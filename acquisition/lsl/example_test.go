package lsl_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"fovea/acquisition/lsl"
)

// Read the only EEG stream of this computer, and mark its first sample for a recorder.
func Example() {
	ctx, start := context.Background(), time.Now()
	now := func() time.Duration { return time.Since(start) }

	cues := lsl.OutletInfo{Name: "Cues", Type: "Markers", Text: true}
	markers, err := lsl.NewOutlet(cues, lsl.Network{}, now)
	if err != nil {
		log.Fatal(err)
	}
	defer markers.Close()

	source, err := lsl.Open(ctx, "", lsl.Network{}, now)
	if err != nil {
		log.Fatal(err)
	}
	defer source.Close()

	block, err := source.Read(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(source.Info().Names(), block.Sample(0))
	markers.PushText(block.Times[0], "first sample")
}
