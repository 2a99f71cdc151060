package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"fovea/internal/testutil/leaktest"
)

// With this variable set, the program writes its usage to descriptor 3 at that interval.
const usageVariable = "FOVEA_TEST_USAGE_EVERY"

func init() {
	if every, err := time.ParseDuration(os.Getenv(usageVariable)); err == nil {
		to := json.NewEncoder(os.NewFile(3, "usage"))
		go func() {
			for range time.Tick(every) {
				_ = to.Encode(leaktest.Measure())
			}
		}()
	}
}

// BenchmarkSoakTwentyMinutes runs the whole program in real time. It records and adapts, sends its
// commands over UDP, and serves the signal to a page.
func BenchmarkSoakTwentyMinutes(b *testing.B) {
	const length, measurements = 20 * time.Minute, 40
	folder := b.TempDir()
	fovea(b.Context(), b, folder, "simulate", "--source=sim:good", "--protocol=calibrate", "--out=c.xdf")
	fovea(b.Context(), b, folder, "train", "c.xdf", "--out=model.json")
	receiver := must(net.ListenPacket("udp", "127.0.0.1:0"))
	program := exec.CommandContext(b.Context(), "fovea", "run", "--source=sim:good",
		"--model=model.json", "--protocol=free", fmt.Sprint("--seconds=", length.Seconds()), "--headless",
		"--video=none", "--output=udp:"+receiver.LocalAddr().String(), "--data=.", "--participant=p")
	usage := must(os.Create(filepath.Join(folder, "usage")))
	defer usage.Close()
	program.Dir, program.ExtraFiles = folder, []*os.File{usage}
	program.Env = append(os.Environ(), fmt.Sprint(usageVariable, "=", length/measurements))
	messages := bufio.NewScanner(must(program.StderrPipe()))
	if err := program.Start(); err != nil {
		b.Fatal(err)
	}

	var watchers sync.WaitGroup
	var commands, traceBytes int
	watchers.Go(func() { commands = countCommands(receiver) })
	for messages.Scan() {
		if url, found := strings.CutPrefix(messages.Text(), "The operator's page: "); found {
			watchers.Go(func() { traceBytes = watchPage(b, url) })
		}
	}
	err := program.Wait()
	receiver.Close()
	watchers.Wait()

	d := describe(b, filepath.Join(folder, "p", "*.xdf"))
	made, _ := filepath.Glob(filepath.Join(folder, "p", "*"))
	if seconds := int(length.Seconds()); err != nil || d.Seconds < length.Seconds() || len(made) != 3 ||
		commands < seconds || traceBytes < 8*4*100*seconds {
		b.Fatalf("%v; %g s, %d commands, %d bytes of traces; want a recording, a model and a report in %v",
			err, d.Seconds, commands, traceBytes, made)
	}
	run := make([]leaktest.Usage, measurements)
	for i, line := range strings.Fields(string(must(os.ReadFile(usage.Name()))))[:measurements] {
		if err := json.Unmarshal([]byte(line), &run[i]); err != nil {
			b.Fatal(err)
		}
	}
	leaktest.ReportFlat(b, run)
	b.ReportMetric(float64(d.Lost), "lost")
}

// countCommands counts the messages that are not idle, until the receiver is closed.
func countCommands(receiver net.PacketConn) (count int) {
	for line := make([]byte, 1024); ; {
		n, _, err := receiver.ReadFrom(line)
		if err != nil {
			return count
		}
		if !strings.Contains(string(line[:n]), `"idle"`) {
			count++
		}
	}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}
