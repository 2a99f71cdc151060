package control

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/setup"
)

func TestACallSoundsOnThisComputerOrTheOperatorIsWarnedAhead(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	c := New(Options{Terminal: quiet{}})
	await := func(what string, holds func(State) bool) {
		for deadline := time.Now().Add(time.Minute); ; time.Sleep(time.Millisecond) {
			if state, _ := c.State(); holds(state) {
				return
			} else if time.Now().After(deadline) {
				t.Fatalf("waited in vain for %s: %q", what, state.NoSound)
			}
		}
	}
	defer c.open(t.Context(), false)(new(error))
	c.checkSound(builtIn(t, "home"))
	await("a warning", func(s State) bool { return strings.Contains(s.NoSound, "install") })

	const player = "#!/bin/sh\n/bin/cat \"$1\" >>\"$PATH/heard\""
	if err := os.WriteFile(filepath.Join(folder, "aplay"), []byte(player), 0o700); err != nil {
		t.Fatal(err)
	}
	c.bell.Ring("Help")
	await("two rounds", func(s State) bool {
		heard, _ := os.ReadFile(filepath.Join(folder, "heard"))
		return s.NoSound == "" && strings.Count(string(heard), "WAVEfmt") >= 2
	})
}

func TestAVirtualParticipantWithNoWindowMakesNoSound(t *testing.T) {
	t.Setenv("PATH", t.TempDir()) // so that any try would fail, and be told
	serve(t, t.TempDir(), func(s served) {
		chosen := setup.Setup{Source: "sim", Headless: true, Video: "none"}
		chosen.UseLayout("home", builtIn(t, "home"))
		s.finish(Order{Do: Connect, Setup: &chosen})
		s.bell.Ring("Help")
		synctest.Wait()
		if state, _ := s.State(); state.NoSound != "" || !state.Connection.Screen.CanCall {
			t.Errorf("it tried, and says %q", state.NoSound)
		}
	})
}
