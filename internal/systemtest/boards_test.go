package systemtest

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fovea/internal/record"
	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/sim"
	"fovea/internal/speller"
)

func TestItFollowsABoardsLinksAndSpeaksAButton(t *testing.T) {
	folder := t.TempDir()
	for name, content := range map[string]string{
		// French has no keyboard.
		"root.obf": `{"locale":"fr","buttons":[{"label":"je"},
			{"label":"boire","load_board":{"path":"b.obf"}}]}`,
		"b.obf": `{"name":"Boire","buttons":[{"label":"1"},{"label":"2"},{"label":"3"},{"label":"4"},
			{"label":"5"},{"label":"eau","vocalization":"veux de l'eau","image_id":1},
			{"label":"!","action":"+!"}],
			"images":[{"id":1,
			"data":"data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUQAOw=="}]}`,
	} {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var chosen setup.Setup
	chosen.UseLayout("root.obf", must(chosen.OpenLayout(t.Context(), filepath.Join(folder, "root.obf"),
		func(notice string) { t.Error(notice) })))
	if err := os.RemoveAll(folder); err != nil {
		t.Fatal(err)
	}
	chosen.Speller = speller.Few // so the boards are split anew, without their files

	// Its model was calibrated on home.
	a := leaveAlone(t, func(c *session.Config) { c.Layout = must(chosen.ShownLayout()) })
	r := a.run(sim.Choose("say-je"), sim.Choose("say-eau"), sim.Choose("type"), sim.Choose("speak"),
		sim.Open("write-more"), sim.Choose("home"), sim.Open("menu"), sim.Choose("call"))
	a.wantPages(r, "home", "board-boire", "board-boire/2", "menu", "write", "write-more", "menu")
	said := eventTexts(r, record.SaidEvent)
	if !slices.Equal(said, []string{"je", "veux de l'eau", "Je veux de l'eau!"}) {
		t.Errorf("it said %q", strings.Join(said, "|"))
	}
	if len(r.Layout.Pictures()) != 1 || len(eventTexts(r, record.CallEvent)) != 1 {
		t.Errorf("the recording has %d pictures, and the calls %q", len(r.Layout.Pictures()),
			eventTexts(r, record.CallEvent))
	}
}
