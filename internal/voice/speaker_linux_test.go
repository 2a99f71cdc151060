package voice

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// recorder is a synthesiser that writes its arguments and its input to the file "heard" beside it.
const recorder = `{ printf '(%s)' "$@"; /bin/cat; } >"$PATH/part"; /bin/mv "$PATH/part" "$PATH/heard"`

func install(t *testing.T, folder, name, script string) {
	check(t, os.WriteFile(filepath.Join(folder, name), []byte("#!/bin/sh\n"+script+"\n"), 0o700))
}

// fakeVoice puts only these scripts on the PATH, and returns a voice and what reads the file "heard".
func fakeVoice(t *testing.T, scripts map[string]string) (v *Speaker, heard func() string) {
	folder := t.TempDir()
	t.Setenv("PATH", folder)
	for name, script := range scripts {
		install(t, folder, name, script)
	}
	v, err := NewSpeaker(Choice{}, nil)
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
		"(--wait)(-i)(-20)(--)(" + spoken + ")":    {"spd-say": recorder, "espeak": "exit 1"},
		"(-b)(1)(-a)(40)(--stdin)" + spoken + "\n": {"spd-say": "exit 1", "espeak-ng": recorder},
	} {
		v, heard := fakeVoice(t, scripts)
		v.Volume = 0.4
		v.Say("--help $(date) 'é'\n[[x]]", func(error) {})
		await(t, func() bool { return heard() != "" })
		if heard() != want {
			t.Errorf("heard %q, want %q", heard(), want)
		}
	}
}

func TestAStuckSynthesiserHoldsNothingUp(t *testing.T) {
	v, heard := fakeVoice(t, map[string]string{"espeak": `echo $$ >"$PATH/heard"; exec /bin/sleep 3600`})
	outcomes := make(chan error, 100)
	for range 100 {
		v.Say("Hello", func(err error) { outcomes <- err })
	}
	await(t, func() bool { return heard() != "" })
	v.Close()
	v.Say("Too late", func(error) {})
	if len(outcomes) != 100 {
		t.Errorf("%d of 100 texts had an outcome", len(outcomes))
	}
	for range len(outcomes) {
		if <-outcomes == nil {
			t.Fatal("a text counts as spoken")
		}
	}
	if _, err := os.Stat("/proc/" + strings.TrimSpace(heard())); err == nil {
		t.Error("the synthesiser outlived Close")
	}
}

func TestAFailingOrMissingVoiceIsReported(t *testing.T) {
	for script, want := range map[string]string{
		"exit 3": "espeak: exit status 3",
		"echo 'ALSA lib pcm.c: Unknown PCM' >&2; echo 'error: Host is down' >&2": "error: Host is down",
		"echo 'ALSA lib conf.c: Evaluate error: No such file' >&2":               "<nil>",
		"/bin/sleep 1 &": "<nil>", // as spd-say starts its server
	} {
		fakeVoice(t, map[string]string{"espeak": script})
		if err := (Choice{}).Try(t.Context(), "Hello"); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v, want %s", script, err, want)
		}
	}
	t.Setenv("PATH", t.TempDir())
	if _, err := NewSpeaker(Choice{}, nil); err == nil || !strings.Contains(err.Error(), "install") {
		t.Errorf("with no synthesiser: %v", err)
	}
}

func TestTheRealEspeakFailsOnlyWithNoSoundDevice(t *testing.T) {
	program, err := exec.LookPath("espeak-ng")
	if err != nil {
		t.Skip("espeak-ng is not installed: run make test")
	}
	for settings, want := range map[string]string{
		"": "could not play", "pcm.default { type null }": "<nil>",
	} {
		folder := t.TempDir()
		check(t, os.Symlink(program, filepath.Join(folder, "espeak-ng")))
		check(t, os.WriteFile(filepath.Join(folder, "alsa.conf"), []byte(settings+"\n"), 0o600))
		t.Setenv("PATH", folder)
		t.Setenv("ALSA_CONFIG_PATH", filepath.Join(folder, "alsa.conf"))
		t.Setenv("PULSE_SERVER", "unix:"+filepath.Join(folder, "none"))
		if err := (Choice{}).Try(t.Context(), "Hello"); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("with ALSA set to %q: %v, want %s", settings, err, want)
		}
	}
}
