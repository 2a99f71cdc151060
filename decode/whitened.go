package decode

import (
	"errors"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

// whitenedModel is the stored form of the method [Whitened]. Its weights apply to channels divided
// by their sizes.
type whitenedModel struct {
	Matrix bool `json:"matrix,omitempty"` // for P300, not c-VEP
	noiseSettings
	responseSettings
	Components []component    `json:"components"`
	UsualNoise noiseLevel     `json:"usual_noise"`
	IdleNarrow float64        `json:"idle_narrow"`
	Scale      float64        `json:"scale"`
	Idle       idleStatistics `json:"idle"`
	// Moments and Corrections let the components be fitted again without a channel that goes bad.
	Corrections []correction `json:"corrections"`
	Moments     []byte       `json:"moments"`
}

func (m *whitenedModel) moments(channels int) *moments {
	return unpackMoments(m.shape(channels), m.Moments)
}

func (m *whitenedModel) shape(channels int) shape {
	return shape{channels, m.Past, m.Length, m.design().kinds}
}

func (m *whitenedModel) refit(from *moments, channels []int) ([]component, error) {
	in, err := regressOutPast(from, channels, m.noiseSettings)
	if err != nil {
		return nil, err
	}
	components, err := in.fit(m.responseSettings)
	return corrected(components, m.Corrections), err
}

func (m *whitenedModel) check(channels int) error {
	const mostLags = 1000
	if m.Past < 1 || m.Past > mostLags || m.Length < 1 || m.Length > mostLags ||
		len(m.Moments) != m.shape(channels).packedBytes() {
		return errors.New("its moments do not fit its settings")
	}
	if len(m.Components) == 0 || len(m.Components) != len(m.Corrections) {
		return errors.New("it does not have one correction for each component")
	}
	for i, c := range m.Components {
		if len(c.Signal) != (m.Past+1)*channels || len(c.Response) != m.Length*m.design().kinds ||
			m.Corrections[i].Spread <= 0 {
			return errors.New("a component does not fit its settings")
		}
	}
	if min(m.Scale, m.Idle.Exponent, m.Idle.Drift, m.UsualNoise.Broad, m.UsualNoise.Narrow,
		m.IdleNarrow) <= 0 {
		return errors.New("its scale, idle statistics or noise level are missing")
	}
	return nil
}

// whitenedMethod scores each sample of a stream, and hands the evidence to a rule.
type whitenedMethod struct {
	weights    *whitenedModel
	design     design
	sizes      []float64
	components []component // none when too few channels are left
	rule       evidenceRule
	// skip is the start of a trial that is no evidence, for the flicker's onset excites every target.
	skip     time.Duration
	linger   time.Duration
	gain     float64         // on the predicted response
	commands *continuousRule // the rule again, or nil for another
	caution  *caution
	adapter  *adapter // nil unless it gives commands for codes

	signal    history
	events    *events
	histories []history // of each target's events
	meter     *noiseMeter
	row, z    []float64
	ratios    []float64
}

func (*whitenedModel) start(file *modelFile, layout *paradigm.Layout, rule Rule) (method, error) {
	return newWhitenedMethod(file, layout, rule), nil
}

func (w *whitenedMethod) commandRule() *continuousRule { return w.commands }

func newWhitenedMethod(file *modelFile, layout *paradigm.Layout, rule Rule) *whitenedMethod {
	model, d, targets := file.Whitened, file.Whitened.design(), len(layout.Targets)
	w := &whitenedMethod{
		weights: model, design: d, sizes: file.Sizes, components: model.Components,
		signal: newHistory(model.Past+1, len(file.Sizes)), events: newEvents(d.band, layout),
		histories: make([]history, targets), meter: newNoiseMeter(d, model.Components, model.UsualNoise),
		row: make([]float64, len(file.Sizes)), z: make([]float64, len(model.Components)),
		ratios: make([]float64, targets), gain: 1,
	}
	for k := range w.histories {
		w.histories[k] = newHistory(model.Length, d.kinds)
	}
	if rule.Mode == Select {
		w.linger = d.linger
	}
	w.rule, w.commands = newEvidenceRule(rule, model.Scale, model.Idle, d.band, targets)
	if w.commands != nil {
		w.caution = newCaution(d, model.Components, model.IdleNarrow)
		w.skip, w.gain = onsetResponse, soughtGain
		if !d.isMatrix() {
			w.adapter = &adapter{state: Adaptation{InUse: rule.Adapt}}
		}
	}
	return w
}

func (w *whitenedMethod) step(s *sample, shown *screen, out *outbox) {
	shown.linger = w.linger
	weight, trusted := w.whiten(s)
	if !shown.flickering {
		return
	}
	if shown.began {
		w.rule.start(shown.onset)
		for k := range w.histories {
			clear(w.histories[k].twice)
		}
	}
	if !s.real || s.at-shown.onset < w.skip {
		weight, trusted = 0, false
	}
	w.events.step(shown)
	for k := range w.ratios {
		w.histories[k].push(w.events.values[k][:w.design.kinds]...)
		w.ratios[k] = 0
		for i, c := range w.components {
			m := w.gain * floats.Dot(c.Response, w.histories[k].values())
			w.ratios[k] += weight * m * (w.z[i] - m/2)
		}
	}
	if w.commands != nil && len(w.components) > 0 {
		w.beCautious()
	}
	w.rule.add(evidence{s.known, w.ratios, trusted}, out)
}

// beCautious weighs down the evidence for all but the present command, which is let go as fast as ever.
func (w *whitenedMethod) beCautious() {
	var active *history
	if w.commands.isActive {
		active = &w.histories[w.commands.active]
	}
	weight := w.caution.step(w.z, w.components, active)
	for k := range w.ratios {
		if active != &w.histories[k] {
			w.ratios[k] *= weight
		}
	}
}

// whiten sets z, and returns how much it counts.
func (w *whitenedMethod) whiten(s *sample) (weight float64, trusted bool) {
	w.signal.push(floats.DivTo(w.row, s.values, w.sizes)...)
	if len(w.components) == 0 {
		return 0, false
	}
	for i, c := range w.components {
		w.z[i] = floats.Dot(c.Signal, w.signal.values())
	}
	return w.meter.step(w.z[:len(w.components)]).weight(w.weights.UsualNoise)
}

func (w *whitenedMethod) stop(at time.Duration, out *outbox) {
	w.rule.stop(at, out)
}

// minInformationShare is how much of the calibration's evidence the good channels must still carry.
// With less, a command would take too long to let go.
const minInformationShare = 0.25

func (w *whitenedMethod) leaveOut(faults []fault) {
	w.components = nil
	good := healthyOnes(faults)
	if len(good) == len(faults) {
		w.components = w.weights.Components
	} else if len(good) > 0 {
		from := w.weights.moments(len(faults))
		fit, err := w.refitWithout(from, faults)
		needed := minInformationShare * information(from, w.weights.Components)
		if err == nil && information(from, fit) >= needed {
			w.components = fit
		}
	}
	if len(w.components) > 0 {
		w.meter = newNoiseMeter(w.design, w.components, w.meter.level)
		w.caution = newCaution(w.design, w.components, w.weights.IdleNarrow)
	}
}

func (w *whitenedMethod) refitWithout(from *moments, faults []fault) ([]component, error) {
	good, reference := healthyOnes(faults), slices.Index(faults, newReference)
	if reference < 0 {
		return w.weights.refit(from, good)
	}
	ratios := make([]float64, len(w.sizes))
	for c, size := range w.sizes {
		ratios[c] = w.sizes[reference] / size
	}
	fit, err := w.weights.refit(from.referenced(reference, good, ratios), good)
	unreference(fit, reference, ratios)
	return fit, err
}
