package control

import (
	"sync/atomic"
	"testing"
	"time"

	"fovea/internal/inject"
	"fovea/internal/output"
	"fovea/internal/session"
	"fovea/internal/sim"
)

// keyboard is an output that counts its strokes.
type keyboard struct {
	isRecent atomic.Bool
	strokes  atomic.Int32
}

func (*keyboard) Send(output.Command) error { return nil }
func (*keyboard) Close() error              { return nil }
func (*keyboard) String() string            { return "keys" }
func (k *keyboard) Strike(inject.Stroke)    { k.strokes.Add(1) }
func (k *keyboard) IsRecent() bool          { return k.isRecent.Load() }

func TestAnOrderThatTheParticipantsKeysMayHaveGivenIsRefused(t *testing.T) {
	serve(t, t.TempDir(), func(s served) {
		keys := &keyboard{}
		s.options.Adjust = func(c *session.Config) { c.Outputs = []output.Output{keys} }
		s.leaveAtHome(sim.Choose("call"), sim.Choose("play"))
		s.await("call", func(state State, _ Live) bool { return len(state.Calls) > 0 })
		time.Sleep(15 * time.Second)
		if keys.strokes.Load() != 0 || s.Live().KeysArmed {
			t.Error("keys were sent before arming")
		}
		s.order(Order{Do: Arm, On: true})
		s.await("key", func(_ State, live Live) bool { return live.KeysArmed && keys.strokes.Load() == 1 })

		keys.isRecent.Store(true)
		for _, o := range []Order{
			{Do: Answer}, {Do: Finish}, {Do: Quit}, {Do: Pause, On: true}, {Do: Arm, On: true},
			{Do: FalseCommands, Rate: 600}, {Do: Note, Text: "x"}, {Do: Steer, Text: "forward"},
		} {
			s.refused(o, "participant has just sent a key")
		}
		if state, _ := s.State(); len(state.Calls) != 1 || !s.Live().Flickering {
			t.Errorf("a stray order was obeyed: %+v", state)
		}
		s.order(Order{Do: Arm})
		if s.finish(Order{Do: Stop}); s.Live().Flickering {
			t.Error("STOP was refused")
		}
	})
}
