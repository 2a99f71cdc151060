package voice

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/language"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

// realEspeak leaves only that on the PATH. It speaks into a file, and phonemes returns what it last
// said.
func realEspeak(t *testing.T) (folder string, phonemes func() string) {
	program, err := exec.LookPath("espeak-ng")
	if err != nil {
		t.Skip("espeak-ng is not installed: run make test")
	}
	folder = t.TempDir()
	t.Setenv("PATH", folder)
	install(t, folder, "espeak-ng", fmt.Sprintf(`
		case "$*" in *--voices*|*--stdout*) exec %[1]s "$@";; esac
		exec %[1]s -w "$PATH/speech.wav" -x "$@" >"$PATH/phonemes"`, program))
	return folder, func() string {
		data, _ := os.ReadFile(filepath.Join(folder, "phonemes"))
		return strings.Join(strings.Fields(strings.NewReplacer("'", "", ",", "").Replace(string(data))),
			" ")
	}
}

func TestTheRealEspeakSpeaksTheLanguage(t *testing.T) {
	_, phonemes := realEspeak(t)
	for _, c := range []struct {
		Choice
		text, want string
	}{
		{Choice{}, "3", "Tri:"},
		{Choice{Language: "de-AT"}, "3", "draI"},
		{Choice{Language: "es"}, "5", "Tinko"},
		{Choice{Language: "es-MX"}, "5", "sinko"},
		{Choice{Language: "es", ID: "espeak-ng:roa/es-419"}, "5", "sinko"},
		{Choice{Language: "ru"}, "Да", "dA"},
		{Choice{Language: "ja"}, "みず、テレビ", "mizu ter`ebi"},
		// Neither is an option, markup or a phoneme.
		{Choice{Language: "en"}, "--version", "v3:S@n"},
		{Choice{Language: "en"}, `<break time="9s"/>`, "breIk"},
		{Choice{Language: "en"}, "[[cat]]", "kat"},
	} {
		if err := c.Try(t.Context(), c.text); err != nil || !strings.Contains(phonemes(), c.want) {
			t.Errorf("%+v says %q as %q, want %s: %v", c.Choice, c.text, phonemes(), c.want, err)
		}
	}
}

func TestTheRealEspeakReadsEveryCarePhraseInItsLanguage(t *testing.T) {
	_, phonemes := realEspeak(t)
	home, err := paradigm.BuiltIn("home")
	check(t, err)
	for _, c := range language.AllBuiltIn() {
		text := c.Translate("This is the voice of Fovea.")
		for _, page := range c.TranslateLayout("home", home).AllPages() {
			for _, target := range page.Targets {
				text += " " + target.Phrase
			}
		}
		// It names the language that it changes to, as it does to say "Chinese letter".
		check(t, Choice{Language: c.Tag}.Try(t.Context(), text))
		if said := phonemes(); len(said) < 200 || strings.Contains(said, "(en)") {
			t.Errorf("%s: %s", c.Tag, said)
		}
	}
}

func TestALanguageWithNoVoiceIsNamed(t *testing.T) {
	realEspeak(t)
	zulu := Choice{Language: "zu"}
	_, err := zulu.Check(t.Context())
	errtest.Says(t, err, "no installed voice speaks Zulu")
	errtest.Says(t, zulu.Try(t.Context(), "Yebo"), "no installed voice speaks Zulu")
	v, err := Choice{Language: "de", ID: "piper:gone"}.Check(t.Context())
	if errtest.Says(t, err, "choose among espeak-ng:gmw/de"); v.ID != "espeak-ng:gmw/de" {
		t.Errorf("%q speaks in place of a voice that is gone", v.ID)
	}
}
