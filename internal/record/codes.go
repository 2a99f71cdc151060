package record

import (
	"iter"
	"math"
	"slices"
	"strconv"

	"fovea/internal/record/foreign"
)

// maxCodes is how many different values a channel of markers may take. With more it is analogue.
const maxCodes = 4096

// codeChannel turns a trigger channel into markers: one for each run of a value other than 0.
type codeChannel struct {
	name   string
	column int
	pace   float64 // samples of the signal for each of its own

	runs   []codeRun
	texts  map[float64]string
	last   float64
	length int
}

type codeRun struct {
	from, to int
	text     string
}

func (c *codeChannel) isFull() bool {
	return len(c.texts) > maxCodes || len(c.runs) > foreign.MaxMarkers
}

func (c *codeChannel) add(value float64) {
	if math.IsNaN(value) {
		value = 0
	}
	value = math.Round(value*100) / 100 // a scaled channel stores 11 as 10.9997
	if value != 0 && value != c.last {
		if c.texts[value] == "" {
			c.texts[value] = strconv.FormatFloat(value, 'g', 10, 64)
		}
		c.runs = append(c.runs, codeRun{from: c.length, text: c.texts[value]})
	}
	c.last, c.length = value, c.length+1
	if value != 0 {
		c.runs[len(c.runs)-1].to = c.length
	}
}

// readCodes reads the file's trigger channels through, and adds their markers to it.
func (r *Recording) readCodes(file *foreign.File) error {
	var main []*codeChannel
	for column, channel := range file.Channels {
		if holdsCodes(channel) {
			main = append(main, &codeChannel{name: channel.Name, column: column, pace: 1})
		}
	}
	if err := r.addCodes(file, main, file.Values, len(file.Channels)); err != nil {
		return err
	}
	for _, aside := range file.Asides {
		if holdsCodes(aside.Channel) {
			c := &codeChannel{name: aside.Name, pace: file.RateHz / aside.RateHz}
			if err := r.addCodes(file, []*codeChannel{c}, aside.Values, 1); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r *Recording) addCodes(
	file *foreign.File, channels []*codeChannel, source iter.Seq2[[]float64, error], width int,
) error {
	if len(channels) == 0 {
		return nil
	}
	for _, c := range channels {
		c.texts = map[float64]string{}
	}
	for values, err := range source {
		if err != nil {
			return err
		}
		for _, c := range channels {
			for i := c.column; i < len(values) && !c.isFull(); i += width {
				c.add(values[i])
			}
		}
	}
	timeOf := sampleTimes(file.Spans)
	for _, c := range channels {
		if c.isFull() {
			r.warnf("channel %.40q is left out: it changes too much to hold markers (the limits are %d "+
				"values and %d changes)", c.name, maxCodes, foreign.MaxMarkers)
			continue
		}
		for _, run := range c.runs {
			onset, last := timeOf(float64(run.from)*c.pace), timeOf(float64(run.to-1)*c.pace)
			file.Markers = append(file.Markers, foreign.Marker{
				Time: onset, Duration: last - onset + c.pace/file.RateHz, Kind: c.name, Text: run.text,
			})
		}
	}
	return nil
}

// sampleTimes returns a function from the number of a sample, from 0, to its time.
func sampleTimes(spans []foreign.Span) func(sample float64) float64 {
	firsts := make([]float64, len(spans))
	for k := 1; k < len(spans); k++ {
		firsts[k] = firsts[k-1] + float64(spans[k-1].Samples)
	}
	return func(sample float64) float64 {
		k, isFirst := slices.BinarySearch(firsts, sample)
		if !isFirst {
			k--
		}
		return spans[k].Start + (sample-firsts[k])*spans[k].Period
	}
}
