package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

func TestABoardIsOpenedSplitAndEditedWithItsPictures(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless")
	p := openPage(t, chromium, fovea.url, "400")
	upload := func(name, content string) {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
		p.find("#open-board")
		p.do("uploading", chromedp.SetUploadFiles("#board-file", []string{path}))
	}
	upload("bad.obz", "PK")
	p.await("#board-outcome", "damaged")
	upload("mine.obf", `{"buttons":[{"label":"<b>cup","image_id":1},`+strings.Repeat(`{"label":"x"},`, 8)+
		`{"label":"last","sound_id":1}],"images":[{"id":1,
		"data":"data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///ywAAAAAAQABAAACAUQAOw=="}]}`)
	p.await("#board-outcome", "sounds are not played")
	p.await("#preview", "last")

	p.enter("#mostTargets", "8")
	p.await("#edited-page", "home/2")
	p.await("#preview", "Next")
	p.click("#preview .target:has(img)")
	p.press(kb.ArrowDown)
	saved := save(p, fovea, "mine")
	if first := saved.Targets[0]; first.Label != "<b>cup" || first.Picture == "" || len(
		saved.Targets,
	) != 7 {
		t.Errorf("the first of %d targets is %+v", len(saved.Targets), first)
	}
}
