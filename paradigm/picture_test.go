package paradigm

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"io/fs"
	"reflect"
	"strings"
	"testing"
)

func TestALayoutHoldsItsPicturesWithoutTheirFiles(t *testing.T) {
	var file bytes.Buffer
	_ = png.Encode(&file, image.NewGray(image.Rect(0, 0, 600, 300)))
	parse := func(given string) (*Layout, error) {
		return ParseLinkedLayout("a.xml", []byte(`<layout columns="2" rows="1"><code family="gold"/>
			<target id="a" picture="cup.png"/>
			<target id="b" picture="`+given+`"/></layout>`), func(name string) ([]byte, error) {
			if data, found := map[string][]byte{"cup.png": file.Bytes(), "cup.txt": {'a'}}[name]; found {
				return data, nil
			}
			return nil, fs.ErrNotExist
		})
	}
	layout, err := parse("data:image/png;base64," + base64.StdEncoding.EncodeToString(file.Bytes()))
	if err != nil {
		t.Fatal(err)
	}
	again, err := ParseLayout(layout.XML())
	if err != nil || !reflect.DeepEqual(again, layout) || len(again.Pictures()) != 1 ||
		again.Targets[1].Picture == "" || again.Version() != 2 {
		t.Errorf("it came back from\n%s\nwith %v", layout.XML(), err)
	}
	for given, want := range map[string]string{
		"mug.png": "must be a file", "#1": "name of a <picture>", "cup.txt": "no PNG",
		"http://127.0.0.1:9/a.png": "nothing is fetched", "data:;base64,!": "base64 is damaged",
	} {
		if _, err := parse(given); err == nil || !strings.Contains(err.Error(), want) ||
			!strings.HasPrefix(err.Error(), "line 3") {
			t.Errorf("%s gave %v, want %q", given, err, want)
		}
	}
}
