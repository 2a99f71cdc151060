package control

import (
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/testutil/emulator"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

func TestNoStoredFileHasARobotsPasswordNorTheLogAParticipantsWords(t *testing.T) {
	slow.Test(t)
	dir, bridge := t.TempDir(), emulator.NewRosbridge(t)
	var log strings.Builder
	c := New(Options{
		DataDir: datadir.Dir(dir), Terminal: quiet{}, Log: slog.New(slog.NewTextHandler(&log, nil)),
		Timing:    func(l *paradigm.Layout, _ string) paradigm.Timing { return l.QuickTiming() },
		NoReports: true,
	})
	address := strings.Replace(bridge.URL(), "//", "//me:hunter2@", 1) + "/?token=hunter2"
	c.options.Setup = setup.Setup{
		Source: "sim", Headless: true, Outputs: []string{"ros:" + address + ",turn=9"},
	}
	err := c.Follow(t.Context(), paradigm.Calibrate, func() error {
		c.saveSetup(c.options.Setup)
		c.observer.Alarm("The voice could not speak “hunter2 “or” hunter2”: it is mute.")
		c.observer.Notice("The run ended before “hunter2” was spoken.")
		bridge.Stop()
		defer bridge.Start()
		time.AfterFunc(time.Second, func() { _ = c.Obey(Order{Do: Stop}) })
		_, _ = c.Run(paradigm.Calibrate, c.Request("")) // which is stopped
		return nil
	})
	stored := log.String()
	if err == nil {
		err = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, err error) error {
			data, _ := os.ReadFile(path) // a folder has none
			stored += string(data)
			return err
		})
	}
	if err != nil || strings.Contains(stored, "hunter2") {
		t.Errorf("a secret is stored, or: %v", err)
	}
	for _, part := range []string{
		"XDF:", "token=,turn=9", "password is not saved", "it is mute", "fails",
	} {
		if !strings.Contains(stored, part) {
			t.Errorf("%q is not stored", part)
		}
	}
}
