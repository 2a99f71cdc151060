package leaktest

import (
	"os"
	"strings"
	"testing"
)

func TestEachKindOfLeakIsFound(t *testing.T) {
	var kept []string
	for unit, leak := range map[string]func(){
		"heap-MB":     func() { kept = append(kept, strings.Repeat("x", 100<<10)) },
		"resident-MB": func() { kept = append(kept, strings.Repeat("x", 4<<20)) },
		"goroutines":  func() { go func() { <-t.Context().Done() }() },
		"files": func() {
			file, _ := os.Open(os.DevNull)
			t.Cleanup(func() { file.Close() })
		},
	} {
		var run []Usage
		for range 12 {
			leak()
			run = append(run, Measure())
		}
		if err := Growth(run); err == nil || !strings.Contains(err.Error(), unit) {
			t.Errorf("%s: got %v", unit, err)
		}
	}
}

type testsFunc func() int

func (f testsFunc) Run() int { return f() }

func TestAGoroutineLeftBehindFailsTheTests(t *testing.T) {
	clean := testsFunc(func() int { return 0 })
	leaky := testsFunc(func() int {
		go func() { <-t.Context().Done() }()
		return 0
	})
	if a, b := Checked(clean).Run(), Checked(leaky).Run(); a != 0 || b != 1 {
		t.Errorf("the exit codes are %d and %d", a, b)
	}
}
