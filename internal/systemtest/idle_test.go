package systemtest

import (
	"slices"
	"testing"
	"time"

	"fovea/decode"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// obedience is how commands followed looks.
type obedience struct {
	delays        []float64 // in seconds; a look with no command counts in full
	held, wanted  time.Duration
	looks, obeyed int // obeyed ones got their command and no other
	wrong         int
}

func (o *obedience) add(truth []look, made []decode.Decision) {
	const grace = time.Second
	for _, l := range truth {
		var first, since time.Duration
		isClean := true
		for _, d := range made {
			switch {
			case d.Time <= l.from || d.Time > l.to:
			case d.Target == l.target && first == 0:
				first, since = d.Time, d.Time
			case d.Target == l.target:
				since = d.Time
			case since > 0:
				o.held, since = o.held+d.Time-since, 0
				fallthrough
			default:
				isClean = isClean && d.Target == paradigm.Idle
			}
		}
		if since > 0 {
			o.held += l.to - since
		}
		if o.looks++; first == 0 {
			first = l.to
		} else if isClean {
			o.obeyed++
		}
		o.delays, o.wanted = append(o.delays, (first-l.from).Seconds()), o.wanted+l.to-first
	}
	for _, d := range made {
		explains := func(l look) bool {
			return l.target == d.Target && l.from < d.Time && d.Time < l.to+grace
		}
		if d.Target != paradigm.Idle && !slices.ContainsFunc(truth, explains) {
			o.wrong++
		}
	}
}

func (o *obedience) delay() float64 { return slices.Sorted(slices.Values(o.delays))[len(o.delays)/2] }

func (o *obedience) heldPercent() float64 { return 100 * o.held.Seconds() / o.wanted.Seconds() }

func (o *obedience) percent() float64 { return 100 * float64(o.obeyed) / float64(o.looks) }

// calibrated starts a session with the defaults: a calibration that ends itself, and adaptation.
func calibrated(t testing.TB, p participant.Profile, layout *paradigm.Layout) (viewer, *decode.Model) {
	config, w := virtualConfig(t, p)
	config.Adapt, config.Layout, config.AcceptFlicker = true, layout, true
	v := newViewer(t, config, w)
	return v, must(v.Calibrate(layout.AutoTiming(), decode.Options{}))
}

// BenchmarkFiguresIdle gives each of ten seeds half an hour of looks of 5 s, and then, with the model
// that it has by then, an hour of looking at the video alone.
func BenchmarkFiguresIdle(b *testing.B) {
	for _, c := range []struct {
		name    string
		profile participant.Profile
		layout  string
		others  bool // whether each seed is another person
	}{
		{"good", goodParticipant(0), "drive", false},
		{"good-large", goodParticipant(0), "drive-large", false},
		{"ten-good", goodParticipant(0), "drive", true},
		{"typical", participant.Profile{}, "drive", false},
		{"typical-large", participant.Profile{}, "drive-large", false},
		{"ten-typical", participant.Profile{}, "drive", true},
		{"fair", participant.Profile{Strength: participant.Fair}, "drive", false},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				var looking, early, idle obedience
				for seed := range 10 {
					if c.profile.Seed = uint64(seed); c.others {
						c.profile.Person = seed
					}
					v, model := calibrated(b, c.profile, must(paradigm.BuiltIn(c.layout)))
					truth, made := v.watch(b, model, 30*time.Minute, 5*time.Second)
					looking.add(truth, made)
					early.add(truth[:9], made)
					idle.add(v.watch(b, v.lastModel(), time.Hour, 0))
					v.discard(b)
				}
				b.ReportMetric(looking.delay(), "delay-s")
				b.ReportMetric(early.delay(), "first-minute-s")
				b.ReportMetric(looking.heldPercent(), "held-%")
				b.ReportMetric(looking.percent(), "obeyed-%")
				b.ReportMetric(float64(looking.wrong), "wrong-in-5h")
				b.ReportMetric(float64(idle.wrong), "false-in-10h")
			}
		})
	}
}

func TestAShortCalibrationAndSomeUseGiveQuickSteadyCommandsAndAQuietIdle(t *testing.T) {
	slow.Test(t)
	v, model := calibrated(t, goodParticipant(0), drive())
	var looking, idle obedience
	looking.add(v.watch(t, model, 15*time.Minute, 5*time.Second))
	idle.add(v.watch(t, v.lastModel(), 20*time.Minute, 0))
	// The bounds allow for so short a run. BenchmarkFiguresIdle has the figures.
	if looking.delay() > 1.2 || looking.heldPercent() < 98 || looking.wrong+idle.wrong > 2 {
		t.Errorf("a delay of %.2f s, held %.1f %%, %d wrong and %d false commands",
			looking.delay(), looking.heldPercent(), looking.wrong, idle.wrong)
	}
}
