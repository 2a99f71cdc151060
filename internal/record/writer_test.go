package record

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

type fakeDisk struct {
	sync.Mutex
	data   []byte
	synced int // bytes
	room   int
	stall  chan struct{} // holds up writes until it is closed
}

func (d *fakeDisk) Write(data []byte) (int, error) {
	d.Lock()
	stall := d.stall
	d.Unlock()
	if stall != nil {
		<-stall
	}
	d.Lock()
	defer d.Unlock()
	n := min(len(data), d.room-len(d.data))
	if d.data = append(d.data, data[:n]...); n < len(data) {
		return n, syscall.ENOSPC
	}
	return n, nil
}

func (d *fakeDisk) Sync() error {
	d.Lock()
	defer d.Unlock()
	d.synced = len(d.data)
	return nil
}

func (d *fakeDisk) Close() error { return nil }

// afterPowerCut reads what had been synced.
func (d *fakeDisk) afterPowerCut(t *testing.T) (run, *Recording) {
	d.Lock()
	defer d.Unlock()
	return readRun(t, writeFile(t, t.TempDir(), "run.xdf", d.data[:d.synced]))
}

func startOn(t *testing.T, d *fakeDisk, h Header) (*Writer, error) {
	e, err := newEncoder(h)
	check(t, err)
	return start("run.xdf", d, e)
}

func TestPowerCutLosesUnderHalfASecond(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		want, disk := newRun(t, 2), &fakeDisk{room: math.MaxInt}
		w, err := startOn(t, disk, want.Header)
		check(t, err)
		for i, block := range want.blocks[:5] {
			w.AddBlock(block)
			time.Sleep(499 * time.Millisecond)
			got, r := disk.afterPowerCut(t)
			wantEqual(t, "blocks", got.blocks, want.blocks[:i+1])
			wantWarning(t, r, "not closed")
		}
		check(t, w.Close())
	})
}

func TestDiskFull(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		want := newRun(t, 20)
		if _, err := startOn(t, &fakeDisk{room: 100}, want.Header); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("starting on a full disk gives %v", err)
		}
		disk := &fakeDisk{room: 20_000}
		w, err := startOn(t, disk, want.Header)
		check(t, err)
		want.addTo(w)
		time.Sleep(time.Second / 2)
		errtest.Says(t, w.Err(), "run.xdf", syscall.ENOSPC.Error(), "free some space")
		for range 2 * maxWaitingBytes >> 20 { // must not wait for a disk that is gone
			w.AddEvent(Event{Text: strings.Repeat("x", 1<<20)})
		}
		if err := w.Close(); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("Close gives %v", err)
		}
		got, r := disk.afterPowerCut(t)
		wantEqual(t, "blocks", got.blocks, want.blocks[:max(len(got.blocks), 50)])
		wantWarning(t, r, "cut short")
	})
}

func TestStalledDiskDelaysButDropsNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		disk, stall := &fakeDisk{room: math.MaxInt}, make(chan struct{})
		w, err := startOn(t, disk, newRun(t, 0).Header)
		check(t, err)
		disk.Lock()
		disk.stall = stall
		disk.Unlock()
		const bound, total = maxWaitingBytes >> 20, 2*maxWaitingBytes>>20 + 2
		var added atomic.Int32
		go func() {
			for range total {
				w.AddEvent(Event{Text: strings.Repeat("x", 1<<20)})
				added.Add(1)
			}
		}()
		time.Sleep(time.Minute)
		if n := added.Load(); n < bound || n == total {
			t.Errorf("%d MiB were taken during the stall, with a buffer of %d", n, bound)
		}
		close(stall)
		synctest.Wait()
		check(t, w.Close())
		got, _ := disk.afterPowerCut(t)
		wantEqual(t, "events", len(got.events), total)
	})
}

func TestGoroutinesShareAWriter(t *testing.T) {
	want, path := newRun(t, 30), filepath.Join(t.TempDir(), "run.xdf")
	w, err := Create(path, want.Header)
	check(t, err)
	var group sync.WaitGroup
	for _, part := range []run{
		{blocks: want.blocks}, {frames: want.frames}, {events: want.events}, {decisions: want.decisions},
	} {
		group.Go(func() { part.addTo(w) })
	}
	group.Wait()
	check(t, errors.Join(w.Close(), w.Close()))
	got, _ := readRun(t, path)
	wantRun(t, got, want)
	if w.AddEvent(Event{}); !errors.Is(w.Err(), fs.ErrClosed) {
		t.Errorf("an event after Close gives %v", w.Err())
	}
}

func TestWhatDoesNotFitIsReportedAndTheRestKept(t *testing.T) {
	for cause, bad := range map[string]run{
		"3 levels for 2 targets":    {frames: []paradigm.Frame{{Levels: make([]float32, 3)}}},
		`"up" is not in the layout`: {frames: []paradigm.Frame{{Watched: "up"}}},
		"0 values for 1 samples":    {blocks: []acquisition.Block{{Times: make([]time.Duration, 1)}}},
	} {
		want, path := newRun(t, 1), filepath.Join(t.TempDir(), "run.xdf")
		w, err := Create(path, want.Header)
		check(t, err)
		bad.addTo(w)
		want.addTo(w)
		errtest.Says(t, w.Close(), cause)
		got, _ := readRun(t, path)
		wantRun(t, got, want)
	}
}

func TestAddFrameCopiesWithoutAllocating(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		disk := &fakeDisk{room: math.MaxInt}
		w, err := startOn(t, disk, newRun(t, 0).Header)
		check(t, err)
		frame := paradigm.Frame{Trial: 1, Levels: []float32{0, 0}, Watched: "left"}
		allocations := testing.AllocsPerRun(1000, func() {
			frame.Time += time.Second / 60
			frame.Levels[1] = float32(frame.Blank % 2)
			w.AddFrame(frame)
			frame.Blank++
		})
		wantEqual(t, "allocations", allocations, 0.0)
		check(t, w.Close())
		got, _ := disk.afterPowerCut(t)
		wantEqual(t, "levels", slices.Concat(got.frames[8].Levels, got.frames[9].Levels),
			[]float32{0, 0, 0, 1})
	})
}

// writeECoG records ten minutes of 98 channels at 256 Hz, with 64 frames a second.
func writeECoG(b *testing.B, folder string) string {
	h := newRun(b, 0).Header
	h.Info = acquisition.Info{RateHz: 256}
	for c := range 98 {
		h.Info.Channels = append(h.Info.Channels, acquisition.Channel{Name: fmt.Sprint(c)})
	}
	path := filepath.Join(folder, fmt.Sprint(time.Now().UnixNano(), ".xdf"))
	w, err := Create(path, h)
	check(b, err)
	block := acquisition.Block{Times: make([]time.Duration, 4), Samples: make([]float32, 4*98)}
	frame := paradigm.Frame{Trial: 1, Levels: []float32{0, 1}}
	for i := range 600 * 64 {
		for n := range block.Times {
			block.Times[n] = time.Duration(4*i+n) * time.Second / 256
		}
		frame.Time = block.Times[0]
		w.AddBlock(block)
		w.AddFrame(frame)
	}
	check(b, w.Close())
	return path
}

func BenchmarkWriteTenMinutesOfECoG(b *testing.B) {
	for b.Loop() {
		writeECoG(b, b.TempDir())
	}
}

func BenchmarkReadTenMinutesOfECoG(b *testing.B) {
	path := writeECoG(b, b.TempDir())
	for b.Loop() {
		r, err := Open(path)
		check(b, err)
		for _, err := range r.Blocks() {
			check(b, err)
		}
	}
}
