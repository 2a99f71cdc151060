package zerotrain

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/stimulus"
	"fovea/internal/stats"
	"fovea/paradigm"
)

// buffer holds the latest flicker, sample by sample, with the pauses cut out.
type buffer struct {
	signal    [][]float64 // for each channel
	faults    [][]preprocess.Fault
	usable    []bool
	edges     [][edgeKinds][]float64 // each target's events
	isAverage bool

	// white is what the background's past does not predict of each channel, and 0 where that is not
	// usable. It may lag behind the signal, by whole epochs.
	white [][]float64
	// shares has the usable share of each epoch in white.
	shares []float64
	sizes  []float64
	// filter turns the channels' present and past, over their sizes, into white. It may be nil.
	filter *mat.Dense
	events *stimulus.Events
}

func newBuffer(channels int, layout *paradigm.Layout) *buffer {
	return &buffer{
		signal: make([][]float64, channels), faults: make([][]preprocess.Fault, channels),
		white: make([][]float64, channels), edges: make([][edgeKinds][]float64, len(layout.Targets)),
		events: stimulus.NewEvents(reconvolution.Band(), layout),
	}
}

// add reports whether the sample was kept. A little of each pause is, to keep the trials apart.
func (b *buffer) add(s *preprocess.Sample, view *stimulus.View) bool {
	const keptPause = 100 * time.Millisecond
	if view.Flickering {
		b.events.Step(view)
	} else if len(b.usable) == 0 || s.At-view.End > keptPause {
		return false
	}
	for c, value := range s.Values {
		b.signal[c], b.faults[c] = append(b.signal[c], value), append(b.faults[c], s.Faults[c])
	}
	for k := range b.edges {
		for kind, edge := range b.events.Values[k][:edgeKinds] {
			if !view.Flickering {
				edge = 0
			}
			b.edges[k][kind] = append(b.edges[k][kind], edge)
		}
	}
	isUsable := view.Flickering && s.IsPresent && s.At-view.Onset >= stimulus.OnsetResponse
	b.usable, b.isAverage = append(b.usable, isUsable), s.IsAverage
	return true
}

// forget drops the oldest epochs of a buffer that has grown too long.
func (b *buffer) forget() {
	epochs := max(0, len(b.usable)-bufferSamples) / epochSamples
	n, whitened := epochs*epochSamples, min(epochs, len(b.shares))
	for c := range b.signal {
		b.signal[c], b.faults[c] = slices.Delete(b.signal[c], 0, n), slices.Delete(b.faults[c], 0, n)
		b.white[c] = slices.Delete(b.white[c], 0, whitened*epochSamples)
	}
	for k := range b.edges {
		for kind, edges := range b.edges[k] {
			b.edges[k][kind] = slices.Delete(edges, 0, n)
		}
	}
	b.usable, b.shares = slices.Delete(b.usable, 0, n), slices.Delete(b.shares, 0, whitened)
}

// normalised returns a span of each channel over its size, clipped, and 0 where it is at fault.
func (b *buffer) normalised(s linalg.Span) [][]float64 {
	normalised := make([][]float64, len(b.signal))
	for c, size := range b.sizes {
		normalised[c] = make([]float64, s.Length())
		for i := max(0, s.From); size > 0 && i < s.To; i++ {
			if b.faults[c][i] == preprocess.Healthy {
				normalised[c][i-s.From] = clipped(b.signal[c][i]/size, loudest)
			}
		}
	}
	return normalised
}

func (b *buffer) fitBackground() {
	recent := linalg.Over(max(0, len(b.usable)-noiseSamples), len(b.usable))
	b.sizes = make([]float64, len(b.signal))
	for c, values := range b.signal {
		const stride = 7
		var magnitudes []float64
		for i := recent.From; i < recent.To; i += stride {
			if b.usable[i] && b.faults[c][i] == preprocess.Healthy {
				magnitudes = append(magnitudes, math.Abs(values[i]))
			}
		}
		b.sizes[c] = stats.LowerMedian(magnitudes)
	}
	m := linalg.NewMoments(linalg.Shape{Channels: len(b.signal), Past: arOrder})
	m.Add(b.normalised(recent), nil, linalg.Over(arOrder, recent.Length()))
	// With a signal that does not vary there is no filter, and so nothing to learn from.
	b.filter, _ = whiteningFilter(m)
	if len(b.usable) < youngSamples {
		b.shares = b.shares[:0]
	}
}

// whiten brings white up to the last whole epoch.
func (b *buffer) whiten() {
	for len(b.shares) < len(b.usable)/epochSamples {
		from := len(b.shares) * epochSamples
		white, usable := b.whitened(from), 0.0
		for i, isUsable := range b.usable[from:][:epochSamples] {
			limit := 0.0
			if isUsable {
				limit, usable = loudestInnovation, usable+1
			}
			for c := range b.white {
				white.Set(c, i, clipped(white.At(c, i), limit))
			}
		}
		// A loud epoch counts for less, as a Gaussian's evidence falls with its variance.
		all := white.RawMatrix().Data
		floats.Scale(1/max(1, floats.Dot(all, all)/float64(len(all))), all)
		for c := range b.white {
			b.white[c] = append(b.white[c][:from], white.RawRowView(c)...)
		}
		b.shares = append(b.shares, usable/epochSamples)
	}
}

func (b *buffer) whitened(from int) *mat.Dense {
	if b.filter == nil {
		return mat.NewDense(len(b.signal), epochSamples, nil)
	}
	normalised := b.normalised(linalg.Over(from-arOrder, from+epochSamples))
	return unpredicted(b.filter, normalised, linalg.Over(arOrder, arOrder+epochSamples))
}

// last returns the span of so many of the latest whitened epochs, less what has too little past.
func (b *buffer) last(epochs int) linalg.Span {
	end := len(b.shares) * epochSamples
	return linalg.Over(max(basisLength+lateSamples, end-epochs*epochSamples), end)
}

// mixed returns a span of the whitened channels through a spatial filter.
func (b *buffer) mixed(spatial []float64, s linalg.Span) []float64 {
	return linalg.AppendFiltered(nil, spatial, b.white, s)
}

// responseBasis returns, as columns scaled by their likely size, the shapes that a visual response is
// made of: smooth, and mostly between 50 and 250 ms. Rises and falls have their own.
func responseBasis() *mat.Dense {
	const peak, width, delay, smoothness = 0.12, 0.07, 0.045, 0.012 // seconds
	size := func(t float64) float64 {
		return -linalg.Gaussian((t-peak)/width) * math.Expm1(-math.Pow(t/delay, 4))
	}
	n, step := basisLength*edgeKinds, 1/reconvolution.Band().RateHz
	covariance := mat.NewSymDense(n, nil)
	for i := range n {
		for j := i; j < n; j += edgeKinds {
			a, b := float64(i/edgeKinds)*step, float64(j/edgeKinds)*step
			covariance.SetSym(i, j, size(a)*size(b)*linalg.Gaussian((a-b)/smoothness))
		}
	}
	var basis mat.Dense
	variances, vectors, _ := linalg.Eigen(covariance) // a fixed matrix, which does factorise
	basis.Apply(func(_, j int, v float64) float64 { return v * math.Sqrt(variances[n-basisSize+j]) },
		vectors.Slice(0, n, n-basisSize, n))
	return &basis
}

func clipped(value, limit float64) float64 { return max(-limit, min(limit, value)) }

// whiteningFilter leaves what the signal's past does not predict. It needs no labels, since the
// response is small beside the background. Its whitening is the symmetric one, so that each row goes on
// standing for its electrode from one fit to the next.
func whiteningFilter(m *linalg.Moments) (*mat.Dense, error) {
	channels := linalg.Indices(m.Channels)
	now, before := m.Signals(channels, 0, 0), m.Signals(channels, 1, m.Past)
	present, past := m.Block(now, now), m.Block(before, before)
	for lag := 0; lag < len(before); lag += len(now) {
		block := past.Slice(lag, lag+len(now), lag, lag+len(now)).(*mat.Dense)
		block.Scale(1+pastPrior/m.Count, block)
	}
	cross := m.Block(before, now)
	weights, err := linalg.Solve(linalg.Ridged(past, 1e-4), cross)
	if err != nil {
		return nil, err
	}
	present.Sub(present, linalg.Mul(cross.T(), weights))
	present.Scale(1/m.Count, present)
	white, err := linalg.Whitener(linalg.Ridged(present, 1e-3))
	if err != nil {
		return nil, err
	}
	axes := mat.DenseCopyOf(white.T())
	for i := range now {
		floats.Scale(1/floats.Norm(axes.RawRowView(i), 2), axes.RawRowView(i))
	}
	white = linalg.Mul(white, axes)
	weights.Scale(-1, weights)
	var filter mat.Dense
	filter.Augment(white, linalg.Mul(white, weights.T()))
	return &filter, nil
}

// unpredicted returns a span of the channels through a whitening filter, with a row for each.
func unpredicted(filter *mat.Dense, signal [][]float64, s linalg.Span) *mat.Dense {
	lagged := mat.NewDense((arOrder+1)*len(signal), s.Length(), nil)
	for c, values := range signal {
		for lag := range arOrder + 1 {
			lagged.SetRow(lag*len(signal)+c, values[s.From-lag:s.To-lag])
		}
	}
	return linalg.Mul(filter, lagged)
}

// labelledRun returns the labelled epochs as a calibration run.
func (b *buffer) labelledRun(layout *paradigm.Layout, labels []int) *dataset.Run {
	run := dataset.NewRun(layout, len(b.signal))
	s := &preprocess.Sample{IsAverage: b.isAverage}
	s.Values, s.Faults = make([]float64, len(b.signal)), make([]preprocess.Fault, len(b.signal))
	for i := range len(labels) * epochSamples {
		for c := range b.signal {
			s.Values[c], s.Faults[c] = b.signal[c][i], b.faults[c][i]
		}
		run.AddSignal(s)
		label, use := labels[i/epochSamples], dataset.Unlabelled
		// The gaze moved within a look's first and last epochs, and a response outlasts its cause.
		before := labels[max(0, i-epochSamples*3/4)/epochSamples]
		after := labels[min((i+epochSamples/4)/epochSamples, len(labels)-1)]
		switch {
		case !b.usable[i] || before != label || after != label:
		case label == idleLabel:
			use = dataset.Resting
		case label >= 0:
			use = dataset.Watching
		}
		for kind := range run.Edges {
			run.Edges[kind] = append(run.Edges[kind], 0)
			if label >= 0 && kind < edgeKinds {
				run.Edges[kind][i] = b.edges[label][kind][i]
			}
		}
		run.Labels, run.Watched = append(run.Labels, use), append(run.Watched, int16(max(-1, label)))
		run.Flickering = append(run.Flickering, true)
	}
	return run
}
