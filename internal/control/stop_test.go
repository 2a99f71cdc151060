package control_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"fovea/decode"
	"fovea/internal/control"
	"fovea/internal/datadir"
	"fovea/internal/demo"
	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/output"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim/arena"
	"fovea/internal/task"
	"fovea/paradigm"
)

const frame = time.Second / 60

// trial is one session that gets STOP at one moment. It is the terminal, the window and the output,
// so it sees what a participant and a robot would.
type trial struct {
	*display.Headless
	t          *testing.T
	controller *control.Controller
	// countdown sends STOP with the nth thing that the terminal is told. Training and reports take no
	// fake time, so only such a moment can fall within them.
	countdown     atomic.Int64
	stoppedAt     atomic.Pointer[time.Time]
	litAfter, lit atomic.Int64
	moved         atomic.Bool
}

func (tr *trial) stop() {
	_ = tr.controller.Obey(control.Order{Do: control.Stop})
	tr.stoppedAt.CompareAndSwap(nil, new(time.Now()))
}

func (tr *trial) count() {
	if tr.countdown.Add(-1) == 0 {
		tr.stop()
	}
}

func (tr *trial) Notice(string)              { tr.count() }
func (tr *trial) Saved(string)               { tr.count() }
func (tr *trial) Finished(task.Result, bool) { tr.count() }
func (*trial) Alarm(string)                  {}
func (*trial) Progress(string, float64)      {}
func (*trial) Decided(decode.Decision) error { return nil }
func (*trial) String() string                { return "robot" }
func (*trial) Close() error                  { return nil }
func (*trial) ReportedHz() float64           { return 60 }

func (*trial) Swap() { time.Sleep(time.Until(time.Now().Truncate(frame).Add(frame))) }

func (tr *trial) Draw(scene *paradigm.Scene) {
	tr.Headless.Draw(scene)
	if slices.Max(scene.Levels) > 0 {
		tr.lit.Add(1)
		// One frame may have been on its way.
		if at := tr.stoppedAt.Load(); at != nil && (tr.litAfter.Add(1) > 1 || time.Since(*at) > frame) {
			tr.t.Errorf("a lit frame, %v after STOP", time.Since(*at))
		}
	}
}

func (tr *trial) Send(c output.Command) error {
	if c.Target != paradigm.Idle {
		tr.moved.Store(true)
		if at := tr.stoppedAt.Load(); at != nil && time.Since(*at) > 0 {
			tr.t.Errorf("the command %s, %v after STOP", c.Target, time.Since(*at))
		}
	}
	return nil
}

// starts are the ways in which flicker begins: each task, ordered and in a protocol, and each demo.
func starts() (all []string) {
	for _, t := range task.All {
		all = append(all, "order "+t.Name, "protocol calibrate,"+t.Name)
	}
	for _, name := range slices.Sorted(maps.Keys(demo.Scenes)) {
		all = append(all, "demo "+name)
	}
	return append(all, "protocol tune,evaluate,free", "protocol keyboard,free,free")
}

// begin starts the main goroutine's work, and returns once it is connected.
func (tr *trial) begin(start string, model *decode.Model) {
	how, what, _ := strings.Cut(start, " ")
	chosen := setup.Setup{Source: "sim:strong", Headless: true, AcceptFlicker: true}
	if how == "demo" {
		layout, _ := paradigm.BuiltIn(demo.Scenes[what].Layout)
		chosen.UseLayout("", layout)
	}
	timing := paradigm.Timing{Settle: 5e8, Cycles: 8, Trials: 4, Rest: 5e8, Flicker: 2e9}
	c := control.New(control.Options{
		DataDir: datadir.Dir(tr.t.TempDir()), Terminal: tr, Setup: chosen, Model: model,
		NoReports: start != "protocol calibrate,free",
		Timing:    func(*paradigm.Layout, string) paradigm.Timing { return timing },
		Adjust: func(config *session.Config) {
			tr.Headless = &display.Headless{Layout: config.Layout}
			config.Window, config.Outputs, config.Arena = tr, []output.Output{tr}, nil
			if strings.Contains(what, "track") || strings.Contains(what, "keyboard") || what == "drive" {
				config.Arena = arena.New(arena.PaperSpeedCmPerS)
			}
		},
	})
	tr.controller = c
	var main sync.WaitGroup
	tr.t.Cleanup(main.Wait)
	ctx, ignore := tr.t.Context(), func() error { return nil }
	switch how {
	case "protocol":
		main.Go(func() { _ = c.Protocol(ctx, strings.Split(what, ","), 5*time.Second, ignore) })
	case "demo":
		audience := demo.Audience{
			Tell: func(string, ...any) error {
				tr.count()
				return nil
			},
			Figures: func(any) error { return nil },
		}
		request := task.Request{Writing: freeuse.Writing{Dictation: "hi", Silent: true}}
		main.Go(func() { _ = demo.Scenes[what].Play(ctx, c, request, audience) })
	default:
		main.Go(func() { _ = c.Serve(ctx) })
		_ = c.Obey(control.Order{Do: control.Connect, Setup: &chosen})
		for c.Obey(control.Order{Do: control.Verb(what)}) != nil {
			time.Sleep(100 * time.Millisecond)
		}
	}
}

// meddle gives an order that starts nothing. Many are rightly refused.
func (tr *trial) meddle(random *rand.Rand) {
	orders := []control.Order{
		{
			Do: control.Arm, On: true,
		}, {Do: control.Arm, On: true}, {Do: control.Arm}, {Do: control.Pause, On: true},
		{Do: control.Pause}, {Do: control.Pause}, {Do: control.Pause}, {Do: control.Adapt, On: true},
		{
			Do: control.FalseCommands, Rate: 600,
		}, {Do: control.Steer, Text: "forward"}, {Do: control.Acknowledge},
		{Do: control.Note, Text: "a note"}, {Do: control.LeaveOut, Text: "Fz", On: true}, {Do: "nonsense"},
	}
	_ = tr.controller.Obey(orders[random.IntN(len(orders))])
}

// run sends STOP with the nth message, or else after a wait, and goes on meddling.
func (tr *trial) run(
	start string, model *decode.Model, random *rand.Rand, nth int64, wait time.Duration,
) {
	tr.begin(start, model)
	tr.countdown.Store(nth)
	defer time.AfterFunc(wait, tr.stop).Stop()
	for ; tr.stoppedAt.Load() == nil; time.Sleep(700 * time.Millisecond) {
		tr.meddle(random)
	}
	for range 50 {
		tr.meddle(random)
		if tr.controller.Live().Armed {
			tr.t.Fatal("the outputs are armed after STOP")
		}
		time.Sleep(100 * time.Millisecond)
	}
}

func TestStopAtAnyMomentHoldsUntilANewStart(t *testing.T) {
	t.Setenv("DISPLAY", "")
	model, seeds := control.StrongModel(t), uint64(4)
	all := starts()
	if testing.Short() {
		all, seeds = []string{"order free", "protocol calibrate,free"}, 3
	}
	var whileMoving int
	for i, start := range all {
		for seed := range seeds {
			t.Run(fmt.Sprint(start, "/", seed), func(t *testing.T) {
				synctest.Test(t, func(t *testing.T) {
					tr, random := &trial{t: t}, rand.New(rand.NewPCG(seed, uint64(i)))
					longest := 20 * time.Second
					if strings.Contains(start, "tune") || strings.HasPrefix(start, "demo") {
						longest = 45 * time.Second
					}
					if seed%2 == 0 {
						tr.run(start, model, random, 1+int64(seed)+random.Int64N(2), longest)
					} else {
						tr.run(start, model, random, 0, time.Duration(random.Int64N(int64(longest))))
					}
					if tr.moved.Load() {
						whileMoving++
					}
					if strings.HasPrefix(start, "order") {
						tr.restart()
					}
				})
			})
		}
	}
	if whileMoving == 0 {
		t.Error("no robot ever moved, so nothing was put to the test")
	}
}

// restart checks that the operator's next order does flicker again, with nothing armed.
func (tr *trial) restart() {
	tr.countdown.Store(0)
	tr.stoppedAt.Store(nil)
	before := tr.lit.Load()
	err := tr.controller.Obey(control.Order{Do: control.Use})
	time.Sleep(5 * time.Second) // a check of the model may come first, with its instruction
	if err != nil || tr.lit.Load() == before || tr.controller.Live().Armed {
		tr.t.Errorf("after a new start: %v, %+v", err, tr.controller.Live())
	}
}
