package reconvolution

import (
	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/paradigm"
)

// view is the calibration at one latency and in one band, with its channels ranked.
type view struct {
	header method.Header
	model  Model // as far as those choices settle it
	runs   []*dataset.Run
	folds  *folds
	// separation is the held-out d′ with the settings that the search starts from.
	separation float64
}

// chooseView returns the one that separates held-out data best. Only with recordings can it try others.
func chooseView(h method.Header, runs []*dataset.Run, recordings []stimulus.Recording) (*view, error) {
	m := Model{Matrix: h.Paradigm == paradigm.P300}
	if err := normalise(runs, &h, m.design()); err != nil {
		return nil, err
	}
	if m.Matrix {
		return newView(h, m, runs, maxChannels)
	}
	h.Band = new(Band())
	found, err := scan(&h, runs)
	if err != nil {
		return nil, err
	}
	if h.Leak != nil && len(h.Channels) == 1 {
		return nil, method.LeakError{Size: h.LeakSize, IsAlone: true}
	}
	best, err := newView(h, m, runs, maxChannels)
	if err != nil {
		return nil, err
	}
	if len(recordings) == 0 {
		return best.withSoonness(), nil
	}
	// A view that cannot be made is simply not the best.
	try := func(other method.Header, channels int, gain float64) {
		v, err := loadView(other, recordings, channels)
		if err == nil && v.separation > gain*max(0, best.separation) {
			best = v
		}
	}
	if found.Latency != 0 {
		h.Latency = found.Latency.Seconds()
		try(h, maxChannels, 1)
	}
	narrowed := best.header
	narrowed.Narrow(linalg.Indices(min(bandChannels, len(narrowed.Channels))))
	for _, b := range otherBands(h.RateHz) {
		narrowed.Band = &b
		try(narrowed, 0, bandGain)
	}
	return best.withSoonness(), nil
}

// withSoonness returns the view in which an edge's response depends on the time since the last, if that
// is the better one. It has twice the numbers to learn.
func (v *view) withSoonness() *view {
	m := v.model
	m.centreEvents(v.runs)
	if m.Soonness == 0 {
		return v
	}
	if other, err := newView(v.header, m, v.runs,
		0); err == nil && other.separation > v.separation {
		return other
	}
	return v
}

func loadView(h method.Header, recordings []stimulus.Recording, channels int) (*view, error) {
	runs, err := loadNormalised(&h, recordings)
	if err != nil {
		return nil, err
	}
	return newView(h, Model{}, runs, channels)
}

// loadNormalised loads in the header's band, and gives the header the channels' sizes there.
func loadNormalised(h *method.Header, recordings []stimulus.Recording) ([]*dataset.Run, error) {
	runs, err := h.Load(*h.Band, recordings)
	if err != nil {
		return nil, err
	}
	h.Sizes = dataset.AssessChannels(runs, *h.Band, make([]preprocess.Fault, len(h.Channels)))
	for _, run := range runs {
		run.Keep(linalg.Indices(len(h.Channels)), *h.Band)
	}
	return runs, normalise(runs, h, codeDesign(*h.Band, edgeKinds))
}

// newView takes normalised runs, and keeps so many of the best channels or, for 0, all as they are.
func newView(h method.Header, m Model, runs []*dataset.Run, channels int) (v *view, err error) {
	if h.Band != nil {
		m.RateHz = h.Band.RateHz
	}
	if channels > 0 {
		ranked, err := rankChannels(runs, m.design(), scaledLeak(&h), channels)
		if err != nil {
			return nil, err
		}
		h.Narrow(ranked)
		for _, run := range runs {
			run.Signal = linalg.Pick(run.Signal, ranked)
		}
	}
	v = &view{header: h, model: m, runs: runs, folds: newFolds(runs, m.design(), scaledLeak(&h))}
	if len(v.folds.surrogates) == 0 {
		return nil, linalg.ErrDegenerate
	}
	v.separation, err = v.folds.separation(v.folds.firstCandidate())
	return v, err
}

// centreEvents measures the usual soonness, as the slope of the one kind of event on the other.
func (m *Model) centreEvents(runs []*dataset.Run) {
	var soon, edges float64
	for _, run := range runs {
		for kind := range edgeKinds {
			soon += floats.Dot(run.Edges[edgeKinds+kind], run.Edges[kind])
			edges += floats.Dot(run.Edges[kind], run.Edges[kind])
		}
	}
	if soon > leastSoonness*edges {
		m.Soonness = soon / edges
		m.centreRuns(runs)
	}
}

func (m *Model) centreRuns(runs []*dataset.Run) {
	for _, run := range runs {
		for kind := range edgeKinds {
			for i, edge := range run.Edges[kind] {
				run.Edges[edgeKinds+kind][i] = m.centre(run.Edges[edgeKinds+kind][i], edge)
			}
		}
	}
}
