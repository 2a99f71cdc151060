package systemtest

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/decode"
	"fovea/internal/monotonic"
	"fovea/internal/output"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/sim"
	"fovea/internal/sim/participant"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

const lookFor = 1500 * time.Millisecond

// arrival is when a block was handed over, and the time of its last sample.
type arrival struct{ at, last time.Duration }

// restless is an amplifier on a participant who looks at another target every so often.
type restless struct {
	acquisition.Source
	virtual  *sim.Person
	arrivals []arrival
}

func (r *restless) Read(ctx context.Context) (acquisition.Block, error) {
	block, err := r.Source.Read(ctx)
	if err == nil {
		now, targets := r.virtual.Now(), r.virtual.Layout.Targets
		r.arrivals = append(r.arrivals, arrival{now, block.Times[len(block.Times)-1]})
		r.virtual.Intend(targets[int(now/lookFor)%len(targets)].ID, 0)
		r.virtual.Think(now)
	}
	return block, err
}

// datagram is a command as its receiver saw it.
type datagram struct {
	Target string `json:"target"`
	at     time.Duration
}

// wire opens an output. Its function ends it, and returns what was received.
type wire func(monotonic.Clock) (output.Output, func() []datagram)

func loopbackWire(clock monotonic.Clock) (output.Output, func() []datagram) {
	socket := must(net.ListenPacket("udp", "127.0.0.1:0"))
	var all []datagram
	var receiving sync.WaitGroup
	receiving.Go(func() {
		for line := make([]byte, 1024); ; {
			n, _, err := socket.ReadFrom(line)
			d := datagram{at: clock.Now()}
			if err != nil || json.Unmarshal(line[:n], &d) != nil {
				return
			}
			all = append(all, d)
		}
	})
	to := must(output.Open("udp:"+socket.LocalAddr().String(), output.Surroundings{Now: clock.Now}))
	return to, func() []datagram {
		to.Close()
		socket.Close()
		receiving.Wait()
		return all
	}
}

// instantOutput stands in for a socket on a fake clock.
type instantOutput struct {
	output.Output
	all []datagram
}

func (o *instantOutput) Send(c output.Command) error {
	o.all = append(o.all, datagram{c.Target, c.Time})
	return nil
}

func instantWire(monotonic.Clock) (output.Output, func() []datagram) {
	o := &instantOutput{}
	return o, func() []datagram { return o.all }
}

// commandDelays runs a live session, and returns for each change of command the time from the arrival
// of the block that settled it until it was received.
func commandDelays(t testing.TB, model *decode.Model, open wire, seed uint64, length time.Duration,
) ([]time.Duration, error) {
	config, w := ecogConfig(t, participant.Strong, seed)
	// Four targets and a lax rule give the most commands.
	config.Clock, config.Layout, config.FalseCommandsAnHour = monotonic.RealTime(), drive(), 600
	config.Adapt = true
	person := sim.NewPerson(*config.Source.Virtual, sim.Surroundings{
		Now: config.Clock.Now, Layout: config.Layout, IsFree: func() bool { return true },
		Record: func(_, _ string) {},
	})
	source := &restless{Source: person.Source(config.Clock.Now), virtual: person}
	config.Source = session.Source{
		Open: func(context.Context) (acquisition.Source, error) { return source, nil },
	}
	to, received := open(config.Clock)
	config.Outputs = []output.Output{to}
	s, err := session.Start(t.Context(), config)
	if err == nil {
		s.Display.Viewer = person
		err = errors.Join(s.Arm(), (&system{Session: s}).Free(paradigm.Timing{}, length, model), s.Close())
	}
	sent := received()
	if err != nil {
		return nil, err
	}
	return matchDelays(w.lastRecording().Decisions, source.arrivals, sent)
}

func matchDelays(decisions []record.Decision, arrivals []arrival, sent []datagram,
) (delays []time.Duration, _ error) {
	blockOf := func(d record.Decision) int {
		// A recording rounds its times.
		return slices.IndexFunc(arrivals, func(a arrival) bool { return a.last+time.Microsecond >= d.Time })
	}
	present := paradigm.Idle
	for i, d := range decisions[:max(0, len(decisions)-1)] { // the run's end makes the last one
		block := blockOf(d)
		if d.Target == present || block == blockOf(decisions[i+1]) {
			continue // the block leaves no change, or another
		}
		arrived := arrivals[block].at
		isChange := func(s datagram) bool { return s.at >= arrived && s.Target != present }
		first := slices.IndexFunc(sent, isChange)
		if first < 0 {
			return nil, fmt.Errorf("the command %v was never sent", d)
		}
		delays, present = append(delays, sent[first].at-arrived), d.Target
	}
	return delays, nil
}

// On a fake clock work takes no time, so any delay is a wait: for a poll, or for the next frame.
func TestACommandWaitsForNeitherAPollNorAFrame(t *testing.T) {
	slow.Test(t)
	model := ecogModel(t, participant.Strong)
	synctest.Test(t, func(t *testing.T) {
		delays := must(commandDelays(t, model, instantWire, 1, 30*time.Second))
		if len(delays) < 20 || slices.Max(delays) > 2*time.Millisecond {
			t.Errorf("the commands waited for %v", delays)
		}
	})
}

// BenchmarkSpeedCommand runs several sessions at once, for one makes too few commands for a 99th
// percentile. That can only slow each of them.
func BenchmarkSpeedCommand(b *testing.B) {
	const sessions, length = 6, 45 * time.Second
	model := ecogModel(b, participant.Strong)
	var all []time.Duration
	for b.Loop() {
		var delays [sessions][]time.Duration
		var running sync.WaitGroup
		for i := range delays {
			running.Go(func() {
				time.Sleep(time.Duration(i) * 103 * time.Millisecond)
				var err error
				if delays[i], err = commandDelays(b, model, loopbackWire, uint64(i+1), length); err != nil {
					b.Error(err)
				}
			})
		}
		running.Wait()
		all = append(all, slices.Concat(delays[:]...)...)
	}
	if len(all) < 100 {
		b.Fatalf("%d commands are too few", len(all))
	}
	slices.Sort(all)
	b.ReportMetric(float64(len(all)), "commands")
	b.ReportMetric(all[len(all)/2].Seconds()*1000, "median-ms")
	b.ReportMetric(all[(99*len(all)+99)/100-1].Seconds()*1000, "p99-ms")
}
