package template

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/ring"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// Average is the average of a code's cycles, with its spatial filter.
type Average struct {
	Code    string  `json:"code"`
	BitRate float64 `json:"bit_rate"` // as it was shown
	// Spatial is the CCA filter for the signal. Template is the averaged cycle through the other one.
	Spatial  []float64 `json:"spatial"`
	Template []float64 `json:"template"`
}

// Check implements [method.Model].
func (m *Average) Check(h *method.Header) error {
	// A monitor may show the code more slowly than the layout asks, though never by half.
	cycle, points := float64(len(m.Code))/m.BitRate, float64(len(m.Template))
	if len(m.Spatial) != len(h.Channels) || points < 2 || cycle > 2*maxCycle.Seconds() ||
		!(math.Abs(cycle*Band().RateHz-points) <= 1) {
		return errors.New("its filter, template or code does not fit its settings")
	}
	return nil
}

// Cycle returns how long the code lasts.
func (m *Average) Cycle() time.Duration {
	return preprocess.Seconds(float64(len(m.Code)) / m.BitRate)
}

// at returns the template at a place in the code, between its points too.
func (m *Average) at(bit float64) float64 {
	cycles := bit / float64(len(m.Code))
	point := (cycles - math.Floor(cycles)) * float64(len(m.Template))
	i := int(point)
	before, after := m.Template[i%len(m.Template)], m.Template[(i+1)%len(m.Template)]
	return before + (point-float64(i))*(after-before)
}

// Correlate returns Pearson's r of the template and a buffer, newest sample first and at this bit.
func (m *Average) Correlate(buffer []float64, bit, bitsPerSample float64) float64 {
	var x, y, xx, yy, xy float64
	for age, value := range buffer {
		expected := m.at(bit - float64(age)*bitsPerSample)
		x, y = x+value, y+expected
		xx, yy, xy = xx+value*value, yy+expected*expected, xy+value*expected
	}
	n := float64(len(buffer))
	return (xy - x*y/n) / math.Sqrt(max((xx-x*x/n)*(yy-y*y/n), 1e-30))
}

// Shifts returns each target's, in bits.
func Shifts(layout *paradigm.Layout) []int {
	return linalg.Tabulate(len(layout.Targets), func(k int) int { return layout.Targets[k].Shift })
}

// Projection keeps the latest signal through a model's spatial filter, with 0 where it is missing.
type Projection struct {
	Buffer  ring.History
	Missing int // samples in a row

	model       *Average
	spatial     []float64
	hasChannels bool
}

// NewProjection returns one with a buffer of this length.
func (m *Average) NewProjection(buffer time.Duration) Projection {
	return Projection{ring.NewHistory(Band().Samples(buffer), 1), 0, m, slices.Clone(m.Spatial), true}
}

// Add takes a sample.
func (p *Projection) Add(s *preprocess.Sample) {
	value := 0.0
	p.Missing++
	if s.IsPresent && p.hasChannels {
		value, p.Missing = floats.Dot(p.spatial, s.Values), 0
	}
	p.Buffer.Push(value)
}

// LeaveOut sets bad channels' weights to zero, as the papers did.
func (p *Projection) LeaveOut(faults []preprocess.Fault) {
	clear(p.spatial)
	for _, c := range preprocess.GoodChannels(faults) {
		p.spatial[c] = p.model.Spatial[c]
	}
	if reference := slices.Index(faults, preprocess.NewReference); reference >= 0 {
		p.spatial[reference] = -floats.Sum(p.spatial)
	}
	p.hasChannels = slices.Contains(faults, preprocess.Healthy)
}

// FitAverage fits the filter and the template, and measures them on held-out cycles.
func FitAverage(h *method.Header, runs []*dataset.Run) (*Average, [][]float64, error) {
	layout, b := runs[0].Layout, Band()
	code, _ := layout.SharedCode()
	for _, t := range runs {
		if other, _ := t.Layout.SharedCode(); !slices.Equal(code, other) {
			return nil, nil, fmt.Errorf("the method %s needs the same code in every recording", h.Method)
		}
	}
	cycles := FindCycles(runs, len(code))
	if len(cycles) < dataset.FoldCount {
		return nil, nil, fmt.Errorf("the method %s needs %d whole cycles of the code, and there are %d: "+
			"calibrate for longer", h.Method, dataset.FoldCount, len(cycles))
	}
	samples := meanLength(cycles)
	model := &Average{Code: code.String(), BitRate: float64(len(code)) * b.RateHz / samples}
	sums := sumEpochs(cycles, int(math.Round(samples)))
	var err error
	if model.Spatial, model.Template, err = sums.filters(); err != nil {
		return nil, nil, err
	}
	leads, unmatched, err := model.heldOutLeads(cycles, sums)
	h.Figures = method.Measure(leads, len(layout.Targets))
	h.Figures.Seconds, h.Figures.WindowSeconds = dataset.WatchedSeconds(runs, b), model.Cycle().Seconds()
	return model, unmatched, err
}

// heldOutLeads correlates each cycle with a template made without it, and with that one's shifts.
// It returns the template's lead over each shift, and the shifts' own correlations.
func (m *Average) heldOutLeads(cycles []Cycle, all epochSums) (leads, unmatched [][]float64, _ error) {
	channels, points := all.sum.Dims()
	bitsAPoint := float64(len(m.Code)) / float64(points)
	for part := range slices.Chunk(cycles, (len(cycles)+dataset.FoldCount-1)/dataset.FoldCount) {
		fit := *m
		var err error
		if fit.Spatial, fit.Template, err = all.without(sumEpochs(part, points)).filters(); err != nil {
			return nil, nil, err
		}
		for _, c := range part {
			buffer := linalg.Mul(mat.NewDense(1, channels, fit.Spatial), c.Epoch(points)).RawRowView(0)
			slices.Reverse(buffer)
			watched := fit.Correlate(buffer, -bitsAPoint, bitsAPoint)
			var window []float64
			for delay := 2; delay < len(m.Code)-1; delay += max(2, len(m.Code)/dataset.MaxSurrogates) {
				window = append(window, watched-fit.Correlate(buffer, -bitsAPoint-float64(delay), bitsAPoint))
			}
			others := floats.ScaleTo(make([]float64, len(window)), -1, window)
			floats.AddConst(watched, others)
			leads, unmatched = append(leads, window), append(unmatched, others)
		}
	}
	return leads, unmatched, nil
}

// Suits returns an error unless the targets are shifts of one code.
func Suits(o method.Options, layout *paradigm.Layout) error {
	code, isShared := layout.SharedCode()
	switch cycles := o.Buffer.Seconds() * layout.BitRate / float64(len(code)); {
	case !isShared || len(layout.Targets) < 2:
		return fmt.Errorf("the method %s needs two or more targets that are shifts of one code: for "+
			"this layout use the method whitened", o.Method)
	case float64(len(code))/layout.BitRate > maxCycle.Seconds():
		return fmt.Errorf("the code lasts longer than the limit of %g s for the method %s: shorten "+
			"it, or use the method whitened", maxCycle.Seconds(), o.Method)
	case o.Buffer != 0 && (cycles < 0.5 || cycles > maxBufferCycles+0.5):
		return fmt.Errorf("a buffer of %v is %.1f cycles of the code: give one, two or three",
			o.Buffer, cycles)
	}
	return nil
}

// Cycle is one pass of the code in a run. It starts and ends between samples.
type Cycle struct {
	*dataset.Run
	From, To float64
}

// FindCycles returns the whole cycles of a code of so many bits that were watched.
func FindCycles(runs []*dataset.Run, codeBits int) (cycles []Cycle) {
	watched, _ := dataset.Segments(runs, dataset.Watching, 1)
	for _, s := range watched {
		start := math.NaN()
		for i := s.From + 1; i < s.To; i++ {
			before, after := s.Bits[i-1]/float64(codeBits), s.Bits[i]/float64(codeBits)
			if whole := math.Floor(after); before < whole {
				at := float64(i-1) + (whole-before)/(after-before)
				if !math.IsNaN(start) {
					cycles = append(cycles, Cycle{s.Run, start, at})
				}
				start = at
			}
		}
	}
	return cycles
}

// Epoch returns a row for each channel with the cycle at evenly spaced points, less its mean.
func (c Cycle) Epoch(points int) *mat.Dense {
	epoch := mat.NewDense(len(c.Signal), points, nil)
	for channel, values := range c.Signal {
		row := epoch.RawRowView(channel)
		for p := range row {
			whole, part := math.Modf(c.From + (c.To-c.From)*float64(p)/float64(points))
			row[p] = values[int(whole)]*(1-part) + values[int(whole)+1]*part
		}
		floats.AddConst(-floats.Sum(row)/float64(points), row)
	}
	return epoch
}

// epochSums holds what a template and its filters are computed from.
type epochSums struct {
	sum, products *mat.Dense // of the epochs, and of each one's channels with each other
	count         float64
}

func sumEpochs(cycles []Cycle, points int) epochSums {
	channels := len(cycles[0].Signal)
	s := epochSums{
		mat.NewDense(channels, points, nil), mat.NewDense(channels, channels, nil), float64(len(cycles)),
	}
	for _, c := range cycles {
		epoch := c.Epoch(points)
		s.sum.Add(s.sum, epoch)
		for i := range channels {
			for j := range i + 1 {
				sum := s.products.At(i, j) + floats.Dot(epoch.RawRowView(i), epoch.RawRowView(j))
				s.products.Set(i, j, sum)
				s.products.Set(j, i, sum)
			}
		}
	}
	return s
}

func (s epochSums) without(part epochSums) epochSums {
	rest := epochSums{&mat.Dense{}, &mat.Dense{}, s.count - part.count}
	rest.sum.Sub(s.sum, part.sum)
	rest.products.Sub(s.products, part.products)
	return rest
}

// filters runs CCA between the epochs and their average, repeated. It returns the signal's spatial
// filter, and the average through its own.
func (s epochSums) filters() (spatial, template []float64, _ error) {
	// The epochs' products with the repeated average equal its products with itself.
	average := linalg.Mul(s.sum, s.sum.T())
	average.Scale(1/s.count, average)
	x, y, _, err := linalg.CCA(linalg.Ridged(s.products, 1e-6), linalg.Ridged(average, 1e-6), average, 1)
	if err != nil {
		return nil, nil, err
	}
	template = mat.Row(nil, 0, linalg.Mul(y.T(), s.sum))
	floats.Scale(1/s.count, template)
	return mat.Col(nil, 0, x), template, nil
}

// ChannelAverages returns each channel's average cycle at every step, and the mean correlation of one
// cycle with the average of all the others.
func ChannelAverages(cycles []Cycle) (means [][]float64, correlations []float64, step time.Duration) {
	count, samples := float64(len(cycles)), meanLength(cycles)
	channels, points := len(cycles[0].Signal), max(2, int(math.Round(samples)))
	sum := mat.NewDense(channels, points, nil)
	for _, c := range cycles {
		sum.Add(sum, c.Epoch(points))
	}
	correlations, others := make([]float64, channels), make([]float64, points)
	for _, c := range cycles {
		epoch := c.Epoch(points)
		for i := range channels {
			one := epoch.RawRowView(i)
			if r := stat.Correlation(one, floats.SubTo(others, sum.RawRowView(i), one), nil); !math.IsNaN(r) {
				correlations[i] += r / count
			}
		}
	}
	sum.Scale(1/count, sum)
	step = preprocess.Seconds(samples / float64(points) / Band().RateHz)
	return slices.Collect(slices.Chunk(sum.RawMatrix().Data, points)), correlations, step
}

func meanLength(cycles []Cycle) (samples float64) {
	for _, c := range cycles {
		samples += (c.To - c.From) / float64(len(cycles))
	}
	return samples
}

// Shares returns the magnitude of each channel's weight, times its usual size.
func (m *Average) Shares(h *method.Header) []float64 {
	return linalg.Map(floats.MulTo(make([]float64, len(m.Spatial)), m.Spatial, h.Sizes), math.Abs)
}

// Response has the polarity of the channel with the largest share, and a largest magnitude of 1.
func (m *Average) Response(h *method.Header) ([]float64, time.Duration) {
	step, top := m.Cycle()/time.Duration(len(m.Template)), floats.MaxIdx(m.Shares(h))
	values := m.deconvolved(step)
	floats.Scale(math.Copysign(1/floats.Norm(values, math.Inf(1)), m.Spatial[top]), values)
	return values, step
}

// deconvolved takes the code out of the template, which holds a point for each step of one cycle.
func (m *Average) deconvolved(step time.Duration) []float64 {
	const mostLags = 256
	points, bits := len(m.Template), len(m.Code)
	edges := [stimulus.EdgeKinds][]float64{make([]float64, points), make([]float64, points)}
	for n := range bits {
		if m.Code[n] == m.Code[(n+bits-1)%bits] {
			continue
		}
		kind := 0
		if m.Code[n] == '0' {
			kind = 1
		}
		// As on the screen, an edge comes a step late, and is shared between two points.
		whole, part := math.Modf(1 + float64(n*points)/float64(bits))
		edges[kind][int(whole)%points] += 1 - part
		edges[kind][(int(whole)+1)%points] += part
	}
	lags := max(1, min(int(responseLength/max(1, step)), points/3, mostLags))
	lagged := mat.NewDense(points, lags*stimulus.EdgeKinds, nil)
	for kind, values := range edges {
		mean := floats.Sum(values) / float64(points)
		for p := range points {
			for lag := range lags {
				lagged.Set(p, lag*stimulus.EdgeKinds+kind, values[(p+points-lag)%points]-mean)
			}
		}
	}
	withTemplate := linalg.Mul(lagged.T(), mat.NewDense(points, 1, m.Template))
	return reconvolution.Deconvolve(linalg.Mul(lagged.T(), lagged), withTemplate, step)
}
