package session

import (
	"cmp"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/offline"
	"fovea/internal/participant"
	"fovea/internal/record"
	"fovea/paradigm"
)

// glance is a look at a target, or at none, from a time on.
type glance struct {
	from time.Duration
	id   string
}

// wandering looks at any of the first few targets for 2 to 5 s, and half of the time then rests as long.
func wandering(layout *paradigm.Layout, targets int, seed uint64, length time.Duration) (all []glance) {
	random, id := rand.New(rand.NewPCG(seed, 7)), paradigm.Idle
	for at := time.Duration(0); at < length; at += time.Duration((2 + 3*random.Float64()) * 1e9) {
		all = append(all, glance{at, id})
		if id != paradigm.Idle && random.IntN(2) == 0 {
			id = paradigm.Idle
		} else {
			id = layout.Targets[random.IntN(targets)].ID
		}
	}
	return all
}

// simulateGlances records a free run, which tells nothing of where the participant looked.
func simulateGlances(t testing.TB, profile participant.Profile, state participant.State,
	layout *paradigm.Layout, glances []glance, length time.Duration, path string,
) {
	config, _ := virtualConfig(t, profile)
	config.Layout, config.AcceptFlicker = layout, true
	m := attachMonitor(&config, 60)
	s := start(t, config)
	s.virtual.SetState(state)
	s.virtual.isFree.Store(true)
	m.wait = func(now time.Duration) bool {
		for ; len(glances) > 0 && glances[0].from <= now; glances = glances[1:] {
			s.virtual.intend(glances[0].id, 0)
		}
		return false
	}
	free := take{run: paradigm.FreeRun(paradigm.Timing{}, length), isFree: true, path: path}
	must(s.keep(t.Context(), free))
}

func recordGlances(t testing.TB, profile participant.Profile, state participant.State,
	layout *paradigm.Layout, glances []glance, length time.Duration,
) *record.Recording {
	path := filepath.Join(t.TempDir(), "run.xdf")
	simulateGlances(t, profile, state, layout, glances, length, path)
	return must(offline.Open(path, nil))
}

// schooling is what a decoder with no model made of a recording.
type schooling struct {
	sure          time.Duration // 0 if it never was
	commands      []decode.Decision
	busy, longest time.Duration // its work, in all and on one block
}

func learnFrom(t testing.TB, r *record.Recording) (s schooling) {
	decoder := must(decode.NewDecoder(nil, r.Info, r.Layout, decode.Rule{Mode: decode.Continuous}))
	for item, err := range offline.Items(t.Context(), r, 8) {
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
			}
		}
	}
	return s
}

// score counts the looks that began once it was sure, those that got their command, and wrong commands.
func (s schooling) score(glances []glance) (looks, reached, wrong int) {
	const lateness = time.Second
	isRight := make([]bool, len(s.commands))
	for i, g := range glances {
		isLast, isReached := i == len(glances)-1, false
		for j, d := range s.commands {
			if d.Target == g.id && d.Time > g.from && (isLast || d.Time < glances[i+1].from+lateness) {
				isRight[j], isReached = true, true
			}
		}
		if s.sure > 0 && g.from > s.sure && g.id != paradigm.Idle && !isLast && g.id != glances[i-1].id {
			if looks++; isReached {
				reached++
			}
		}
	}
	for _, is := range isRight {
		if !is {
			wrong++
		}
	}
	return looks, reached, wrong
}

func TestWithNoModelTheTypicalParticipantDrivesWithinAMinute(t *testing.T) {
	const length = 75 * time.Second
	glances := wandering(drive(), 4, 1, length)
	s := learnFrom(t, recordGlances(t, participant.Profile{}, participant.Alert, drive(), glances, length))
	looks, reached, wrong := s.score(glances)
	if s.sure == 0 || s.sure > time.Minute || wrong > 0 || 3*reached < 2*looks {
		t.Errorf("simulated: sure at %v, and then %d of %d looks were obeyed, with %d wrong commands",
			s.sure, reached, looks, wrong)
	}
}

// learning adds up the runs of several persons.
type learning struct {
	sure                        []float64 // in seconds
	runs, looks, reached, wrong int
	busy, unsure, longest       time.Duration
}

func (l *learning) add(s schooling, glances []glance, length time.Duration) {
	looks, reached, wrong := s.score(glances)
	l.runs, l.looks, l.reached, l.wrong = l.runs+1, l.looks+looks, l.reached+reached, l.wrong+wrong
	l.busy, l.unsure, l.longest = l.busy+s.busy, l.unsure+cmp.Or(s.sure, length), max(l.longest, s.longest)
	if s.sure > 0 {
		l.sure = append(l.sure, s.sure.Seconds())
	}
}

func (l *learning) report(b *testing.B) {
	b.ReportMetric(100*float64(len(l.sure))/float64(l.runs), "sure-%")
	b.ReportMetric(float64(l.wrong), "wrong")
	b.ReportMetric(100*l.busy.Seconds()/l.unsure.Seconds(), "load-%")
	b.ReportMetric(l.longest.Seconds(), "longest-block-s")
	if slices.Sort(l.sure); l.looks > 0 {
		b.ReportMetric(l.sure[len(l.sure)/2], "median-sure-s")
		b.ReportMetric(l.sure[len(l.sure)-1], "latest-sure-s")
		b.ReportMetric(100*float64(l.reached)/float64(l.looks), "obeyed-%")
	}
}

// BenchmarkFiguresNoModel measures free runs that begin with no model: when the decoder is sure, and
// how many of the later looks get their command. In the idle ones it should never be sure.
func BenchmarkFiguresNoModel(b *testing.B) {
	measure := func(name, layoutName, who string, state participant.State, targets int) {
		b.Run(name, func(b *testing.B) {
			const persons, length = 5, 3 * time.Minute
			layout, profile := must(paradigm.BuiltIn(layoutName)), must(participant.ParseProfile(who))
			for b.Loop() {
				var l learning
				for person := range persons {
					profile.Person, profile.Seed = person, uint64(100+person)
					glances := []glance{{0, paradigm.Idle}}
					if targets > 0 {
						glances = wandering(layout, min(targets, len(layout.Targets)), profile.Seed, length)
					}
					l.add(learnFrom(b, recordGlances(b, profile, state, layout, glances, length)), glances, length)
				}
				l.report(b)
			}
		})
	}
	for _, layout := range []string{"drive", "speller"} {
		for _, who := range []string{"eeg,weak", "eeg", "eeg,strong", "ecog,weak", "ecog", "ecog,strong"} {
			measure(layout+"/"+who, layout, who, participant.Alert, math.MaxInt)
		}
		measure(layout+"/one-target", layout, "eeg", participant.Alert, 1)
		measure(layout+"/late-screen", layout, "eeg,screen-delay=0.17", participant.Alert, 1)
		measure(layout+"/idle", layout, "eeg,strong", participant.Alert, 0)
		measure(layout+"/eyes-closed", layout, "eeg", participant.EyesClosed, 0)
	}
	measure("drive/idle-ecog", "drive", "ecog,strong", participant.Alert, 0)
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
			r := must(offline.Open(filepath.Join(dir, "train.vhdr"), must(paradigm.ParseLayout(text))))
			var glances []glance
			for _, trial := range paradigm.Trials(r.Frames) {
				glances = append(glances, glance{trial.Onset, trial.Watched}, glance{trial.End, paradigm.Idle})
			}
			for b.Loop() {
				s := learnFrom(b, r)
				looks, reached, wrong := s.score(glances)
				b.ReportMetric(max(0, s.sure-glances[0].from).Seconds(), "sure-s")
				b.ReportMetric(float64(looks), "later-trials")
				b.ReportMetric(float64(reached), "obeyed")
				b.ReportMetric(float64(wrong), "wrong")
			}
		})
	}
}
