package freeuse

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"fovea/internal/analysis"
	"fovea/internal/datadir"
	"fovea/internal/language"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/paradigm"
)

// contrastTrial is how long a lower contrast waits for a choice, which shows that it is still enough.
const contrastTrial = 30 * time.Second

// settings are the participant's own, within the operator's limits.
type settings struct {
	datadir.Settings
	limits setup.Limits
	trial  *trial // nil unless the contrast has yet to prove itself
}

type trial struct {
	before float64
	until  time.Duration
}

func (s *settings) contrast() float64 {
	return min(1, max(cmp.Or(s.Contrast, 1), s.limits.LeastContrast))
}

func (s *settings) volume() float64 { return max(0.2, min(cmp.Or(s.Volume, 1), s.limits.MostVolume)) }

// HasSettings reports whether a layout lets the participant change any.
func HasSettings(layout *paradigm.Layout) bool {
	return layout.AnyPage(func(page *paradigm.Layout) bool {
		return slices.ContainsFunc(page.Targets, func(t paradigm.Target) bool {
			return t.Does != "" && t.Does != paradigm.Call && t.Does != paradigm.Rest
		})
	})
}

// loadSettings leaves alone a layout in which the participant could not change them back.
func (u *Use) loadSettings() {
	s := u.session
	u.settings.limits = s.Limits.OrDefaults()
	if !HasSettings(u.layout) {
		return
	}
	var err error
	if u.settings.Settings, err = s.DataDir.Settings(s.Participant); err != nil {
		s.Events.Notice(analysis.Sentence(err))
	}
}

func (u *Use) saveSettings() {
	if err := u.session.DataDir.SaveSettings(u.session.Participant, u.settings.Settings); err != nil {
		u.session.Events.Alarm(fmt.Sprintf("The participant's settings will not last beyond this run: %v.",
			err))
	}
}

// scale is one setting, with the values that the participant can give it in rising order.
type scale struct {
	name     string
	down, up paradigm.Function
	value    float64
	steps    []float64
}

func (u *Use) scales() []scale {
	s, limits := &u.settings, u.settings.limits
	within := func(least, most float64, steps ...float64) []float64 {
		isOutside := func(step float64) bool { return step <= least || step >= most }
		return slices.Compact(slices.Concat([]float64{least}, slices.DeleteFunc(steps, isOutside),
			[]float64{most}))
	}
	rate := cmp.Or(u.session.Rule(true).FalseCommandsAnHour, 1)
	return []scale{
		{speed, paradigm.Slower, paradigm.Faster, rate,
			within(0.25, limits.MostFalseCommands, 1, 4, 15, 60)},
		{contrast, paradigm.Fainter, paradigm.Stronger, s.contrast(),
			within(limits.LeastContrast, 1, 0.4, 0.6, 0.8)},
		{volume, paradigm.Quieter, paradigm.Louder, s.volume(),
			within(0.2, limits.MostVolume, 0.4, 0.6, 0.8)},
	}
}

// next returns the value to which a function would take this setting, if it would change it.
func (s scale) next(does paradigm.Function) (value float64, changes bool) {
	at, isStep := slices.BinarySearch(s.steps, s.value)
	if does == s.down {
		at--
	} else if isStep {
		at++
	}
	if does != s.down && does != s.up || at < 0 || at >= len(s.steps) {
		return 0, false
	}
	return s.steps[at], true
}

// note returns its name and value for the participant.
func (s scale) note(words *language.Catalogue) string {
	if s.up != paradigm.Faster {
		return fmt.Sprintf("%s\n%.0f %%", words.Translate(s.name), 100*s.value)
	}
	at, _ := slices.BinarySearch(s.steps, s.value)
	step := strings.NewReplacer("{step}", fmt.Sprint(at+1), "{steps}",
		fmt.Sprint(max(at+1, len(s.steps))))
	return words.Translate(s.name) + "\n" + step.Replace(words.Translate(stepOfSteps))
}

func (u *Use) canPerform(does paradigm.Function) bool {
	switch _, canRest := u.layout.FindRole(paradigm.Resting); does {
	case paradigm.Call:
		return true
	case paradigm.Rest:
		return canRest || u.page().Writes() && u.speller().CanPause()
	case paradigm.Recalibrate:
		return !u.settings.limits.NoRecalibration
	default:
		return slices.ContainsFunc(u.scales(), func(s scale) bool {
			_, changes := s.next(does)
			return changes
		})
	}
}

func (u *Use) adjust(does paradigm.Function) {
	for _, s := range u.scales() {
		value, changes := s.next(does)
		if !changes {
			continue
		}
		u.noteSetting(s.name, value)
		switch s.up {
		case paradigm.Faster:
			u.settings.FalseCommands = value
			_ = u.session.SetFalseCommands(value) // the limits have been checked
			u.session.Observer.Notice(fmt.Sprintf(
				"The participant has set the speed to %g false commands an hour.", value))
		case paradigm.Stronger:
			u.settings.Contrast = value
		default:
			u.settings.Volume = value
		}
		if does == paradigm.Fainter {
			u.settings.trial = &trial{s.value, u.now + contrastTrial}
		} else {
			u.saveSettings()
		}
	}
}

func (u *Use) noteSetting(name string, value float64) {
	u.pipeline.AddEvent(u.now, record.SettingEvent, fmt.Sprint(name, " ", value))
}

// keepContrast follows any choice.
func (u *Use) keepContrast() {
	if u.settings.trial != nil {
		u.settings.trial = nil
		u.saveSettings()
	}
}

// followContrast takes back one with which the participant can no longer choose.
func (u *Use) followContrast() {
	if trial := u.settings.trial; trial != nil && (u.now > trial.until || u.page().Role != "") {
		u.settings.Contrast, u.settings.trial, u.shown.isStale = trial.before, nil, true
		u.noteSetting(contrast, trial.before)
		u.tell(contrastRestored)
	}
}

// settingNotes puts each setting's value between its two targets.
func (u *Use) settingNotes() (notes []paradigm.Note) {
	targets := u.page().Targets
	find := func(does paradigm.Function) int {
		return slices.IndexFunc(targets, func(t paradigm.Target) bool { return t.Does == does })
	}
	for _, s := range u.scales() {
		if down, up := find(s.down), find(s.up); down >= 0 && up >= 0 {
			a, b := targets[down].Centre, targets[up].Centre
			between := paradigm.Point{X: (a.X + b.X) / 2, Y: (a.Y + b.Y) / 2}
			notes = append(notes, paradigm.Note{At: between, Text: s.note(u.session.Catalogue)})
		}
	}
	return notes
}
