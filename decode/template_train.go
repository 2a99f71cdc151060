package decode

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/paradigm"
)

// averageCycles fits the filter and the template, and measures them on held-out cycles.
func averageCycles(file *modelFile, takes []*take) (*averaged, [][]float64, error) {
	layout, b := takes[0].layout, templateBand()
	code, _ := layout.SharedCode()
	for _, t := range takes {
		if other, _ := t.layout.SharedCode(); !slices.Equal(code, other) {
			return nil, nil, fmt.Errorf("the method %s needs the same code in every recording", file.Method)
		}
	}
	cycles := findCycles(takes, len(code))
	if len(cycles) < foldCount {
		return nil, nil, fmt.Errorf("the method %s needs %d whole cycles of the code, and there are %d: "+
			"calibrate for longer", file.Method, foldCount, len(cycles))
	}
	samples := meanLength(cycles)
	model := &averaged{Code: code.String(), BitRate: float64(len(code)) * b.rateHz / samples}
	sums := sumEpochs(cycles, int(math.Round(samples)))
	var err error
	if model.Spatial, model.Template, err = sums.filters(); err != nil {
		return nil, nil, err
	}
	leads, unmatched, err := model.heldOutLeads(cycles, sums)
	file.Figures = measure(leads, len(layout.Targets))
	file.Figures.Seconds, file.Figures.WindowSeconds = watchedSeconds(takes, b), model.cycle().Seconds()
	return model, unmatched, err
}

func (m *templateModel) Train(file *modelFile, takes []*take, options trainOptions) error {
	average, _, err := averageCycles(file, takes)
	if err != nil {
		return err
	}
	*m = templateModel{averaged: *average, Shifts: shifts(takes[0].layout), Cycles: 2}
	if options.Buffer > 0 {
		m.Cycles = m.nearestCycles(options.Buffer)
	}
	for i := range m.Classifiers {
		options.Progress(float64(i+1) / (maxBufferCycles + 2))
		if m.Classifiers[i], err = m.trainClassifier(takes, i+1); err != nil {
			return err
		}
	}
	return nil
}

// trainClassifier makes examples of every class from the one that was watched, by shifting the data
// against the trigger.
func (m *templateModel) trainClassifier(takes []*take, bufferCycles int) (discriminant, error) {
	// Played backwards, the template keeps its spectrum and matches no target.
	reversed := *m
	reversed.Template = slices.Clone(m.Template)
	slices.Reverse(reversed.Template)
	var classes [][][]float64
	var unmatched [][]float64
	matching, other := m.correlator(takes, bufferCycles), reversed.correlator(takes, bufferCycles)
	for _, shift := range m.Shifts {
		examples := m.examples(matching, shift)
		if len(examples) < 2 {
			return discriminant{}, errors.New("the method template needs trials of more than a " +
				"second: calibrate with longer ones")
		}
		classes, unmatched = append(classes, examples), append(unmatched, m.examples(other, shift)...)
	}
	d, err := fitDiscriminant(classes)
	if err == nil {
		d.fitTemperature(unmatched)
	}
	return d, err
}

// examples returns the features as they would be had the target with this shift been watched.
func (m *templateModel) examples(correlations func(delay int) []float64, watched int) [][]float64 {
	var examples [][]float64
	for k, shift := range m.Shifts {
		for i, value := range correlations(shift - watched) {
			if k == 0 {
				examples = append(examples, make([]float64, len(m.Shifts)))
			}
			examples[i][k] = value
		}
	}
	return examples
}

// correlator returns a function that gives, update by update, the averaged correlation of the
// calibration with the template delayed by some bits.
func (m *templateModel) correlator(takes []*take, bufferCycles int) func(delay int) []float64 {
	b := templateBand()
	length, step := bufferCycles*b.samples(m.cycle()), b.samples(updateInterval)
	newestFirst := make([][]float64, len(takes))
	for i, t := range takes {
		newestFirst[i] = appendFiltered(nil, m.Spatial, t.signal, span{0, len(t.tasks)})
		slices.Reverse(newestFirst[i])
	}
	known := map[int][]float64{}
	return func(delay int) []float64 {
		delay = (delay%len(m.Code) + len(m.Code)) % len(m.Code)
		if averaged, isKnown := known[delay]; isKnown {
			return averaged
		}
		for i, t := range takes {
			for _, s := range t.spans(watching, 0) {
				var each []float64
				// A short trial fills only a part of the buffer.
				filled := min(length, max(s.length()-averagedUpdates*step, step))
				for end := s.from + filled; end <= s.to; end += step {
					buffer := newestFirst[i][len(t.tasks)-end:][:filled]
					each = append(each, m.correlate(buffer, t.bits[end-1]-float64(delay), m.BitRate/b.rateHz))
					if first := len(each) - averagedUpdates; first >= 0 {
						known[delay] = append(known[delay], floats.Sum(each[first:])/averagedUpdates)
					}
				}
			}
		}
		return known[delay]
	}
}

// heldOutLeads correlates each cycle with a template made without it, and with that one's shifts.
// It returns the template's lead over each shift, and the shifts' own correlations.
func (m *averaged) heldOutLeads(cycles []cycle, all epochSums) (leads, unmatched [][]float64, _ error) {
	channels, points := all.sum.Dims()
	epoch, bitsAPoint := mat.NewDense(channels, points, nil), float64(len(m.Code))/float64(points)
	for part := range slices.Chunk(cycles, (len(cycles)+foldCount-1)/foldCount) {
		fit := *m
		var err error
		if fit.Spatial, fit.Template, err = all.without(sumEpochs(part, points)).filters(); err != nil {
			return nil, nil, err
		}
		for _, c := range part {
			c.epoch(epoch)
			buffer := product(mat.NewDense(1, channels, fit.Spatial), epoch).RawRowView(0)
			slices.Reverse(buffer)
			watched := fit.correlate(buffer, -bitsAPoint, bitsAPoint)
			var window []float64
			for delay := 2; delay < len(m.Code)-1; delay += max(2, len(m.Code)/maxDecoys) {
				window = append(window, watched-fit.correlate(buffer, -bitsAPoint-float64(delay), bitsAPoint))
			}
			others := floats.ScaleTo(make([]float64, len(window)), -1, window)
			floats.AddConst(watched, others)
			leads, unmatched = append(leads, window), append(unmatched, others)
		}
	}
	return leads, unmatched, nil
}

// templateDefinition returns the method.
func templateDefinition() definition {
	highPass := func(layout *paradigm.Layout) float64 {
		if layout.Study == paradigm.Kapeller2013 {
			return highPass2013Hz
		}
		return 0
	}
	return definition{
		Band: templateBand(), New: func() stored { return new(templateModel) }, Suits: suitsTemplate,
		HighPass: highPass, HasBuffer: true,
	}
}

// highPass2013Hz is that of Kapeller et al. 2013, for its layout.
const highPass2013Hz = 0.5

func suitsTemplate(o trainOptions, layout *paradigm.Layout) error {
	code, isShared := layout.SharedCode()
	switch cycles := o.Buffer.Seconds() * layout.BitRate / float64(len(code)); {
	case !isShared || len(layout.Targets) < 2:
		return fmt.Errorf("the method %s needs two or more targets that are shifts of one code: for "+
			"this layout use the method whitened", o.Method)
	case float64(len(code))/layout.BitRate > maxTemplateCycle.Seconds():
		return fmt.Errorf("the code lasts longer than the limit of %g s for the method %s: shorten "+
			"it, or use the method whitened", maxTemplateCycle.Seconds(), o.Method)
	case o.Buffer != 0 && (cycles < 0.5 || cycles > maxBufferCycles+0.5):
		return fmt.Errorf("a buffer of %v is %.1f cycles of the code: give one, two or three",
			o.Buffer, cycles)
	}
	return nil
}
