package systemtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/record"
	"fovea/internal/task"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestAPhraseIsRecordedAsSaidOnlyIfItWasSpoken(t *testing.T) {
	slow.Test(t)
	model := goodModel(t)
	for script, want := range map[string]string{
		"exit 0": record.SaidEvent, "echo 'error: Host is down' >&2": record.UnsaidEvent,
		"": record.UnsaidEvent, // no synthesiser
	} {
		programs := t.TempDir()
		t.Setenv("PATH", programs)
		if script != "" {
			err := os.WriteFile(filepath.Join(programs, "espeak-ng"),
				[]byte("#!/bin/sh\necho $$ >$PATH/pid\n"+script), 0o700)
			if err != nil {
				t.Fatal(err)
			}
		}
		config, w := virtualConfig(t, goodParticipant(0))
		config.Layout, config.AcceptFlicker = must(paradigm.BuiltIn("speller")), true
		centre := func(id string) paradigm.Point {
			k, _ := config.Layout.Find(id)
			return config.Layout.Targets[k].Centre
		}
		deadline := time.Now().Add(time.Minute)
		hasEnded := func() bool {
			pid, _ := os.ReadFile(filepath.Join(programs, "pid"))
			_, err := os.Stat("/proc/" + strings.TrimSpace(string(pid)))
			return err != nil || time.Now().After(deadline)
		}
		m := gazeAt(&config, centre("page"))
		m.wait = func(time.Duration) bool {
			switch m.last.Feedback {
			case "page":
				m.input.Pointer = centre("c")
			case "c": // the voice runs in real time
				for script != "" && !hasEnded() {
					time.Sleep(time.Millisecond)
				}
			}
			return false
		}
		free, _ := task.Find(paradigm.Free)
		request := task.Request{Timing: brief(), Length: 15 * time.Second, Model: model}
		must(free.Run(start(t, config).Session, request))

		var kinds []string
		for _, e := range w.lastRecording().Events {
			if e.Text == "Help me" || e.Kind == record.AlarmEvent {
				kinds = append(kinds, e.Kind)
			}
		}
		wanted, hasFailed := []string{want}, want == record.UnsaidEvent
		if hasFailed {
			wanted = append(wanted, record.AlarmEvent)
		}
		if !slices.Equal(kinds, wanted) || w.heard("could not speak “Help me”") != hasFailed {
			t.Errorf("with %q the events are %v, want %v; notices %q", script, kinds, wanted, w.notices)
		}
	}
}
