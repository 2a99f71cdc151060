package systemtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"fovea/internal/display"
	"fovea/internal/freeuse"
	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/internal/testutil/slow"
)

func TestTheWindowIsInGermanAndTheOperatorIsToldInEnglish(t *testing.T) {
	slow.Test(t)
	list := filepath.Join(t.TempDir(), "names.txt")
	if err := os.WriteFile(list, []byte(strings.Repeat("Xaver kommt. ", 50)), 0o600); err != nil {
		t.Fatal(err)
	}
	const fault = "too many electrodes have lost contact"
	chosen := setup.Setup{Language: "de", Phrases: []setup.Phrase{{Text: fault, Urgent: true}}}
	chosen.UseLayout("home", home())
	a := leaveAlone(t, func(c *session.Config) {
		c.Layout, c.WordLists = must(chosen.ShownLayout()), []string{list + ".gone", list}
	})
	wantDrawn := func(want string) sim.Errand {
		return sim.Do(func(*sim.Situation) {
			drawn := a.screen.last.State.Status
			for _, note := range a.screen.last.State.Notes {
				drawn += note.Text
			}
			if !strings.Contains(drawn, want) {
				t.Errorf("the window has %q, want %q", drawn, want)
			}
		})
	}
	moment := func() sim.Errand { return sim.Wait(200 * time.Millisecond) }
	r := a.run(sim.Open("settings"), moment(), wantDrawn("Tempo\n2 von 4"),
		sim.Open("write"), a.check(func(v display.View) {
			if labels := v.Writing.Labels; !slices.Contains(labels,
				"Ich") || !slices.Contains(labels, "Xaver") {
				t.Errorf("the keys are %q", labels)
			}
		}),
		sim.Open("phrases"), sim.Choose("phrase-1"), moment(), wantDrawn("Hilfe wird gerufen"),
		a.wantStatus(freeuse.Calling))
	calls := slices.DeleteFunc(r.Events, func(e record.Event) bool { return e.Kind != record.CallEvent })
	if len(calls) != 1 || !strings.HasPrefix(calls[0].Text, record.OwnCall) || calls[0].IsCallFor(fault) {
		t.Errorf("the calls are %v", calls)
	}
	if !a.heard("A word list is left out") {
		t.Errorf("the operator heard %q", a.notices)
	}
	if err := a.Say(freeuse.Stopped, 50*time.Millisecond); err != nil ||
		!strings.HasPrefix(a.screen.last.Text, "Gestoppt\n") || a.Display.Shown().Text != freeuse.Stopped {
		t.Errorf("the window says %q, and the operator reads %q: %v", a.screen.last.Text,
			a.Display.Shown().Text, err)
	}
}
