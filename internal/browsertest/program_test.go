package browsertest

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/cli"
	"fovea/internal/control"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

// patience is long, because a busy computer is no failure.
const patience = 45 * time.Second

const asProgram = "FOVEA_TEST_AS_PROGRAM"

// TestMain lets the test binary stand in for the program, so that there is nothing more to build.
func TestMain(m *testing.M) {
	if os.Getenv(asProgram) != "" {
		os.Exit(cli.Main())
	}
	xvfbtest.Main(m)
}

// program is a running fovea.
type program struct {
	t            *testing.T
	url, dataDir string
	process      *os.Process
	ended        chan struct{}
	exit         error // once it has ended
}

func startProgram(t *testing.T, flags ...string) *program {
	slow.Test(t)
	p := &program{t: t, dataDir: t.TempDir(), ended: make(chan struct{})}
	arguments := append([]string{"run", "--data", p.dataDir}, flags...)
	command := exec.CommandContext(t.Context(), os.Args[0], arguments...)
	command.Env = append(os.Environ(), asProgram+"=1")
	var messages bytes.Buffer
	results, printed := io.Pipe()
	command.Stdout, command.Stderr = printed, &messages
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	p.process = command.Process
	go func() {
		p.exit = command.Wait()
		printed.Close()
		close(p.ended)
	}()
	t.Cleanup(func() {
		if <-p.ended; t.Failed() {
			t.Logf("the program said:\n%s", &messages)
		}
	})
	line, err := bufio.NewReader(results).ReadString('\n')
	if err != nil {
		t.Fatalf("the program printed no address: %v", err)
	}
	go func() { _, _ = io.Copy(io.Discard, results) }()
	p.url = strings.TrimSpace(line)
	return p
}

// moment is what the program itself says, whatever the page shows.
type moment struct {
	control.State `json:"state"`
	control.Live  `json:"live"`
}

func isConnected(m moment) bool  { return m.Connection != nil }
func isReady(m moment) bool      { return m.Activity == control.Ready }
func isFlickering(m moment) bool { return m.Flickering }

func (p *program) get(route string) []byte {
	p.t.Helper()
	response, err := http.Get(p.url + route)
	if err != nil {
		p.t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		p.t.Fatalf("%s: %s, %v: %s", route, response.Status, err, body)
	}
	return body
}

func (p *program) now() (m moment) {
	p.t.Helper()
	if err := json.Unmarshal(p.get("api/state"), &m); err != nil {
		p.t.Fatal(err)
	}
	return m
}

func (p *program) await(what string, holds func(moment) bool) (m moment) {
	p.t.Helper()
	if !eventually(func() bool { m = p.now(); return holds(m) }) {
		p.t.Fatalf("waited in vain for %s: %s, %q, %+v", what, m.Activity, m.Failure, m.Live)
	}
	return m
}

// file reads the one file in the data folder that matches a pattern.
func (p *program) file(pattern string) []byte {
	p.t.Helper()
	paths, _ := filepath.Glob(filepath.Join(p.dataDir, pattern))
	if len(paths) != 1 {
		p.t.Fatalf("%s matches %q, want one file", pattern, paths)
	}
	data, err := os.ReadFile(paths[0])
	if err != nil {
		p.t.Fatal(err)
	}
	return data
}

func eventually(holds func() bool) bool {
	for until := time.Now().Add(patience); time.Now().Before(until); time.Sleep(30 * time.Millisecond) {
		if holds() {
			return true
		}
	}
	return false
}
