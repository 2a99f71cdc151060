package remote

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

const frameTime = time.Second / 60

func TestCodeFollowsTheBlanksAndTheLogIsTrue(t *testing.T) {
	for hz, framesPerBit := range map[float64]int64{59.94: 1, 144: 2} {
		t.Run(fmt.Sprint(hz), func(t *testing.T) {
			simulate(t, hz, func(t *testing.T, r *rig) {
				frames := r.hold(State{Trial: 7, Watched: "b"}, 100*time.Millisecond)
				r.change(func(c *conditions) { c.lateShare = 0.05 })
				frames = flickering(append(frames, r.hold(State{Trial: 7, Watched: "b"}, 5*time.Second)...))
				pictures, late := r.shownSince(frames[0].Time-time.Millisecond), 0
				for i, f := range frames {
					p, blanks := pictures[i], pictures[i].blank-pictures[0].blank
					if f.Trial != 7 || f.Watched != "b" || f.Blank-frames[0].Blank != blanks ||
						f.Bit != float64(blanks)/float64(framesPerBit) || !slices.Equal(f.Levels, p.scene.Levels) ||
						(f.Time-p.time).Abs() > 300*time.Microsecond {
						t.Fatalf("logged %+v for %+v, %d blanks into the trial", f, p, blanks)
					}
					if i > 0 && p.blank > pictures[i-1].blank+1 {
						late++
					} else if want := levelsOf(blanks / framesPerBit); !slices.Equal(p.scene.Levels, want) {
						t.Fatalf("after %d blanks the levels were %v, want %v", blanks, p.scene.Levels, want)
					}
				}
				status := r.Status()
				if late == 0 || status.Late != late || len(frames) < int(4.6*hz) || status.Dropped != 0 {
					t.Errorf("%d of %d frames were late, and the status is %+v", late, len(frames), status)
				}
				if math.Abs(status.RefreshHz-hz) > 0.01 || status.Problem != nil || status.Viewing != desktop {
					t.Errorf("the status is %+v", status)
				}
			})
		})
	}
}

func TestStateReachesTheScene(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		r.hold(State{Trial: 1}, time.Second)
		state := State{
			Trial: 2, Alone: "b", Cue: "b", Feedback: "a", Text: "Look\n<here> \"now\"",
			Caption: strings.Repeat("€", 1000),
		}
		frames := r.hold(state, time.Second)
		frames = frames[slices.IndexFunc(frames, func(f paradigm.Frame) bool { return f.Trial == 2 }):]
		for bit, f := range frames {
			if want := []float32{0, levelsOf(int64(bit))[1]}; f.Bit != float64(bit) ||
				!slices.Equal(f.Levels, want) {
				t.Fatalf("frame %d of the new trial is %+v, want the levels %v", bit, f, want)
			}
		}
		got := r.shownSince(r.clock() - 2*frameTime)[0].scene
		if got.Alone != "b" || got.Cue != "b" || got.Feedback != "a" || got.Text != state.Text ||
			got.Caption != strings.Repeat("€", 2048/3) {
			t.Errorf("the scene is %+v", got)
		}
	})
}

func TestFlickerStops(t *testing.T) {
	const silence = 300 * time.Millisecond
	for name, c := range map[string]struct {
		cause  func(*rig)
		within time.Duration
	}{
		"told to":           {func(r *rig) { r.hold(State{}, time.Second) }, 0},
		"connection closed": {func(r *rig) { r.conn.Close() }, 0},
		"session stalled":   {func(*rig) {}, silence},
		"network cut": {func(r *rig) {
			r.change(func(c *conditions) { c.isCut = true })
			r.hold(State{Trial: 1}, time.Second)
		}, silence},
		"view enlarged": {func(r *rig) {
			r.change(func(c *conditions) { c.viewing.WidthCm, c.viewing.HeightCm = 530, 300 })
			r.hold(State{Trial: 1}, time.Second)
			errtest.Says(r.t, r.Status().Refusal, "above the flash thresholds")
		}, 0},
	} {
		t.Run(name, func(t *testing.T) {
			simulate(t, 60, func(t *testing.T, r *rig) {
				// With this code, every frame has a light target.
				layout := layoutOf(t, 0.05)
				for k := range layout.Targets {
					layout.Targets[k].Code, layout.Targets[k].Shift = paradigm.Code{true, false}, k
				}
				check(t, r.SetLayout(t.Context(), layout, false))
				r.hold(State{Trial: 1, Feedback: "a"}, time.Second)
				caused := r.clock()
				c.cause(r)
				time.Sleep(time.Second)
				// The frame that was already drawn still appears.
				took := lastLit(r.shownSince(0)) - caused
				if (took - c.within).Abs() > frameTime+time.Millisecond {
					t.Errorf("the last flash came after %v, want %v", took, c.within)
				}
				if scene := r.shownSince(r.clock() - 2*frameTime)[0].scene; scene.Feedback != "" {
					t.Errorf("stale feedback stays up: %+v", scene)
				}
			})
		})
	}
}

func TestInterruptedTrialStartsAfresh(t *testing.T) {
	for name, interrupt := range map[string]func(*rig){
		"controller stalls": func(*rig) { time.Sleep(time.Second) },
		"host stalls":       func(r *rig) { r.change(func(c *conditions) { c.stall = time.Second / 2 }) },
		"host is hidden":    func(r *rig) { r.change(func(c *conditions) { c.stall = 15 * time.Second }) },
	} {
		t.Run(name, func(t *testing.T) {
			simulate(t, 60, func(t *testing.T, r *rig) {
				frames := r.hold(State{Trial: 1}, time.Second)
				interrupt(r)
				frames = append(frames, r.hold(State{Trial: 1}, 18*time.Second)...)
				trials := paradigm.Trials(frames)
				if len(trials) != 2 || trials[1].Frames[0].Bit != 0 || r.Status().Err != nil {
					t.Fatalf("%d trials, and the status is %+v", len(trials), r.Status())
				}
				shown := r.shownSince(frames[0].Time - time.Millisecond)
				if unsent := len(shown) - len(frames); unsent < 0 || unsent > 1 {
					t.Errorf("%d frames were logged, and %d shown", len(frames), len(shown))
				}
			})
		})
	}
}

func TestWithoutVsyncATimerPacesTheCode(t *testing.T) {
	simulate(t, 0, func(t *testing.T, r *rig) {
		errtest.Says(t, r.Status().Problem, "vsync is off")
		frames := flickering(r.hold(State{Trial: 1}, 2*time.Second))
		last := frames[len(frames)-1]
		if seconds := (last.Time - frames[0].Time).Seconds(); math.Abs(last.Bit-60*seconds) > 0.1 ||
			len(frames) < 115 || len(frames) > 121 {
			t.Errorf("%d frames and %g bits in %g s", len(frames), last.Bit, seconds)
		}

		r.change(func(c *conditions) { c.hz = 75 })
		check(t, r.Close())
		time.Sleep(2 * time.Second)
		r.connect()
		if status := r.Status(); status.Problem != nil || math.Abs(status.RefreshHz-75) > 0.1 {
			t.Errorf("with vsync mended, the next controller finds %+v", status)
		}
	})
}

func TestSwapsThatSuddenlyReturnAtOnceDoNotRaceThroughTheCode(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		before := r.hold(State{Trial: 1}, time.Second)
		r.change(func(c *conditions) { c.hz = 0 })
		after := r.hold(State{Trial: 1}, time.Second)
		if bits := after[len(after)-1].Bit - before[len(before)-1].Bit; bits < 59 || bits > 76 {
			t.Errorf("%g bits were played in a second", bits)
		}
		errtest.Says(t, r.Status().Problem, "faster than the measured refresh rate")
	})
}

func TestStrongFlickerNeedsTheOperator(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		strong := layoutOf(t, 0.3)
		strong.Targets = strong.Targets[:1]
		errtest.Says(t, r.SetLayout(t.Context(), strong, false), "above the flash thresholds")
		for _, f := range r.hold(State{Trial: 1}, time.Second) {
			if len(f.Levels) != 2 {
				t.Fatalf("the refused layout is shown: %+v", f)
			}
		}
		time.Sleep(100 * time.Millisecond) // frames of the old layout wait unread
		check(t, r.SetLayout(t.Context(), strong, true))
		frames := r.hold(State{Trial: 1}, time.Second)
		if len(frames[0].Levels) != 1 || frames[0].Trial != 0 || len(flickering(frames)) < 55 {
			t.Errorf("%d frames flicker, and the first is %+v", len(flickering(frames)), frames[0])
		}
	})
}

func TestSlowMonitorIsRefused(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		fast := layoutOf(t, 0.05)
		fast.BitRate = 120
		check(t, r.SetLayout(t.Context(), fast, false))
		r.hold(State{Trial: 1}, time.Second)
		errtest.Says(t, r.Status().Refusal, "needs 120 bits a second")
		if lastLit(r.shownSince(0)) != 0 {
			t.Error("it flickered")
		}
	})
}

func TestHostThatDoesNotDrawLoadsNoLayout(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		r.change(func(c *conditions) { c.stall = 25 * time.Second })
		time.Sleep(time.Second)
		for range 2 {
			errtest.Says(t, r.SetLayout(t.Context(), layoutOf(t, 0.05), false), "is not drawing")
		}
		errtest.Says(t, r.SetLayout(t.Context(), layoutOf(t, 0.3), false), "above the flash thresholds")
		check(t, r.SetLayout(t.Context(), layoutOf(t, 0.05), false))
	})
}

func TestDeadNetworkEndsBothSides(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		r.change(func(c *conditions) { c.isCut = true })
		for range r.Frames() {
			continue
		}
		errtest.Says(t, r.Status().Err, "is lost")
		errtest.Says(t, r.SetLayout(t.Context(), layoutOf(t, 0.05), false), "is lost")
		r.change(func(c *conditions) { c.isCut = false })
		r.connect()
		check(t, r.Close())
		if err := r.Status().Err; !errors.Is(err, ErrClosed) {
			t.Errorf("after closing, the error is %v", err)
		}
	})
}

func TestUnreadFramesAreDroppedAndCounted(t *testing.T) {
	simulate(t, 60, func(t *testing.T, r *rig) {
		read, start := r.Status().Frames, r.clock()
		time.Sleep(30 * time.Second)
		status := r.Status()
		if want := status.Frames - read - frameQueue; want < 700 || status.Dropped != want {
			t.Errorf("%d dropped, want %d", status.Dropped, want)
		}
		if oldest := <-r.Frames(); oldest.Time < start+12*time.Second {
			t.Errorf("the oldest frame kept is from %v", oldest.Time-start)
		}
	})
}

func TestSetDoesNotAllocate(t *testing.T) {
	h := &Host{wake: make(chan struct{}, 1)} // nothing sends, so a Set that waited would hang
	if n := testing.AllocsPerRun(100, func() { h.Set(State{Trial: 1, Text: "Look"}) }); n > 0 {
		t.Errorf("%g allocations", n)
	}
}
