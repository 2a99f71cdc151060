package panel

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/display"
	"fovea/internal/pipeline"
	"fovea/internal/quality"
	"fovea/internal/session"
	"fovea/paradigm"
)

const (
	mostBars, mostEarlier = 6, 3
	// A bar follows its evidence this slowly, so that it cannot flash.
	riseTime, fallTime = 80 * time.Millisecond, 250 * time.Millisecond
	// overtaking is the lead that takes a bar from another target, so that noise does not shuffle labels.
	overtaking = 0.15
	// leastShown is how long a command stays lit, even if it turned the page and so ended at once.
	leastShown = 700 * time.Millisecond
)

// moment is the session's state at one time.
type moment struct {
	now           time.Duration
	view          display.View
	run           pipeline.Status
	progress      float64
	hasSignal     bool
	page, watched int // as shown
}

// observe also brings the traces up to date.
func observe(s *session.Session, t *traces, page, watched int) moment {
	const silence = 500 * time.Millisecond
	m := moment{now: s.Clock.Now(), page: page, watched: watched, progress: s.Display.Status().Progress}
	// The view comes first. A command is in the status before it changes the view's labels.
	m.view = s.Display.View()
	m.run = s.Events.Status()
	s.Signal.Read(func(flow *quality.Flow, recent *quality.Recent) {
		m.hasSignal = flow.Samples > 0 && m.now-flow.Newest() < silence
		t.read(recent)
	})
	t.trim()
	return m
}

// story is what the panel tells.
type story struct {
	layout *paradigm.Layout
	last   moment
	traces traces

	looksAt string    // a label, or "" for no target
	shares  []float64 // each target's evidence, smoothed
	bars    []bar
	// command is a label, or "" for none, and earlier has those before it, the newest first.
	command   string
	earlier   []string
	commanded time.Duration
}

// bar is one target's evidence, as a share of its threshold.
type bar struct {
	position  int
	label     string
	share     float64
	isCommand bool
}

func newStory(layout *paradigm.Layout, info acquisition.Info) *story {
	return &story{layout: layout, traces: traces{info: info}}
}

func (s *story) follow(m moment) {
	if m.run.Recording != s.last.run.Recording {
		s.command, s.earlier, s.shares, s.last.run.Commands = "", nil, nil, 0
	}
	s.followCommand(m)
	s.followEvidence(m)
	s.looksAt = ""
	if m.watched != nothing {
		s.looksAt = s.labelNow(m, m.page, m.watched)
	}
	s.last = m
}

// labelNow keeps a suggestion's word for as long as it is the command.
func (s *story) labelNow(m moment, page, position int) string {
	if s.stands(m, page, position) {
		return s.command
	}
	return s.label(m.view, page, position)
}

// stands reports whether a target is the present command.
func (s *story) stands(m moment, page, position int) bool {
	id := s.layout.PageAt(page).Targets[position].ID
	return m.run.Latest == pipeline.Command{Target: id, Page: page, Stands: true}
}

// label returns what a target says in a view.
func (s *story) label(view display.View, page, position int) string {
	target, label := &s.layout.PageAt(page).Targets[position], ""
	if view.Page == page && view.Writing != nil && position < len(view.Writing.Labels) {
		label = view.Writing.Labels[position]
	}
	return strings.Join(strings.Fields(cmp.Or(label, target.Label, target.ID)), " ")
}

func (s *story) followCommand(m moment) {
	latest, isNew := m.run.Latest, m.run.Commands != s.last.run.Commands
	if s.command != "" && (isNew || !latest.Stands && m.now-s.commanded > leastShown) {
		s.earlier = slices.Insert(s.earlier[:min(len(s.earlier), mostEarlier-1)], 0, s.command)
		s.command = ""
	}
	if position, found := s.layout.PageAt(latest.Page).Find(latest.Target); found && isNew {
		// A suggestion has another word by now.
		s.command, s.commanded = s.label(s.last.view, latest.Page, position), m.now
	}
}

func (s *story) followEvidence(m moment) {
	page := s.layout.PageAt(m.run.Page)
	if len(m.run.Evidence) != len(page.Targets) {
		s.shares, s.bars = nil, nil
		return
	}
	if s.shares == nil || m.run.Page != s.last.run.Page {
		s.shares, s.bars = make([]float64, len(page.Targets)), nil
		for k := range min(mostBars, len(page.Targets)) {
			s.bars = append(s.bars, bar{position: k})
		}
	}
	for k, goal := range m.run.Evidence {
		pace := riseTime
		if goal < s.shares[k] {
			pace = fallTime
		}
		s.shares[k] += (goal - s.shares[k]) * -math.Expm1(-float64(m.now-s.last.now)/float64(pace))
		if s.stands(m, m.run.Page, k) && m.run.Commands != s.last.run.Commands {
			s.shares[k] = 1 // or the command would seem to come before its threshold
		}
	}
	s.keepLeaders()
	for i := range s.bars {
		b := &s.bars[i]
		b.share, b.isCommand = s.shares[b.position], s.stands(m, m.run.Page, b.position)
		b.label = s.labelNow(m, m.run.Page, b.position)
	}
}

// keepLeaders gives the weakest bar to any target that has overtaken it. The others stay in place.
func (s *story) keepLeaders() {
	for k, share := range s.shares {
		weakest := 0
		for i, b := range s.bars {
			if s.shares[b.position] <= s.shares[s.bars[weakest].position] {
				weakest = i
			}
		}
		hasBar := slices.ContainsFunc(s.bars, func(b bar) bool { return b.position == k })
		if !hasBar && share > s.shares[s.bars[weakest].position]+overtaking {
			s.bars[weakest] = bar{position: k}
		}
	}
}
