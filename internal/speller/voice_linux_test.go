package speller

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// recorder is a synthesiser that writes its arguments and its input to the file "heard" beside it.
const recorder = `{ printf '(%s)' "$@"; /bin/cat; } >"$PATH/part"; /bin/mv "$PATH/part" "$PATH/heard"`

// fakeVoice puts only these scripts on the PATH, and returns a voice and what reads the file "heard".
func fakeVoice(t *testing.T, scripts map[string]string) (v *Voice, heard func() string) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	for name, script := range scripts {
		check(t, os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700))
	}
	v, err := NewVoice()
	check(t, err)
	t.Cleanup(v.Close)
	return v, func() string {
		data, _ := os.ReadFile(filepath.Join(folder, "heard"))
		return string(data)
	}
}

func await(t *testing.T, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !happened(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the synthesiser did not run")
		}
	}
}

func TestTextReachesTheSynthesiserAsText(t *testing.T) {
	const spoken = "--help $(date) 'é'   x"
	for want, scripts := range map[string]map[string]string{
		"(--wait)(--)(" + spoken + ")":     {"spd-say": recorder, "espeak": "exit 1"},
		"(-b)(1)(--stdin)" + spoken + "\n": {"spd-say": "exit 1", "espeak-ng": recorder},
	} {
		v, heard := fakeVoice(t, scripts)
		v.Say("--help $(date) 'é'\n[[x]]")
		await(t, func() bool { return heard() != "" })
		if heard() != want {
			t.Errorf("heard %q, want %q", heard(), want)
		}
	}
}

func TestAStuckSynthesiserHoldsNothingUp(t *testing.T) {
	v, heard := fakeVoice(t, map[string]string{"espeak": `echo $$ >"$PATH/heard"; exec /bin/sleep 3600`})
	for range 100 {
		v.Say("Hello")
	}
	await(t, func() bool { return heard() != "" })
	v.Close()
	v.Say("Too late")
	if _, err := os.Stat("/proc/" + strings.TrimSpace(heard())); err == nil {
		t.Error("the synthesiser outlived Close")
	}
}

func TestAFailingOrMissingVoiceIsReported(t *testing.T) {
	v, _ := fakeVoice(t, map[string]string{"espeak": "exit 3"})
	v.Say("Hello")
	await(t, func() bool { return v.Err() != nil })
	if !strings.Contains(v.Err().Error(), "espeak: exit status 3") {
		t.Error(v.Err())
	}
	t.Setenv("PATH", t.TempDir())
	if _, err := NewVoice(); err == nil || !strings.Contains(err.Error(), "install") {
		t.Errorf("with no synthesiser: %v", err)
	}
}
