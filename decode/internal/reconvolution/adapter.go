package reconvolution

import (
	"cmp"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/dataset"
	"fovea/decode/internal/linalg"
	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/stimulus"
	"fovea/decode/internal/stopping"
)

// adapter keeps a [stream]'s model up to date. The given model runs beside it as a baseline,
// whose decisions go nowhere.
type adapter struct {
	stream             *stream
	config             stopping.Config
	spec               stopping.Spec
	isOn               bool
	updates, fallbacks int

	// All of these count only while it is on.
	buffer       *buffer
	learnt       *estimate
	baseline     *scorer
	baselineRule *stopping.CUSUM
	// nats and baselineNats are the recent evidence for each one's own commands.
	nats, baselineNats float64
	dropouts           []dropout // the earliest first
}

// dropout is a channel that has gone bad. What has been learnt since is wrong about that channel, and
// is dropped when it comes back.
type dropout struct {
	channel int
	before  *estimate
}

func (a *adapter) Enable(on bool) {
	if on == a.isOn {
		return
	}
	a.isOn = on
	if on {
		targets := len(a.stream.histories)
		a.baseline = newScorer(a.stream.given, targets, true)
		_, a.baselineRule = stopping.New(a.config, a.spec, targets, func(time.Duration, int, float64) {})
	}
	a.restart()
}

func (a *adapter) Counts() (updates, fallbacks int) { return a.updates, a.fallbacks }

// restart returns to the given model.
func (a *adapter) restart() {
	given := a.stream.given
	gains := linalg.Map(given.Corrections, func(c correction) float64 { return c.Gain })
	a.learnt = &estimate{header: a.stream.header, given: given, model: given, gains: gains}
	a.nats, a.baselineNats, a.dropouts = 0, 0, nil
	a.leaveOut()
}

func (a *adapter) leaveOut() {
	w := a.stream
	given := w.given.without(w.faults, w.header.Sizes)
	if !a.isOn {
		w.use(w.given, given)
		return
	}
	a.baseline.use(w.given, given)
	a.noteDropouts(w.faults)
	// A fault is found late, so the buffer already holds some of it.
	a.buffer = newBuffer(w.design, len(w.row), len(w.histories))
	w.use(a.learnt.model, a.learnt.model.without(w.faults, w.header.Sizes))
}

func (a *adapter) noteDropouts(faults []preprocess.Fault) {
	isOver := func(gone dropout) bool { return faults[gone.channel] == preprocess.Healthy }
	if i := slices.IndexFunc(a.dropouts, isOver); i >= 0 {
		a.learnt, a.dropouts = a.dropouts[i].before, a.dropouts[:i]
	}
	for c, f := range faults {
		isNoted := func(gone dropout) bool { return gone.channel == c }
		if f != preprocess.Healthy && !slices.ContainsFunc(a.dropouts, isNoted) {
			a.dropouts = append(a.dropouts, dropout{c, a.learnt})
		}
	}
}

func (a *adapter) Model() method.Model {
	switch {
	case !a.isOn:
		return a.stream.given
	case len(a.dropouts) > 0:
		return a.dropouts[0].before.model
	}
	return a.learnt.model
}

func (a *adapter) Observe(in method.Input, rule *stopping.CUSUM) {
	if !a.isOn {
		return
	}
	w := a.stream
	a.baselineRule.Follow(rule)
	if in.View.Began {
		a.baselineRule.Start(in.View.Onset)
	}
	in.State = a.baselineRule.State()
	e := a.baseline.score(in, w)
	if e == nil {
		return
	}
	a.baselineRule.Add(in.Known, e)
	a.nats = w.recentNats(a.nats, rule)
	a.baselineNats = a.baseline.recentNats(a.baselineNats, a.baselineRule)
	if a.learnt.model != w.given && a.baselineNats > fallbackRatio*a.nats+fallbackNats {
		a.fallbacks++
		a.restart()
		return
	}
	a.buffer.add(w, in.View.Began, rule)
	if len(a.buffer.usable) >= w.design.Samples(adaptEvery+undoTime) {
		a.learn(a.buffer.oldest(w.design.Samples(adaptEvery)))
	}
}

// recentNats adds the latest evidence for a rule's command to a sum that decays.
func (s *scorer) recentNats(nats float64, rule *stopping.CUSUM) float64 {
	if k := rule.State().Active; k != stopping.Idle {
		nats += s.latest.Null.Exponent * s.latest.Scores[k]
	}
	return nats * (1 - 1/(baselineMemory.Seconds()*s.design.RateHz))
}

func (a *adapter) learn(from batch) {
	w := a.stream
	if len(w.components) == 0 {
		return
	}
	// A fit that fails leaves the model as it is.
	if next, err := a.learnt.with(from, w.components, w.faults); err == nil {
		a.learnt = next
		a.updates++
		w.use(next.model, next.model.Components)
	}
}

func (a *adapter) Undo() {
	if a.isOn {
		a.buffer.undo()
	}
}

// command is one that was given, with positions in a buffer.
type command struct {
	target int
	// The evidence for it grew from sure.From to sure.To, where it came to so many nats.
	sure       linalg.Span
	nats, peak float64
	end        int

	isUndone, isUndo bool
}

// buffer keeps the latest flicker, and what was commanded in it, until it can no longer be undone.
type buffer struct {
	design   design
	signal   [][]float64 // for each channel
	events   [][]float64 // for each target, and each kind of edge
	usable   []bool
	commands []command

	rose      []int // where each target's evidence last stood at 0
	active    int
	confident float64
	blindEnd  int // samples before it have an artefact or a trial's start in their past
}

// batch is a part of a buffer, cut into the segments that can be learnt from.
type batch struct {
	samples       int
	watched, idle []dataset.Segment
}

func newBuffer(d design, channels, targets int) *buffer {
	room := d.Samples(adaptEvery + undoTime)
	series := func(int) []float64 { return make([]float64, 0, room) }
	return &buffer{
		signal: linalg.Tabulate(channels, series), events: linalg.Tabulate(targets*edgeKinds, series),
		usable: make([]bool, 0, room), commands: make([]command, 0, room/d.chunkSamples),
		design: d, rose: make([]int, targets), active: stopping.Idle, blindEnd: d.maxLength,
	}
}

func (b *buffer) add(from *stream, isOnset bool, rule *stopping.CUSUM) {
	now := len(b.usable)
	for c, value := range from.row {
		b.signal[c] = append(b.signal[c], value)
	}
	for k, values := range from.events.Values {
		for kind, value := range values {
			b.events[k*edgeKinds+kind] = append(b.events[k*edgeKinds+kind], value)
		}
	}
	if !from.latest.Trusted {
		clear(b.usable[max(0, now-b.design.Samples(artefactLead)):])
		b.blindEnd = now + b.design.maxPast + 1
	}
	b.usable = append(b.usable, now >= b.blindEnd)
	if isOnset {
		b.active = stopping.Idle
	}
	b.follow(rule, &from.latest, now)
}

func (b *buffer) follow(rule *stopping.CUSUM, e *stopping.Evidence, now int) {
	k := rule.State().Active
	b.confident = rule.ThresholdFor(confidentAnHour)
	switch {
	case k != stopping.Idle && k != b.active:
		nats := rule.Threshold(k)
		b.commands = append(b.commands,
			command{target: k, sure: linalg.Over(b.rose[k], now), nats: nats, peak: nats, end: now})
	case k != stopping.Idle:
		c := &b.commands[len(b.commands)-1]
		c.end, c.nats = now, c.nats+e.Null.Exponent*e.Scores[k]
		if c.nats > c.peak {
			c.peak, c.sure.To = c.nats, now
		}
	}
	b.active = k
	for other := range b.rose {
		if other == k || !rule.IsRising(other) {
			b.rose[other] = now
		}
	}
}

// undo takes the last command as the undoing of the latest one that still stands.
func (b *buffer) undo() {
	if len(b.commands) == 0 {
		return
	}
	b.commands[len(b.commands)-1].isUndo = true
	for i, c := range slices.Backward(b.commands) {
		if !c.isUndo && !c.isUndone {
			b.commands[i].isUndone = true
			return
		}
	}
}

// oldest returns the oldest samples, and forgets all of them but the past of those that follow.
func (b *buffer) oldest(samples int) batch {
	head := func(series []float64) []float64 { return slices.Clone(series[:samples]) }
	d, signal := b.design, linalg.Map(b.signal, head)
	with := func(k int) *dataset.Run {
		edges := linalg.Map(b.events[k*edgeKinds:][:edgeKinds], head)
		return &dataset.Run{Signal: signal, Edges: [edgeKinds][]float64(edges)}
	}
	e, idleFrom, margin := batch{samples: samples - d.maxLength}, 0, d.Samples(gazeMargin)
	// Any target's events will do as a code that was not watched.
	unwatched := with(0)
	for _, c := range b.commands {
		e.idle = b.appendUsable(e.idle, unwatched, idleFrom, c.sure.From-margin)
		idleFrom = max(idleFrom, c.end+margin)
		if c.peak >= b.confident && !c.isUndone && c.sure.From < samples {
			from := c.sure.From + d.Samples(stimulus.OnsetResponse)
			e.watched = b.appendUsable(e.watched, with(c.target), from, c.sure.To)
		}
	}
	e.idle = b.appendUsable(e.idle, unwatched, idleFrom, samples)
	b.forget(e.samples)
	return e
}

func (b *buffer) appendUsable(to []dataset.Segment, t *dataset.Run, from, end int) []dataset.Segment {
	from, end = max(from, b.design.maxLength), min(end, len(t.Edges[0]))
	for i := from; i <= end; i++ {
		if i == end || !b.usable[i] {
			if i-from >= b.design.chunkSamples {
				to = append(to, dataset.Segment{Run: t, Span: linalg.Over(from, i)})
			}
			from = i + 1
		}
	}
	return to
}

func (b *buffer) forget(samples int) {
	drop := func(series []float64) []float64 { return slices.Delete(series, 0, samples) }
	b.signal, b.events = linalg.Map(b.signal, drop), linalg.Map(b.events, drop)
	for k := range b.rose {
		b.rose[k] -= samples
	}
	b.usable, b.blindEnd = slices.Delete(b.usable, 0, samples), b.blindEnd-samples
	for i := range b.commands {
		c := &b.commands[i]
		c.sure, c.end = linalg.Over(c.sure.From-samples, c.sure.To-samples), c.end-samples
	}
	b.commands = slices.DeleteFunc(b.commands, func(c command) bool { return c.end < 0 })
}

// estimate is a model with the moments that it rests on. It never changes.
type estimate struct {
	header       *method.Header
	given, model *Model
	// The response is forgotten only as new looks replace it, and so outlasts any idle spell.
	watched, idle *linalg.Moments
	// gains are the corrections' before they are kept from falling below 0.
	gains []float64
}

func (e *estimate) givenSeconds() float64 {
	return max(dataset.MinWatchedSeconds, cmp.Or(e.given.LearntSeconds, e.header.Figures.Seconds))
}

// with returns the estimate after one more batch, which the used components decoded. Moments decay
// as M = M_batch + exp(-seconds/memory) M.
func (e estimate) with(from batch, used []component, faults []preprocess.Fault) (*estimate, error) {
	d, model, channels := e.model.design(), *e.model, len(faults)
	if e.watched == nil {
		e.idle = linalg.NewMoments(model.shape(channels))
		e.watched = e.idle.Plus(min(e.givenSeconds(), mostGivenSeconds)*d.RateHz, model.moments(channels))
	}
	e.model = &model
	e.recalibrate(from, used)

	watched, idle := sumMoments(e.idle.Shape, from.watched), linalg.NewMoments(e.idle.Shape)
	for _, s := range from.idle {
		none := make([]float64, s.To)
		idle.Add(s.Signal, [][]float64{none, none}, s.Span)
	}
	e.watched = watched.Plus(math.Exp(-watched.Count/d.RateHz/responseMemory), e.watched)
	e.idle = idle.Plus(math.Exp(-float64(from.samples)/d.RateHz/backgroundMemory), e.idle)

	// The priors were chosen for the calibration's length, and count for less beside more data.
	model.LearntSeconds = e.watched.Count / d.RateHz
	first, share := e.given, e.givenSeconds()/model.LearntSeconds
	// An adapted model's must also grow back, or they would dwindle from one run to the next.
	if first.LearntSeconds == 0 {
		share = min(1, share)
	}
	model.Ridge, model.Shrinkage = share*first.Ridge, share*first.Shrinkage
	model.Smoothness = share * first.Smoothness

	all := e.watched.Plus(1, e.idle)
	if model.Samples > 0 {
		model.Samples = all.Count
	}
	fit, err := model.refitWithout(all, faults, e.header.Sizes)
	if err == nil && !(information(all, fit) > 0) {
		err = linalg.ErrDegenerate
	}
	model.Components, model.Moments = fit, all.Pack()
	return &e, err
}

// recalibrate measures again how far to trust the evidence. The batch is held-out data, for the
// components were fitted before it.
func (e *estimate) recalibrate(from batch, components []component) {
	m, d := e.model, e.model.design()
	predict := func(segments []dataset.Segment) (p *prediction, share float64) {
		p = &prediction{design: d, z: make([][]float64, len(components))}
		p.m = slices.Clone(p.z)
		p.extend(components, segments)
		return p, float64(len(p.z[0])) / d.RateHz / min(calibrationMemory, 2*e.watched.Count/d.RateHz)
	}
	watched, watchedShare := predict(from.watched)
	quiet, quietShare := predict(from.idle)
	if watchedShare > 0 {
		e.recalibrateResponse(watched, components, min(1, watchedShare))
	}
	// Taking the response out leaves its scatter in, so this errs on the safe side.
	if quietShare < watchedShare/4 {
		quiet, quietShare = watched.withoutResponse(), watchedShare
	}
	if samples := len(quiet.z[0]); samples >= d.Samples(2*surrogateSpan) {
		quiet.weigh(quiet.noiseLevels(components, linalg.Over(0, samples)), m.UsualNoise)
		var surrogates []int
		for delay := 8; delay < d.Samples(surrogateSpan); delay += 4 {
			surrogates = append(surrogates, delay)
		}
		fall, variance := quiet.nullSpread(surrogates, 2*briefChunks)
		was, share := m.Idle.Drift/m.Idle.Exponent, min(1, quietShare)
		m.Idle = gaussianNull(towards(was, fall, share), towards(2*was/m.Idle.Exponent, variance, share))
	}
}

func (e *estimate) recalibrateResponse(p *prediction, components []component, share float64) {
	m, whole := e.model, linalg.Over(0, len(p.z[0]))
	m.Corrections, e.gains = slices.Clone(m.Corrections), slices.Clone(e.gains)
	quiet := p.withoutResponse()
	for i := range components {
		c := &m.Corrections[i]
		variance := floats.Dot(quiet.z[i], quiet.z[i]) / float64(whole.To)
		c.Spread *= math.Sqrt(towards(1, variance, share))
		// A component whose gain is 0 predicts nothing to measure, so it gets another chance.
		measured := 0.5
		if power := floats.Dot(p.m[i], p.m[i]); power > 0 {
			measured = c.Gain * floats.Dot(p.m[i], p.z[i]) / power
		}
		e.gains[i] = towards(e.gains[i], max(-2, min(3, measured)), share)
		c.Gain = max(0, e.gains[i])
	}
	usual := usualNoise(p.noiseLevels(components, whole))
	m.UsualNoise.Broad = towards(m.UsualNoise.Broad, usual.Broad, share)
	m.UsualNoise.Narrow = towards(m.UsualNoise.Narrow, usual.Narrow, share)
	m.IdleNarrow = towards(m.IdleNarrow, meanNarrow(quiet.noiseLevels(components, whole)), share)
}

func towards(old, measured, share float64) float64 { return old + share*(measured-old) }
