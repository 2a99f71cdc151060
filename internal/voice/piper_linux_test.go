package voice

import (
	"encoding/binary"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fakePiper answers as Piper 1.8 does, in espeak-ng's voice, and crashes as that does on "...".
const fakePiper = `echo "$1 ${2##*/}" >>"$PATH/started"
while read -r line; do
	[ "$line" != ... ] && [ "$line" != Crash ] || { echo "wave.Error: no channels" >&2; exit 1; }
	espeak-ng --stdout "$line" >"$4/1.wav"
	echo "INFO:__main__:Wrote $4/1.wav" >&2
done`

func TestPiperIsPreferredLoadedOnceAndReplacedIfItFails(t *testing.T) {
	folder, phonemes := realEspeak(t)
	temporary := t.TempDir()
	t.Setenv("TMPDIR", temporary)
	install(t, folder, "piper", fakePiper)
	install(t, folder, "paplay", `/bin/cat "$1" >"$PATH/played"`)
	install(t, folder, "mine.onnx", "")
	settings := []byte(`{"language": {"code": "de_DE"}}`)
	check(t, os.WriteFile(filepath.Join(folder, "mine.onnx.json"), settings, 0o600))
	for tag, want := range map[string]string{"de": "piper:mine", "ru": "espeak-ng:zle/ru"} {
		if v, err := (Choice{Language: tag, Folder: folder}).Check(t.Context()); v.ID != want {
			t.Errorf("%s is spoken by %q, want %s: %v", tag, v.ID, want, err)
		}
	}

	var told []error
	s, err := NewSpeaker(Choice{Language: "de", Folder: folder},
		func(why error) { told = append(told, why) })
	check(t, err)
	peak := func(text string, volume float64) (most float64) {
		_ = os.Remove(filepath.Join(folder, "played"))
		outcome := make(chan error)
		s.Volume = volume
		s.Say(text, func(err error) { outcome <- err })
		check(t, <-outcome)
		wav, _ := os.ReadFile(filepath.Join(folder, "played"))
		for at := 44; at+1 < len(wav); at += 2 {
			most = max(most, math.Abs(float64(int16(binary.LittleEndian.Uint16(wav[at:])))))
		}
		return most
	}
	full, _, quiet := peak("Ja", 1), peak("...", 1), peak("Ja", 0.4)
	if full < 1000 || math.Abs(quiet/full-0.4) > 0.01 || told != nil {
		t.Errorf("the peaks are %g and %g, and it told %v", full, quiet, told)
	}
	if peak("Crash", 1)+peak("3", 1) != 0 || phonemes() != "draI" || len(told) != 1 ||
		!strings.Contains(fmt.Sprint(told), "no channels") {
		t.Errorf("after a crash espeak-ng said %q, and it told %v", phonemes(), told)
	}
	s.Close()
	started, _ := os.ReadFile(filepath.Join(folder, "started"))
	if left, _ := os.ReadDir(temporary); string(started) != "--model mine.onnx\n" || len(left) > 0 {
		t.Errorf("Piper was started as %q, and left %v", started, left)
	}
}
