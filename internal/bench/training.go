package main

import (
	"fmt"
	"path/filepath"
	"strconv"
)

// paperCycles of 1.05 s are the calibration of Kapeller et al. 2014.
const paperCycles = 200

func (b *bench) training() ([]row, error) {
	paper, err := b.trainOn(paperCycles)
	if err != nil {
		return nil, err
	}
	long, err := b.trainOn(10 * paperCycles)
	if err != nil {
		return nil, err
	}
	return []row{
		figure("210 s: time", "%.2f s", paper.seconds).atMost(3),
		figure("210 s: peak memory", "%.0f MB", paper.peakMegabytes()).atMost(500),
		figure("2100 s: time, against that", "%.1f ×", long.seconds/paper.seconds).atMost(12),
		figure("2100 s: peak memory", "%.0f MB", long.peakMegabytes()),
	}, nil
}

// trainOn measures the whole of `fovea train`, which also reads the recording and writes the model.
func (b *bench) trainOn(cycles int) (outcome, error) {
	recording := filepath.Join(b.scratch, fmt.Sprintf("ecog-%d.xdf", cycles))
	if o, err := execute(b.fovea, "simulate", "--source", "sim:ecog,seed=1", "--preset", "paper",
		"--protocol", "calibrate", "--cycles", strconv.Itoa(cycles), "--out", recording); err != nil {
		return o, err
	}
	return quickest(2, func(attempt int) []string {
		return []string{b.fovea, "train", recording, "--out", fmt.Sprintf("%s.%d.json", recording, attempt)}
	})
}
