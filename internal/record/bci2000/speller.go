package bci2000

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fovea/internal/record/foreign"
)

const (
	// responseSeconds is how long a trial goes on after its last flash has begun.
	responseSeconds = 0.8
	// copyMode is the InterpretMode in which the person is asked to spell TextToSpell.
	copyMode = "2"
	// unknown stands for a target that the file does not name.
	unknown = -1
)

// addSpeller makes each character of a P3Speller run a trial.
func addSpeller(p parameters, flashes []flash, out *foreign.File) error {
	m, err := readMatrix(p)
	if err != nil {
		return err
	}
	if len(flashes) < 2 {
		return errors.New("StimulusCode shows no sequence")
	}
	codes := m.rows + m.columns
	if i := slices.IndexFunc(flashes, func(f flash) bool { return f.code > codes }); i >= 0 {
		return fmt.Errorf("StimulusCode is %d at %.2f s, but the matrix has only %d rows and columns",
			flashes[i].code, flashes[i].onset, codes)
	}
	layout, err := m.layout(usualInterval(flashes), flashes[0].end-flashes[0].onset)
	if err != nil {
		return err
	}
	levels, characters := m.levels(), byCharacter(flashes, p, codes)
	watched := m.watched(characters, p, out)
	out.Layout = layout
	for i, character := range characters {
		last := character[len(character)-1]
		trial := foreign.Trial{End: max(last.onset+responseSeconds, last.end)}
		if i+1 < len(characters) {
			trial.End = min(trial.End, characters[i+1][0].onset)
		}
		if watched[i] != unknown {
			trial.Watched = layout.Targets[watched[i]].ID
		}
		for j, f := range character {
			trial.Changes = append(trial.Changes, foreign.Change{Time: f.onset, Levels: levels[f.code]})
			if f.end < trial.End && (j+1 == len(character) || f.end < character[j+1].onset) {
				trial.Changes = append(trial.Changes, foreign.Change{Time: f.end, Levels: levels[0]})
			}
		}
		out.Trials = append(out.Trials, trial)
	}
	return nil
}

// levels returns what each stimulus code shows, from 0, which is all dark.
func (m *matrix) levels() [][]float32 {
	levels := make([][]float32, 1+m.rows+m.columns)
	for code := range levels {
		levels[code] = make([]float32, len(m.entries))
		for k := range m.entries {
			if m.lights(code, k) {
				levels[code][k] = 1
			}
		}
	}
	return levels
}

// watched returns each character's target. StimulusType comes first, since it also knows of the
// corrections that were asked for.
func (m *matrix) watched(characters [][]flash, p parameters, out *foreign.File) []int {
	targets, isMarked := make([]int, len(characters)), false
	for i, character := range characters {
		targets[i] = m.attended(character)
		isMarked = isMarked || slices.ContainsFunc(character, func(f flash) bool { return f.isAttended })
	}
	if isMarked {
		if i := slices.Index(targets, unknown); i >= 0 {
			out.Warnf("StimulusType marks no one target in character %d: such are left unlabelled", i+1)
		}
		return targets
	}
	// In free spelling, the text is left over from an earlier run.
	text, mode := p.text("TextToSpell"), p.text("InterpretMode")
	if strings.TrimSpace(text) == "" || mode != "" && mode != copyMode {
		return targets
	}
	spelt := m.spell(strings.TrimPrefix(text, p.text("TextResult")), len(targets))
	if len(spelt) < len(targets) {
		out.Warnf("TextToSpell accounts for %d of the %d characters, so none is labelled by it",
			len(spelt), len(targets))
		return targets
	}
	return spelt
}

// attended returns the target where the one marked row and the one marked column meet.
func (m *matrix) attended(character []flash) int {
	var marked []int
	for _, f := range character {
		if f.isAttended && !slices.Contains(marked, f.code) {
			marked = append(marked, f.code)
		}
	}
	slices.Sort(marked)
	if len(marked) != 2 || marked[0] > m.rows || marked[1] <= m.rows {
		return unknown
	}
	return (marked[0]-1)*m.columns + marked[1] - m.rows - 1
}

// spell returns at most count targets that type the start of a text, each typing as much as it can.
func (m *matrix) spell(text string, count int) (targets []int) {
	for len(targets) < count {
		best, length := unknown, 0
		for k, entry := range m.entries {
			if len(entry) > length && strings.HasPrefix(text, entry) {
				best, length = k, len(entry)
			}
		}
		if best == unknown {
			break
		}
		targets, text = append(targets, best), text[length:]
	}
	return targets
}
