package serialport

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestAChildHoldsOnlyThePortThatItIsLent(t *testing.T) {
	lent, _ := openQuiet(t)
	other, _ := openQuiet(t)
	child := exec.Command("ls", "-l", "/proc/self/fd")
	child.ExtraFiles = append(child.ExtraFiles, lent.File())
	handles, err := child.Output()
	if err != nil {
		t.Fatal(err)
	}
	for port, want := range map[*Port]int{lent: 1, other: 0} {
		device, _ := filepath.EvalSymlinks(port.Name())
		if got := strings.Count(string(handles), device+"\n"); got != want {
			t.Errorf("the child has %d handles on %s, want %d:\n%s", got, device, want, handles)
		}
	}
}
