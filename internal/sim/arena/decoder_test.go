package arena

import (
	"math/rand/v2"
	"slices"
	"time"

	"fovea/paradigm"
)

const tick = 20 * time.Millisecond

func seconds(s float64) time.Duration { return time.Duration(s * float64(time.Second)) }

// lateDecoder stands for a person's reaction and a decoder. After a change of wish the old command
// ends, there is a short idle, and the new one begins a delay after the change. A glance that is too
// brief is lost.
type lateDecoder struct {
	random        *rand.Rand
	delay, jitter float64 // seconds; each change is up to jitter early or late
	glance        float64 // the seconds that a wish must be held for
	wrongShare    float64 // of commands, which begin with 0.2 to 0.5 s of a wrong one
	lapsesPerS    float64 // idles of 0.3 s in the middle of a command

	lapseEnds time.Duration
	wish      paradigm.Action
	since     time.Duration
	queued    bool
	changes   []change
	command   paradigm.Action
}

type change struct {
	at     time.Duration
	action paradigm.Action
}

func newLateDecoder(seed uint64, delay float64) *lateDecoder {
	return &lateDecoder{
		random: rand.New(rand.NewPCG(seed, 1)),
		delay:  delay, jitter: 0.15, glance: 0.45 * delay, wrongShare: 0.08,
	}
}

func (d *lateDecoder) between(low, high float64) float64 { return low + (high-low)*d.random.Float64() }

func (d *lateDecoder) decode(now time.Duration, wish paradigm.Action) paradigm.Action {
	if wish != d.wish {
		d.wish, d.since, d.queued = wish, now, false
		ends := d.delay - d.between(0.1, 0.3) + d.between(-d.jitter, d.jitter)
		d.changes = append(d.changes, change{now + seconds(ends), ""})
	}
	if !d.queued && wish != "" && now-d.since >= seconds(d.glance) {
		d.queued = true
		begins := d.since + seconds(d.delay+d.between(-d.jitter, d.jitter))
		if d.random.Float64() < d.wrongShare {
			all := []paradigm.Action{
				paradigm.Forward, paradigm.Backward, paradigm.TurnLeft, paradigm.TurnRight,
			}
			others := slices.DeleteFunc(all, func(a paradigm.Action) bool { return a == wish })
			d.changes = append(d.changes, change{begins, others[d.random.IntN(len(others))]})
			begins += seconds(d.between(0.2, 0.5))
		}
		d.changes = append(d.changes, change{begins, wish})
	}
	for len(d.changes) > 0 && d.changes[0].at <= now {
		d.command, d.changes = d.changes[0].action, d.changes[1:]
	}
	if d.random.Float64() < d.lapsesPerS*tick.Seconds() {
		d.lapseEnds = now + 300*time.Millisecond
	}
	if now < d.lapseEnds {
		return ""
	}
	return d.command
}

// outcome is how a drive went.
type outcome struct {
	Status
	end    time.Duration
	turns  int // wishes to turn; the track needs four
	rested bool
}

// drive closes the loop from a time on, until the robot has finished and had five seconds to stop.
func drive(a *Arena, p *Pilot, d *lateDecoder, from time.Duration) outcome {
	var o outcome
	var last paradigm.Action
	for now := from; now < from+10*time.Minute; now += tick {
		wish := p.Wish(now)
		if wish != last && (wish == paradigm.TurnLeft || wish == paradigm.TurnRight) {
			o.turns++
		}
		last = wish
		a.Advance(now, d.decode(now, wish))
		if !o.Finished {
			o.Status, o.end = a.Status(), now
		} else if now > o.end+5*time.Second {
			o.rested = wish == "" && d.command == ""
			break
		}
	}
	return o
}
