package systemtest

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/analysis"
	"fovea/internal/freeuse"
	"fovea/internal/record"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/internal/sim/participant"
	"fovea/internal/task"
	"fovea/paradigm"
)

// rest begins a run in Rest.
func (v viewer) rest(t testing.TB, model *decode.Model, length time.Duration) *record.Recording {
	request := task.Request{Model: model, Length: length, Start: freeuse.Start{IsResting: true}}
	if _, err := v.do(paradigm.Free, request); err != nil {
		t.Fatal(err)
	}
	return must(record.Open(v.last(".xdf")))
}

// watchFilm has the gaze wander over the whole picture, mostly near its middle, and returns how often
// the first step out of Rest was taken, and how often both were.
func (v viewer) watchFilm(
	t testing.TB, model *decode.Model, length time.Duration,
) (stirs, wakings int) {
	random, next := rand.New(rand.NewPCG(v.Source.Virtual.Seed, uint64(v.Clock.Now()))), time.Duration(0)
	near := func() float64 { return min(1, max(0, 0.5+0.15*random.NormFloat64())) }
	v.Virtual.Plan(sim.Wait(2 * length))
	v.screen.input.PointerMoved = true
	v.screen.wait = func(now time.Duration) bool {
		if now >= next {
			next = now + time.Duration((0.2+0.6*random.ExpFloat64())*1e9)
			v.screen.input.Pointer = paradigm.Point{X: near(), Y: near()}
		}
		return false
	}
	defer func() { v.screen.wait, v.screen.input.PointerMoved = nil, false }()
	r := v.rest(t, model, length)
	for _, page := range eventTexts(r, record.PageEvent) {
		switch page {
		case "waking":
			stirs++
		case paradigm.FirstPage:
			wakings++
		}
	}
	return stirs, wakings + len(eventTexts(r, record.CallEvent))
}

// wake returns the seconds from each wish to wake until Home is up, or a minute if it is not by then.
func (v viewer) wake(t testing.TB, model *decode.Model, times int) (seconds []float64) {
	for range times {
		var from time.Duration
		took := time.Minute
		v.Virtual.Plan(
			sim.Wait(20*time.Second), sim.Do(func(s *sim.Situation) { from = s.Now }),
			sim.Open(paradigm.FirstPage), sim.Do(func(s *sim.Situation) { took = s.Now - from }),
		)
		v.rest(t, model, 80*time.Second)
		seconds = append(seconds, took.Seconds())
	}
	return seconds
}

// BenchmarkFiguresWaking has each of eight seeds wake five times, straight after its calibration.
func BenchmarkFiguresWaking(b *testing.B) {
	for _, c := range []struct {
		name     string
		strength participant.Strength
		others   bool // whether each seed is another person
	}{
		{"good", participant.Good, false}, {"typical", participant.Typical, false},
		{"eight-typical", participant.Typical, true}, {"fair", participant.Fair, false},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var seconds []float64
				for seed := range 8 {
					profile := participant.Profile{Strength: c.strength, Seed: uint64(seed)}
					if c.others {
						profile.Person = seed
					}
					v, model := calibrated(b, profile, home())
					seconds = append(seconds, v.wake(b, model, 5)...)
					v.discard(b)
				}
				slices.Sort(seconds)
				within, _ := slices.BinarySearch(seconds, 10)
				b.ReportMetric(seconds[len(seconds)/2], "median-s")
				b.ReportMetric(seconds[len(seconds)-1], "longest-s")
				b.ReportMetric(100*float64(within)/float64(len(seconds)), "within-10s-%")
			}
		})
	}
}

// BenchmarkFiguresResting leaves each of eight typical people in Rest for three hours.
func BenchmarkFiguresResting(b *testing.B) {
	for b.Loop() {
		stirs, wakings := 0, 0
		for seed := range 8 {
			v, model := calibrated(b, participant.Profile{Seed: uint64(seed), Person: seed}, home())
			s, w := v.watchFilm(b, model, 3*time.Hour)
			stirs, wakings = stirs+s, wakings+w
			v.discard(b)
		}
		b.ReportMetric(float64(stirs), "first-steps-in-24h")
		b.ReportMetric(float64(wakings), "wakings-in-24h")
	}
}

// restOver decodes a recording as if its k-th target were that of Rest, and the next two those of the
// second step. It returns the commands of each step.
func restOver(
	t testing.TB, r *record.Recording, model *decode.Model, k int,
) (steps [2][]decode.Decision) {
	const pause, patience = 400 * time.Millisecond, 12 * time.Second
	layout, all := *r.Layout, len(r.Layout.Targets)
	positions := [2][]int{{k}, {(k + 1) % all, (k + 2) % all}}
	for step, role := range []paradigm.Role{paradigm.Resting, paradigm.Waking} {
		page := paradigm.Layout{Paradigm: layout.Paradigm, BitRate: layout.BitRate, Name: string(role),
			Role: role}
		for _, at := range positions[step] {
			page.Targets = append(page.Targets, layout.Targets[at])
		}
		layout.Pages = append(layout.Pages, page)
	}
	decoder := must(decode.NewDecoder(model, r.Info, &layout,
		decode.Rule{Mode: decode.Continuous, Adapt: true}))
	step, turns, from := 0, 0, time.Duration(0)
	turn := func(at time.Duration) { step, turns, from = 1-step, turns+1, at+pause }
	for item, err := range analysis.Items(t.Context(), r, 8) {
		if err != nil {
			t.Fatal(err)
		}
		if f := item.Frame; !item.IsBlock() {
			if step == 1 && f.Time > from+patience {
				turn(f.Time)
			}
			item.Frame.Trial, item.Frame.Page = 0, 1+step
			item.Frame.Levels = make([]float32, len(positions[step]))
			if f.Trial != 0 && f.Time >= from {
				item.Frame.Trial = f.Trial + turns
				for i, at := range positions[step] {
					item.Frame.Levels[i] = f.Levels[at]
				}
			}
		}
		for _, d := range item.Decode(decoder) {
			if d.Target != paradigm.Idle && d.Time > from {
				steps[step] = append(steps[step], d)
				turn(d.Time)
			}
		}
	}
	return steps
}

// trueLooks reads the looks at targets from a table of onset, duration and target.
func trueLooks(path string) (looks []look) {
	for _, row := range strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")[1:] {
		cells := strings.Fields(row)
		from, length := must(time.ParseDuration(cells[0]+"s")), must(time.ParseDuration(cells[1]+"s"))
		looks = append(looks, look{from, from + length, cells[2]})
	}
	return looks
}

// BenchmarkFiguresRestingOnRealEEG goes through each recording once for each of its targets. A waking
// is a second step that no look explains, even after a first that was meant. FOVEA_REST lists folders,
// each with a layout.xml and a folder a person, which holds train.vhdr, test.vhdr and truth.tsv.
func BenchmarkFiguresRestingOnRealEEG(b *testing.B) {
	if os.Getenv("FOVEA_REST") == "" {
		b.Skip("FOVEA_REST names no recordings")
	}
	for _, folder := range filepath.SplitList(os.Getenv("FOVEA_REST")) {
		b.Run(filepath.Base(folder), func(b *testing.B) {
			layout := must(setup.LoadLayout(filepath.Join(folder, "layout.xml")))
			for b.Loop() {
				var first, second obedience
				for _, truth := range must(filepath.Glob(filepath.Join(folder, "*", "truth.tsv"))) {
					open := func(name string) *record.Recording {
						return must(analysis.Open(filepath.Join(filepath.Dir(truth), name), layout))
					}
					model, test := train(b, open("train.vhdr"), decode.Whitened), open("test.vhdr")
					for k, id := range layout.IDs() {
						steps := restOver(b, test, model, k)
						isOther := func(l look) bool { return l.target != id }
						first.add(slices.DeleteFunc(trueLooks(truth), isOther), steps[0])
						second.add(trueLooks(truth), steps[1])
					}
				}
				b.ReportMetric(float64(first.wrong), "false-first-steps")
				b.ReportMetric(float64(first.obeyed), "meant-first-steps")
				b.ReportMetric(float64(second.wrong), "wakings")
			}
		})
	}
}
