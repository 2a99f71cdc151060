package browsertest

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
)

// trainOnHome returns the path of a model of the virtual participant.
func trainOnHome(t *testing.T, folder string) string {
	slow.Test(t)
	for _, line := range []string{
		"simulate --source sim:strong --layout home --protocol calibrate --cycles 15 --out run.xdf",
		"train run.xdf --out model.json",
	} {
		command := exec.CommandContext(t.Context(), os.Args[0], strings.Fields(line)...)
		command.Dir, command.Env = folder, append(os.Environ(), asProgram+"=1")
		if printed, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", line, err, printed)
		}
	}
	return filepath.Join(folder, "model.json")
}

func TestWordsAreChosenAndTheAdviceOnTheSpellerKeepsTheCalibration(t *testing.T) {
	t.Parallel()
	chromium, folder := findChromium(t), t.TempDir()
	fovea := startProgram(t, "--headless", "--layout", "home", "--model", trainOnHome(t, folder))
	p := openPage(t, chromium, fovea.url, "status of 400")
	p.await("main", "the flash limits") // which moves the cards below it when it comes

	p.choose("#source-choice", "Virtual")
	p.choose("#language", "German")
	p.await("#translation", "Model-written")
	p.await("#preview", "Schreiben")
	p.click("#word-lists summary")
	for name, want := range map[string]string{"%PDF-1": "plain text", "Xaver": "Added Xaver.txt"} {
		path := filepath.Join(folder, name+".txt")
		if err := os.WriteFile(path, []byte(name), 0o600); err != nil {
			t.Fatal(err)
		}
		p.do("uploading", chromedp.SetUploadFiles(chromedp.CSS("#word-list-file"), []string{path}))
		p.await("#word-list-outcome", want)
	}
	p.click("#phrases summary")
	p.click(`[aria-label="Remove phrase 2"]`)
	p.enter(`[aria-label="Phrase 1"]`, "<b>Hilfe")
	p.click("#phrases .tick")
	p.await("#phrases summary", "21, of which 7 urgent")
	p.choose("#speller", "Few")
	p.goOn("Connect")
	p.await(".primary", "Start the evaluation") // until then, a notice could move the button

	p.click("#go-calibrate")
	p.await("#speller-advice", "Advised: the full speller")
	p.click("#take-speller")
	p.await("#speller-advice", "In use: the full speller")
	var saved setup.Setup
	isSaved := func() bool {
		return json.Unmarshal(fovea.file("setup.json"), &saved) == nil && saved.Speller == "full"
	}
	if !eventually(
		isSaved,
	) || saved.Language != "de" || len(saved.WordLists) != 1 || len(saved.Phrases) != 21 ||
		saved.Phrases[0] != (setup.Phrase{Text: "<b>Hilfe", Urgent: true}) {
		t.Errorf("it saved %q, %q, %q and %v", saved.Speller, saved.Language, saved.WordLists,
			saved.Phrases)
	}
	if list := fovea.file("word-lists/Xaver.txt"); string(list) != "Xaver" {
		t.Errorf("the word list holds %q", list)
	}
	p.click("#go-setup")
	if !eventually(
		func() bool { return evaluate[string](p, `document.querySelector("#speller").value`) == "full" },
	) {
		t.Error("the form still has the old speller")
	}
}
