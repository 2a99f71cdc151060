package cli

import (
	"encoding/json"
	"net"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/record"
	"fovea/internal/testutil/slow"
)

func TestAKilledRunLosesUnderASecond(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	folder, receiver := t.TempDir(), must(net.ListenPacket("udp", "127.0.0.1:0"))
	defer receiver.Close()
	run := exec.CommandContext(t.Context(), "fovea", "run", "--source=sim", "--protocol=calibrate",
		"--headless", "--video=none", "--data="+folder, "--output=udp:"+receiver.LocalAddr().String())
	if err := run.Start(); err != nil {
		t.Fatal(err)
	}
	// The output's heartbeat tells the time on the recording's clock, up to the end.
	var told struct{ Time float64 }
	listen := func(patience time.Duration) bool {
		line := make([]byte, 1024)
		_ = receiver.SetReadDeadline(time.Now().Add(patience))
		n, _, err := receiver.ReadFrom(line)
		return err == nil && json.Unmarshal(line[:n], &told) == nil
	}
	for listen(time.Minute) {
		if told.Time >= 4 {
			break
		}
	}
	_, _ = run.Process.Kill(), run.Wait()
	for listen(100 * time.Millisecond) {
	}

	paths := must(filepath.Glob(filepath.Join(folder, "*", "*.xdf")))
	if len(paths) != 1 {
		t.Fatalf("recordings: %v", paths)
	}
	r := must(record.Open(paths[0]))
	end, lastFrame := (r.Start + r.Duration).Seconds(), r.Frames[len(r.Frames)-1].Time.Seconds()
	if told.Time < 4 || min(end, lastFrame) < told.Time-1 || r.Layout == nil ||
		!strings.Contains(strings.Join(r.Warnings, ""), "cut short") {
		t.Errorf("killed at %g s; samples until %g s, frames until %g s; %q",
			told.Time, end, lastFrame, r.Warnings)
	}
}
