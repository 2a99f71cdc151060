package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"time"
)

// outcome is what a process printed, and what it cost.
type outcome struct {
	output  string
	seconds float64
	state   *os.ProcessState // nil if it never started
}

func execute(words ...string) (outcome, error) {
	var printed, said strings.Builder
	process := exec.Command(words[0], words[1:]...)
	// The peer's folder is not ours to write in.
	process.Env = append(os.Environ(), "PYTHONDONTWRITEBYTECODE=1")
	process.Stdout, process.Stderr = &printed, &said
	began := time.Now()
	err := process.Run()
	o := outcome{printed.String(), time.Since(began).Seconds(), process.ProcessState}
	if err != nil {
		return o, fmt.Errorf("%s: %w\n%s", strings.Join(words, " "), err,
			strings.TrimSpace(said.String()+o.output))
	}
	return o, nil
}

// quickest runs a command a few times, for the first finds the caches cold. The command is made anew
// for each, since Fovea overwrites no model.
func quickest(times int, command func(attempt int) []string) (best outcome, _ error) {
	for attempt := range times {
		o, err := execute(command(attempt)...)
		if err != nil {
			return o, err
		}
		if attempt == 0 || o.seconds < best.seconds {
			best = o
		}
	}
	return best, nil
}
