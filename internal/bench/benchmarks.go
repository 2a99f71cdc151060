package main

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// metrics holds what Go benchmarks reported, by "name unit".
type metrics map[string]float64

// of returns NaN, which holds no bar, for a metric that was not reported.
func (m metrics) of(name, unit string) float64 {
	if value, found := m[name+" "+unit]; found {
		return value
	}
	return math.NaN()
}

var benchmarkLine = regexp.MustCompile(`(?m)^BenchmarkSpeed(\S+?)(?:-\d+)?[ \t]+\d+[ \t]+(.*)$`)

func parseMetrics(output string) metrics {
	m := metrics{}
	for _, match := range benchmarkLine.FindAllStringSubmatch(output, -1) {
		for pairs := strings.Fields(match[2]); len(pairs) >= 2; pairs = pairs[2:] {
			if value, err := strconv.ParseFloat(pairs[0], 64); err == nil {
				m[match[1]+" "+pairs[1]] = value
			}
		}
	}
	return m
}

// benchmark runs those named BenchmarkSpeed..., which live beside the code that they measure.
func (b *bench) benchmark(names string, packages ...string) (metrics, error) {
	words := []string{b.goTool, "test", "-run", "^$", "-bench", "^BenchmarkSpeed(" + names + ")$"}
	o, err := execute(append(words, packages...)...)
	return parseMetrics(o.output), err
}

func (b *bench) streaming() ([]row, error) {
	m, err := b.benchmark("Streaming", "./internal/systemtest")
	if err != nil {
		return nil, err
	}
	of := func(how, name, format, unit string) row {
		return figure(how+": "+name, format, m.of("Streaming/"+how, unit))
	}
	return []row{
		of("fixed", "against real time", "%.0f ×", "x-real-time").atLeast(200),
		of("fixed", "allocations a block", "%.3g", "allocs/block").atMost(0),
		of("adapting", "against real time, refits included", "%.0f ×", "x-real-time").atLeast(200),
		of("adapting", "allocations a block between refits", "%.3g", "allocs/block").atMost(0),
		of("adapting", "allocations a refit, once in 15 s", "%.0f", "allocs/refit"),
		of("adapting", "slowest block", "%.1f ms", "slowest-ms"),
		of("learning", "against real time, with no model", "%.0f ×", "x-real-time"),
		of("learning", "slowest block", "%.1f ms", "slowest-ms"),
	}, nil
}

func (b *bench) command() ([]row, error) {
	m, err := b.benchmark("Command", "./internal/systemtest")
	if err != nil {
		return nil, err
	}
	return []row{
		figure(fmt.Sprintf("median of %.0f commands", m.of("Command", "commands")), "%.2f ms",
			m.of("Command", "median-ms")),
		figure("99th percentile", "%.2f ms", m.of("Command", "p99-ms")).atMost(5),
	}, nil
}

func (b *bench) frame() ([]row, error) {
	m, err := b.benchmark("RenderLoop|Vertices", "./internal/systemtest", "./overlay")
	if err != nil {
		return nil, err
	}
	both := func(unit string) float64 { return m.of("RenderLoop", unit) + m.of("Vertices", unit) }
	return []row{
		figure("time a frame, with the speller's vertices", "%.3f ms", both("ms/frame")).atMost(0.2),
		figure("allocations a frame", "%.3g", both("allocs/frame")).atMost(0),
	}, nil
}
