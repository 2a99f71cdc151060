//go:build unix

package cli

import (
	"bufio"
	"context"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/coder/websocket"

	"fovea/acquisition"
	"fovea/acquisition/lsl"
	"fovea/internal/record"
	"fovea/internal/testutil/slow"
)

// sendNoise offers a stream on loopback until the test ends, and returns its name.
func sendNoise(t testing.TB, channels, rateHz int) string {
	info := lsl.OutletInfo{
		Name:   fmt.Sprint("noise-", rand.Uint32()),
		Type:   "EEG",
		RateHz: float64(rateHz),
	}
	for c := range channels {
		info.Channels = append(info.Channels,
			acquisition.Channel{Name: fmt.Sprintf("E%02d", c+1), Unit: "µV"})
	}
	start := time.Now()
	outlet, err := lsl.NewOutlet(info, lsl.Network{}, func() time.Duration { return time.Since(start) })
	if err != nil {
		t.Fatal(err)
	}
	noise := make([]float32, rateHz*channels)
	for i := range noise {
		noise[i] = float32(30 * rand.NormFloat64())
	}
	var sender sync.WaitGroup
	t.Cleanup(func() {
		sender.Wait()
		_ = outlet.Close()
	})
	ctx := t.Context()
	sender.Go(func() {
		for first, size := 0, rateHz/100; ctx.Err() == nil; first += size {
			block := acquisition.Block{Samples: noise[first%rateHz*channels:][:size*channels]}
			for i := range size {
				block.Times = append(block.Times, time.Duration(first+i)*time.Second/time.Duration(rateHz))
			}
			time.Sleep(block.Times[size-1] - time.Since(start))
			outlet.PushBlock(block)
		}
	})
	return info.Name
}

func fovea(ctx context.Context, t testing.TB, folder string, words ...string) (*exec.Cmd, string) {
	command := exec.CommandContext(ctx, "fovea", words...)
	command.Dir = folder
	text, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("fovea %v: %v\n%s", words, err, text)
	}
	return command, string(text)
}

func describe(t testing.TB, pattern string) record.Description {
	paths, _ := filepath.Glob(pattern)
	if len(paths) != 1 {
		t.Fatalf("recordings: %v", paths)
	}
	r, err := record.Open(paths[0])
	if err != nil {
		t.Fatal(err)
	}
	d, err := r.Describe()
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestAnLSLStreamIsListedAndRecorded(t *testing.T) {
	slow.Test(t)
	name, folder := sendNoise(t, 4, 500), t.TempDir()
	if _, text := fovea(t.Context(), t, folder, "list"); !strings.Contains(text, "lsl:"+name) {
		t.Errorf("the list is:\n%s", text)
	}
	fovea(t.Context(), t, folder, "record", "--source", "lsl:"+name, "--seconds", "1", "--out", "a.xdf")
	d := describe(t, filepath.Join(folder, "a.xdf"))
	if c := d.Channels[3]; c.Name != "E04" || c.SD < 25 || c.SD > 35 || d.Lost > 0 {
		t.Errorf("got %+v", d)
	}
}

// BenchmarkLSL256Channels measures the whole process of a free run. The sender is not counted.
func BenchmarkLSL256Channels(b *testing.B) {
	name, ctx := sendNoise(b, 256, 4800), b.Context()
	for b.Loop() {
		folder := b.TempDir()
		fovea(ctx, b, folder, "simulate", "--source", "sim:ecog", "--protocol", "calibrate", "--out",
			"c.xdf")
		fovea(ctx, b, folder, "train", "c.xdf", "--out", "model.json")
		started := time.Now()
		run, text := fovea(ctx, b, folder, "run", "--source", "lsl:"+name, "--model", "model.json",
			"--protocol", "free", "--seconds", "60", "--headless", "--data", ".", "--participant", "p")
		cores := (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds() /
			time.Since(started).Seconds()
		d := describe(b, filepath.Join(folder, "p", "*.xdf"))
		if d.Seconds < 60 || strings.Contains(text, "cannot keep up") {
			b.Fatalf("%g s were recorded:\n%s", d.Seconds, text)
		}
		b.ReportMetric(cores, "cores")
		b.ReportMetric(float64(run.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024, "MB")
		b.ReportMetric(float64(d.Lost), "lost")
	}
}

// BenchmarkPage256Channels gives what a page that watches the signal adds to the process's work.
func BenchmarkPage256Channels(b *testing.B) {
	const length = 20
	name := sendNoise(b, 256, 4800)
	cores := func(watch bool) float64 {
		run := exec.Command("fovea", "run", "--source", "lsl:"+name, "--headless", "--video", "none",
			"--data", b.TempDir(), "--seconds", fmt.Sprint(length))
		printed, _ := run.StdoutPipe()
		if err := run.Start(); err != nil {
			b.Fatal(err)
		}
		url, _ := bufio.NewReader(printed).ReadString('\n')
		if watch {
			// 256 channels of four bytes, at 120 samples a second
			if got := watchPage(b, strings.TrimSpace(url)); got < 256*4*120*(length-4) {
				b.Errorf("only %d bytes came", got)
			}
		}
		if err := run.Wait(); err != nil {
			b.Fatal(err)
		}
		return (run.ProcessState.UserTime() + run.ProcessState.SystemTime()).Seconds() / length
	}
	for b.Loop() {
		alone, watched := cores(false), cores(true)
		b.ReportMetric(watched, "cores-in-all")
		b.ReportMetric(watched-alone, "cores-for-the-page")
	}
}

// watchPage asks for the signal, and counts the bytes of its traces until the program ends.
func watchPage(b *testing.B, url string) (bytes int) {
	socket, _, err := websocket.Dial(b.Context(), url+"api/live", nil)
	if err != nil {
		b.Fatal(err)
	}
	defer func() { _ = socket.CloseNow() }()
	socket.SetReadLimit(-1)
	for err = socket.Write(b.Context(), websocket.MessageText, []byte(`{"signal": true}`)); err == nil; {
		var kind websocket.MessageType
		var data []byte
		if kind, data, err = socket.Read(b.Context()); kind == websocket.MessageBinary {
			bytes += len(data)
		}
	}
	return bytes
}
