package video

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"fovea/internal/testutil/slow"
)

// child returns the id of this process's only child, dead or alive, or 0 when there is none.
func child(t *testing.T) (id int) {
	t.Helper()
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	if len(lists) == 0 {
		t.Skip("this kernel does not list a process's children")
	}
	var all []string
	for _, list := range lists {
		ids, _ := os.ReadFile(list) // a thread may have ended
		all = append(all, strings.Fields(string(ids))...)
	}
	if len(all) > 1 {
		t.Fatalf("there are several children: %v", all)
	}
	_, _ = fmt.Sscan(strings.Join(all, ""), &id)
	return id
}

func TestKilledFFmpegIsReplacedAndNoneIsLeft(t *testing.T) {
	slow.Test(t)
	file := filepath.Join(t.TempDir(), "film.mp4")
	ffmpeg(t, redThenBlue, file)
	p := start(t, open(t, file))
	p.picture()
	first := child(t)
	if first == 0 {
		t.Fatal("a picture came with no ffmpeg running")
	}
	if err := syscall.Kill(first, syscall.SIGKILL); err != nil {
		t.Fatal(err)
	}
	p.expectMessage("ffmpeg died (signal: killed)")
	p.expectMessage("is back")
	p.stop()
	if id := child(t); id != 0 {
		t.Errorf("process %d is left after Run returned", id)
	}
}
