package datadir

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestStoredSettingsAndDraftOpenWhole(t *testing.T) {
	const d = Dir("testdata/v1")
	if got, err := d.Settings("P01"); got != (Settings{FalseCommands: 4, Contrast: 0.8, Volume: 0.6}) {
		t.Errorf("got %+v, %v", got, err)
	}
	if got, err := d.Draft("P01"); got != "Hello, Zoë. I wo" {
		t.Errorf("got %q, %v", got, err)
	}
	if got, err := d.Draft("P02"); got != "" || err != nil {
		t.Errorf("another participant got %q, %v", got, err)
	}
}

func TestDamagedSettingsGiveTheUsualOnesAndTheCause(t *testing.T) {
	d := Dir(t.TempDir())
	for _, text := range []string{
		`{"volume": 0.`, `{"volume": "loud"}`, `{"falseCommands": -1}`, `{"contrast": 80}`,
	} {
		if err := d.writeOwn("P01", settingsName, []byte(text)); err != nil {
			t.Fatal(err)
		}
		if got, err := d.Settings("P01"); got != (Settings{}) || err == nil ||
			!strings.Contains(err.Error(), "settings.json") {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
}

func TestNoTextIsKeptForSomeoneWithNoCode(t *testing.T) {
	d := Dir(t.TempDir())
	err := d.SaveDraft("", "private")
	if _, statErr := os.Stat(filepath.Join(d.folder(""), draftName)); err != nil || statErr == nil {
		t.Errorf("the next person with no code would be shown it: %v", err)
	}
}
