// Bench prints each of Fovea's figures of speed beside its bar, and fails if one misses it.
// `make bench` runs it from the project's root. Arguments name the parts to run; none means all.
package main

import (
	"errors"
	"flag"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
)

// bench is what the measurements need.
type bench struct {
	fovea, goTool string
	shared        string // the folder of the real recordings and the peer
	python        string // has the peer's packages
	scratch       string
}

// part is a group of rows that are measured together.
type part struct {
	name, title string
	measure     func(*bench) ([]row, error)
}

func parts() []part {
	return []part{
		{"training", "Training with cross-validation: 98 channels, 256 Hz (simulated)", (*bench).training},
		{
			"streaming", "Streaming on one core: 98 channels, 256 Hz, 32 targets (simulated)",
			(*bench).streaming,
		},
		{"command", "From a block's arrival to its command on the wire (simulated)", (*bench).command},
		{"frame", "The render loop's own work, OpenGL aside", (*bench).frame},
		{"processes", "Whole processes on each c-VEP set (real)", (*bench).processes},
		{"accuracy", "Accuracy (real)", (*bench).accuracy},
	}
}

func main() {
	var b bench
	flag.StringVar(&b.fovea, "fovea", "./fovea", "the program to measure")
	flag.StringVar(&b.goTool, "go", "go", "the Go command")
	flag.StringVar(&b.shared, "shared", "../shared", "the folder with the real recordings and the peer")
	flag.StringVar(&b.python, "python", "python3", "a Python that has the peer's packages")
	flag.Parse()
	chosen, err := choose(flag.Args())
	if err == nil {
		err = b.run(chosen)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func choose(wanted []string) (chosen []part, _ error) {
	var names []string
	for _, p := range parts() {
		names = append(names, p.name)
		if len(wanted) == 0 || slices.Contains(wanted, p.name) {
			chosen = append(chosen, p)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, fmt.Errorf("there is no part %q: choose from %s", name, strings.Join(names, ", "))
		}
	}
	return chosen, nil
}

func (b *bench) run(chosen []part) (err error) {
	if b.scratch, err = os.MkdirTemp("", "fovea-bench"); err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(b.scratch)) }()
	var t table
	for i, p := range chosen {
		fmt.Fprintf(os.Stderr, "Measuring %d of %d: %s\n", i+1, len(chosen), p.name)
		rows, err := p.measure(b)
		t = append(t, section{p.title, rows, err})
	}
	fmt.Printf("\n%s/%s, %d cores, %s\n\n%v", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(),
		runtime.Version(), t)
	return t.verdict()
}
