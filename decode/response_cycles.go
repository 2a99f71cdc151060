package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fovea/paradigm"
)

// Cycles is the signal from 1 to 30 Hz, averaged over the watched cycles of a code.
type Cycles struct {
	Count int
	// Channels names the good channels, and LeftOut the others.
	Channels []string
	LeftOut  []LeftOut
	// Averages has for each channel a value at every Step from the code's first bit: the templates of
	// Kapeller et al. 2014.
	Averages [][]float64
	Step     time.Duration
	// Correlations has for each channel the mean correlation of one cycle with the average of all the
	// others. Without a response it is about 0.
	Correlations []float64
}

// AverageCycles averages runs in which every watched target showed a shift of one code. It needs no
// model, and so also shows a calibration that had no response. leaveOut is as in [Options].
func AverageCycles(runs []Calibration, leaveOut []string) (*Cycles, error) {
	code, err := watchedCode(runs)
	if err != nil {
		return nil, err
	}
	var file modelFile
	takes, err := file.prepare(templateBand(), recordingsOf(runs), leaveOut)
	if err != nil {
		return nil, err
	}
	cycles := findCycles(takes, len(code))
	if len(cycles) < foldCount {
		return nil, fmt.Errorf("an average needs %d whole cycles of the code, and there are %d: record "+
			"longer trials", foldCount, len(cycles))
	}
	result := &Cycles{Count: len(cycles), Channels: file.Channels, LeftOut: publicLeftOut(file.LeftOut)}
	result.Averages, result.Correlations, result.Step = channelAverages(cycles)
	return result, nil
}

// channelAverages returns each channel's average cycle at every step, and the mean correlation of one
// cycle with the average of all the others.
func channelAverages(cycles []cycle) (averages [][]float64, correlations []float64, step time.Duration) {
	count, samples := float64(len(cycles)), meanLength(cycles)
	channels, points := len(cycles[0].signal), max(2, int(math.Round(samples)))
	sum, epoch := mat.NewDense(channels, points, nil), mat.NewDense(channels, points, nil)
	for _, c := range cycles {
		c.epoch(epoch)
		sum.Add(sum, epoch)
	}
	correlations, others := make([]float64, channels), make([]float64, points)
	for _, c := range cycles {
		c.epoch(epoch)
		for i := range channels {
			one := epoch.RawRowView(i)
			if r := stat.Correlation(one, floats.SubTo(others, sum.RawRowView(i), one), nil); !math.IsNaN(r) {
				correlations[i] += r / count
			}
		}
	}
	sum.Scale(1/count, sum)
	step = seconds(samples / float64(points) / templateBand().rateHz)
	return slices.Collect(slices.Chunk(sum.RawMatrix().Data, points)), correlations, step
}

func meanLength(cycles []cycle) (samples float64) {
	for _, c := range cycles {
		samples += (c.to - c.from) / float64(len(cycles))
	}
	return samples
}

func watchedCode(runs []Calibration) (paradigm.Code, error) {
	var code paradigm.Code
	for _, run := range runs {
		for _, trial := range paradigm.Trials(run.Frames) {
			k, isTarget := run.Layout.Find(trial.Watched)
			if !isTarget {
				continue
			}
			if code != nil && !slices.Equal(code, run.Layout.Targets[k].Code) {
				return nil, errors.New("the watched targets had different codes, so no one cycle repeats")
			}
			code = run.Layout.Targets[k].Code
		}
	}
	if len(code) == 0 {
		return nil, errors.New("no watched target has a code in the layout, so no cycle repeats")
	}
	return code, nil
}
