package systemtest

import (
	"cmp"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/display"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// glance is a look at a target, or at none, from a time on.
type glance struct {
	from time.Duration
	id   string
}

// wandering looks at any target for 2 to 5 s, and half of the time then rests as long.
func wandering(layout *paradigm.Layout, seed uint64, length time.Duration) (all []glance) {
	random, id := rand.New(rand.NewPCG(seed, 7)), paradigm.Idle
	for at := time.Duration(0); at < length; at += time.Duration((2 + 3*random.Float64()) * 1e9) {
		all = append(all, glance{at, id})
		if id != paradigm.Idle && random.IntN(2) == 0 {
			id = paradigm.Idle
		} else {
			id = layout.Targets[random.IntN(len(layout.Targets))].ID
		}
	}
	return all
}

// recordGlances records a free run, which tells nothing of where the participant looked.
func recordGlances(t testing.TB, profile participant.Profile, state participant.State,
	layout *paradigm.Layout, glances []glance, length time.Duration,
) *record.Recording {
	path := filepath.Join(t.TempDir(), "run.xdf")
	config, _ := virtualConfig(t, profile)
	config.Layout, config.AcceptFlicker = layout, true
	m := attachMonitor(&config, 60)
	s := start(t, config)
	s.virtual().SetState(state)
	m.wait = func(now time.Duration) bool {
		for ; len(glances) > 0 && glances[0].from <= now; glances = glances[1:] {
			s.virtual().Intend(glances[0].id, 0)
		}
		return false
	}
	free := session.Run{Run: display.Run{Run: paradigm.FreeRun(paradigm.Timing{}, length)}, Path: path}
	must(s.Record(free))
	return must(analysis.Open(path, nil))
}

// zeroTraining is what a decoder with no model made of a recording.
type zeroTraining struct {
	sure          time.Duration // 0 if it never was
	commands      []decode.Decision
	early         int           // commands that came before it was sure
	busy, longest time.Duration // its work, in all and on one block
}

func learnFrom(t testing.TB, r *record.Recording) (s zeroTraining) {
	asLive := decode.Rule{Mode: decode.Continuous, Adapt: true}
	decoder := must(decode.NewDecoder(nil, r.Info, r.Layout, asLive))
	for item, err := range analysis.Items(t.Context(), r, 8) {
		if err != nil {
			t.Fatal(err)
		}
		began := time.Now()
		for _, d := range item.Decode(decoder) {
			if d.Target != paradigm.Idle {
				s.commands = append(s.commands, d)
			}
		}
		if s.sure == 0 {
			s.busy, s.longest = s.busy+time.Since(began), max(s.longest, time.Since(began))
			if decoder.Model() != nil {
				s.sure = decoder.Reached()
			} else {
				s.early = len(s.commands)
			}
		}
	}
	return s
}

// marks count the looks that began once a decoder was sure, and those of them that got their command.
// A wrong command came during a look at another target, and a false one during a look at none.
type marks struct{ looks, obeyed, wrong, falsely int }

func (m *marks) add(s zeroTraining, glances []glance) {
	const lateness = time.Second
	isRight := make([]bool, len(s.commands))
	for i, g := range glances {
		isLast, isObeyed := i == len(glances)-1, false
		for j, d := range s.commands {
			if d.Target == g.id && d.Time > g.from && (isLast || d.Time < glances[i+1].from+lateness) {
				isRight[j], isObeyed = true, true
			}
		}
		isLater := s.sure > 0 && g.from > s.sure
		if isLater && g.id != paradigm.Idle && !isLast && g.id != glances[i-1].id {
			if m.looks++; isObeyed {
				m.obeyed++
			}
		}
	}
	for j, d := range s.commands {
		byTime := func(g glance, at time.Duration) int { return cmp.Compare(g.from, at) }
		switch next, _ := slices.BinarySearchFunc(glances, d.Time, byTime); {
		case isRight[j]:
		case next == 0 || glances[next-1].id == paradigm.Idle:
			m.falsely++
		default:
			m.wrong++
		}
	}
}

func (m *marks) report(b *testing.B) {
	b.ReportMetric(float64(m.looks), "later-looks")
	b.ReportMetric(float64(m.obeyed), "obeyed")
	b.ReportMetric(float64(m.wrong), "wrong")
	b.ReportMetric(float64(m.falsely), "false")
}

func TestWithNoModelTheGoodParticipantDrivesWithinAMinute(t *testing.T) {
	slow.Test(t)
	const length = 75 * time.Second
	glances := wandering(drive(), 1, length)
	r := recordGlances(t, goodParticipant(0), participant.Alert, drive(), glances, length)
	s := learnFrom(t, r)
	var m marks
	m.add(s, glances)
	if s.sure == 0 || s.sure > time.Minute || m.wrong+m.falsely > 0 || 3*m.obeyed < 2*m.looks {
		t.Errorf("simulated: sure at %v, and then %+v", s.sure, m)
	}
}

func TestWithNoModelNoneOfManyUnwatchedTargetsIsCommanded(t *testing.T) {
	slow.Test(t)
	keys, away := must(paradigm.BuiltIn("speller")), []glance{{0, paradigm.Idle}}
	strong := must(participant.ParseProfile("strong"))
	s := learnFrom(t, recordGlances(t, strong, participant.Alert, keys, away, time.Minute))
	if s.sure > 0 || len(s.commands) > 0 {
		t.Errorf("simulated: it was sure at %v, and commanded %v", s.sure, s.commands)
	}
}

// learning adds up the runs of several persons.
type learning struct {
	marks
	sure                  []float64 // in seconds
	runs, early           int
	busy, unsure, longest time.Duration
}

func (l *learning) add(s zeroTraining, glances []glance, length time.Duration) {
	l.marks.add(s, glances)
	l.runs, l.early, l.longest = l.runs+1, l.early+s.early, max(l.longest, s.longest)
	l.busy, l.unsure = l.busy+s.busy, l.unsure+cmp.Or(s.sure, length)
	if s.sure > 0 {
		l.sure = append(l.sure, s.sure.Seconds())
	}
}

func (l *learning) report(b *testing.B) {
	l.marks.report(b)
	b.ReportMetric(100*float64(len(l.sure))/float64(l.runs), "sure-%")
	b.ReportMetric(float64(l.early), "before-sure")
	b.ReportMetric(100*l.busy.Seconds()/l.unsure.Seconds(), "load-%")
	b.ReportMetric(l.longest.Seconds(), "longest-block-s")
	if slices.Sort(l.sure); len(l.sure) > 0 {
		b.ReportMetric(l.sure[len(l.sure)/2], "median-sure-s")
		b.ReportMetric(l.sure[len(l.sure)-1], "latest-sure-s")
	}
}

// BenchmarkFiguresNoModel measures free runs that begin with no model: when the decoder is sure, and
// what it commands before and after. For one who never looks it should never be sure.
func BenchmarkFiguresNoModel(b *testing.B) {
	measure := func(name, layoutName, who string, state participant.State, looks bool) {
		b.Run(layoutName+"/"+name, func(b *testing.B) {
			const length = 3 * time.Minute
			persons := 3
			if looks {
				persons = 5
			}
			layout, profile := must(paradigm.BuiltIn(layoutName)), must(participant.ParseProfile(who))
			for b.Loop() {
				var l learning
				for person := range persons {
					profile.Person, profile.Seed = person, uint64(100+person)
					glances := []glance{{0, paradigm.Idle}}
					if looks {
						glances = wandering(layout, profile.Seed, length)
					}
					r := recordGlances(b, profile, state, layout, glances, length)
					l.add(learnFrom(b, r), glances, length)
				}
				l.report(b)
			}
		})
	}
	for _, layout := range []string{"drive", "speller"} {
		measure("good", layout, "eeg,good", participant.Alert, true)
		measure("fair", layout, "eeg,fair", participant.Alert, true)
		measure("never-looks", layout, "eeg,strong", participant.Alert, false)
	}
	measure("eyes-closed", "drive", "eeg,good", participant.EyesClosed, false)
}

// BenchmarkFiguresNoModelReal decodes real calibration runs, whose labels a decoder does not read.
func BenchmarkFiguresNoModelReal(b *testing.B) {
	for _, fold := range []string{"gold32/a", "gold32/b", "noisy25/a"} {
		b.Run(fold, func(b *testing.B) {
			dir := filepath.Join("..", "..", "..", "shared", "data", fold)
			text, err := os.ReadFile(filepath.Join(dir, "..", "layout.xml"))
			if err != nil {
				b.Skip("the real recordings are not there:", err)
			}
			r := must(analysis.Open(filepath.Join(dir, "train.vhdr"), must(paradigm.ParseLayout(text))))
			var glances []glance
			for _, trial := range paradigm.Trials(r.Frames) {
				glances = append(glances, glance{trial.Onset, trial.Watched},
					glance{trial.End, paradigm.Idle})
			}
			for b.Loop() {
				s := learnFrom(b, r)
				var m marks
				m.add(s, glances)
				m.report(b)
				b.ReportMetric(max(0, s.sure-glances[0].from).Seconds(), "sure-s")
			}
		})
	}
}
