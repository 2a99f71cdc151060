package leaktest

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
)

// Usage is what a process holds at one moment.
type Usage struct {
	HeapMB, ResidentMB, PeakResidentMB float64
	Goroutines, Files                  float64
}

// Measure collects the garbage, and returns what this process still holds.
func Measure() Usage {
	runtime.GC()
	runtime.GC() // pools are emptied by the second
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	// What cannot be read counts as nothing, which Growth refuses.
	files, _ := os.ReadDir("/proc/self/fd")
	status, _ := os.ReadFile("/proc/self/status")
	megabytes := func(key string) (size float64) {
		_, rest, _ := strings.Cut(string(status), key)
		_, _ = fmt.Sscan(rest, &size)
		return size * 1024 / 1e6
	}
	return Usage{
		HeapMB: float64(memory.HeapAlloc) / 1e6, ResidentMB: megabytes("VmRSS:"),
		PeakResidentMB: megabytes("VmHWM:"),
		Goroutines:     float64(runtime.NumGoroutine()), Files: float64(len(files)),
	}
}

// holdings are the parts of a usage that must stay flat, each with the rise that is only noise.
var holdings = []struct {
	unit  string
	noise float64
	of    func(Usage) float64
}{
	{"heap-MB", 0.25, func(u Usage) float64 { return u.HeapMB }},
	{"resident-MB", 4, func(u Usage) float64 { return u.ResidentMB }},
	{"goroutines", 0, func(u Usage) float64 { return u.Goroutines }},
	{"files", 0, func(u Usage) float64 { return u.Files }},
}

// ends returns the medians of the second and the last quarter. The first is for warming up.
func ends(run []Usage, of func(Usage) float64) (early, late float64) {
	median := func(part []Usage) float64 {
		values := make([]float64, len(part))
		for i, u := range part {
			values[i] = of(u)
		}
		slices.Sort(values)
		return values[len(values)/2]
	}
	quarter := len(run) / 4
	return median(run[quarter : 2*quarter]), median(run[len(run)-quarter:])
}

// Growth returns an error that names all that grew in a run, measured at even intervals.
func Growth(run []Usage) (err error) {
	if len(run) < 12 {
		return fmt.Errorf("%d measurements are too few", len(run))
	}
	for _, h := range holdings {
		if early, late := ends(run, h.of); early == 0 || late > early+h.noise {
			err = errors.Join(err, fmt.Errorf("%s went from %.4g to %.4g", h.unit, early, late))
		}
	}
	return err
}

// ReportFlat gives a benchmark the figures of a run, and fails it if anything grew.
func ReportFlat(b *testing.B, run []Usage) {
	b.Helper()
	if err := Growth(run); err != nil {
		b.Fatalf("%v\n%.2f", err, run)
	}
	for _, h := range holdings {
		early, late := ends(run, h.of)
		b.ReportMetric(early, "early-"+h.unit)
		b.ReportMetric(late, "late-"+h.unit)
	}
}
