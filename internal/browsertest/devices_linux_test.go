package browsertest

import (
	"os"
	"path/filepath"
	"testing"
)

func TestTheSetUpTriesTheVoiceAndSaysHowToGetBrainFlow(t *testing.T) {
	chromium, programs := findChromium(t), t.TempDir()
	speak := func(script string) {
		for _, name := range []string{"spd-say", "espeak-ng", "espeak"} {
			err := os.WriteFile(filepath.Join(programs, name), []byte("#!/bin/sh\n"+script), 0o700)
			if err != nil {
				t.Fatal(err)
			}
		}
	}
	t.Setenv("PATH", programs+":"+os.Getenv("PATH"))
	t.Setenv("FOVEA_BRAINFLOW", programs)
	p := openPage(t, chromium, startProgram(t, "--headless").url, "status of 400")
	p.await("main", "Under the flash limits") // which moves the cards below it when it comes
	for script, want := range map[string]string{
		"echo 'error: Host is down' >&2": "Host is down", "exit 0": "A sentence was played",
	} {
		speak(script)
		p.click("#test-voice")
		p.await("#voice", want)
	}
	p.choose("#source-choice", "BrainFlow")
	p.await("#no-brainflow", "pip install brainflow")
}
