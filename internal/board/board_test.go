package board_test

import (
	"encoding/binary"
	"fmt"
	"hash/crc32"
	"image/color"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fovea/internal/board"
	"fovea/internal/testutil/fuzztest"
	"fovea/paradigm"
)

const abc = `"buttons":[{"id":1,"label":"a"},{"id":"2","label":"b"},{"id":0,"label":"c"}]`

var grids = []struct{ file, want, notice string }{
	{`{` + abc + `,"grid":{"rows":2,"columns":2,"order":[["1",null],[0,2]]}}`, "a . / c b", ""},
	{"\ufeff{" + abc + `,"grid":{"rows":"1","order":[[2],null,[9,1,0]]}}`, "b . . / . a c", ""},
	{`{` + abc + `,"grid":{"order":[[0,0,1]]}}`, "c a / b .", "no place in their board's grid"},
	{`{` + abc + `}`, "a b c", ""},
	{`{` + abc + `,"images":null,"grid":{"rows":0,"columns":0,"order":[[]]}}`, "a b c", ""},
	{`{"buttons":{"x":{"label":"a"},"y":{"label":7}},"grid":{"order":[["y","x"]]}}`, "7 a", ""},
	{
		`{"buttons":[null,{"id":1,"label":"a"},{"id":1,"label":"a"}],"grid":{"order":[[1],[1]]}}`, "a / a",
		"",
	},
	{
		`{"buttons":[{"id":1,"label":"a","hidden":true},{"id":2,"label":" idle\n"},{"id":3,"image_id":1}],
		"grid":{"order":[[1,2,3]]}}`, "idle", "stay hidden: “a”.\nButtons with no words are left out: “3”",
	},
	{
		`{"buttons":[{"label":"c","left":0,"top":0.5},{"label":"b","left":0.5,"top":0,"height":0.4},
		{"label":"a","left":0.1,"top":0.05,"height":0.4}]}`, "a b / c .", "",
	},
}

func TestButtonsKeepTheirPlaces(t *testing.T) {
	for _, c := range grids {
		layout, notices := read(t, c.file, board.Options{})
		if got := drawn(layout); got != c.want || !strings.Contains(notices, c.notice) ||
			c.notice == "" && notices != "" {
			t.Errorf("%s\ngave %q, want %q; the notices: %s", c.file, got, c.want, notices)
		}
	}
}

const actions = `{"locale":"de_AT","buttons":[
	{"label":"kids","vocalization":"children","sound_id":1}, {"vocalization":"only said"},
	{"label":"plural","action":"+s"}, {"label":"Qu","action":"+q","actions":["+Q","+u",":space"]},
	{"label":"x","vocalization":"+x"}, {"label":"smile","vocalization":":)"},
	{"label":"gap","action":":space"}, {"label":"rub","action":":backspace"},
	{"label":"talk","action":":speak"}, {"label":"anew","actions":[":clear",":home"]},
	{"label":"top","action":":home"}, {"label":"beep","action":":beep"},
	{"label":"far","load_board":{"url":"http://127.0.0.1:9/b"}}]}`

func TestButtonsDoWhatTheirActionsSay(t *testing.T) {
	layout, notices := read(t, actions, board.Options{})
	for label, want := range map[string]string{
		"kids": "word|children||", "only said": "word|only said||", "plural": "letter||s|",
		"Qu": "letter||Qu |", "x": "letter||x|", "smile": "word|:)||", "gap": "space|||",
		"rub": "backspace|||", "talk": "speak|||", "anew": "clear|||home",
		"top": "|||home", "far": "word|||",
	} {
		b := labelled(t, layout, label)
		if got := strings.Join([]string{string(b.Key), b.Phrase, b.Input.Type, b.Opens}, "|"); got != want {
			t.Errorf("%s is %s, want %s", label, got, want)
		}
	}
	for _, want := range []string{
		"“:beep”", "left out: “beep”", "button's words: “kids”", "speak: “far”",
	} {
		if !strings.Contains(notices, want) {
			t.Errorf("%s is not in\n%s", want, notices)
		}
	}
	write, _ := layout.FindPage(paradigm.WritingPage)
	if _, isGerman := layout.PageAt(write).Find("ß"); layout.Language != "de-AT" || !isGerman {
		t.Errorf("the language is %q, with the keys %q", layout.Language, layout.PageAt(write).IDs())
	}
	story := strings.Repeat("long ", 99) + "story"
	layout, _ = read(t, `{"buttons":[{"label":"rub","action":":backspace"},
		{"label":"tale","vocalization":"`+story+`"}]}`, board.Options{})
	if labelled(t, layout,
		"rub").Key != paradigm.DeleteWord || labelled(t, layout, "tale").Phrase != story {
		t.Errorf("among words the keys are %+v", buttonsOf(layout))
	}
}

const translated = `{"locale":"en","buttons":[{"label":":time"},{"label":"cat"},
	{"label":"dog","translations":{"es":{"label":"perro"}}}],
	"strings":{"en":{":time":"time"},"es_MX":{":time":"hora","cat":"gato"}}}`

func TestTranslationsFollowTheParticipant(t *testing.T) {
	for language, want := range map[string]string{
		"": "en: time cat dog", "es": "es: hora gato perro", "ru": "en: time cat dog",
	} {
		layout, notices := read(t, translated, board.Options{Language: language})
		if got := layout.Language + ": " + drawn(
			layout,
		); got != want || (notices != "") != (language == "ru") {
			t.Errorf("for %q it has %q, want %q; the notices: %s", language, got, want, notices)
		}
	}
}

func linking(link string) string {
	return `{"id":"r","buttons":[{"label":"go","load_board":` + link + `}]}`
}

const (
	leaf = `{"id":7,"name":"Leaf","url":"https://example.org/leaf","buttons":[{"label":"found"},
		{"label":"round","load_board":{"id":"r"}}]}`
	manifest = `{"root":"boards/r.obf","paths":{"boards":{"other":"boards/l.json"}}}`
)

func sets() map[string]string {
	with := func(link string) string {
		return archive("manifest.json", manifest, "boards/l.obf", leaf, "boards/r.obf", linking(link))
	}
	return map[string]string{
		"a path": with(`{"path":"boards/l.obf"}`), "a path from the board": with(`{"path":"l.obf"}`),
		"another case": with(`{"path":"\\Boards\\L.obf"}`), "an id": with(`{"id":"7","path":"gone.obf"}`),
		"a URL": with(`{"url":"https://example.org/leaf"}`),
		"the manifest": archive("manifest.json", "\ufeff"+manifest, "boards/l.json", leaf,
			"boards/r.obf", linking(`{"id":"other"}`)),
		"a folder on top": archive("__MACOSX/set/boards/._r.obf", "\x00", "set/manifest.json", manifest,
			"set/boards/l.obf", leaf, "set/boards/r.obf", linking(`{"path":"boards/l.obf"}`)),
	}
}

func TestLinksAreFollowed(t *testing.T) {
	for name, file := range sets() {
		layout, notices := read(t, file, board.Options{})
		index, _ := layout.FindPage(labelled(t, layout, "go").Opens)
		page := layout.PageAt(index)
		back, _ := page.Find("back")
		if drawn(layout) != "go" || drawn(page) != "found round" || notices != "" ||
			labelled(t, layout, "round").Opens != paradigm.FirstPage ||
			page.Targets[back].Opens != paradigm.FirstPage {
			t.Errorf("by %s it leads to %q; the notices: %s", name, drawn(page), notices)
		}
	}
}

func TestWithNoManifestNoBoardIsLost(t *testing.T) {
	layout, notices := read(t, archive("a.obf", `{"name":"Lone","buttons":[{"label":"alone"}]}`,
		"b.obf", `{"buttons":[{"label":"found"}]}`, "c.obf", linking(`{"path":"b.obf"}`)), board.Options{})
	labelled(t, layout, "alone")
	if drawn(layout) != "go" || !strings.Contains(notices, "boards: “Lone”") {
		t.Errorf("it begins with %q; the notices: %s", drawn(layout), notices)
	}
}

func pictured(images ...string) string {
	var buttons []string
	for i := range images {
		buttons = append(buttons, fmt.Sprintf(`{"label":"%d","image_id":%d}`, i, i))
		images[i] = fmt.Sprintf(`{"id":"%d",%s}`, i, images[i])
	}
	return `{"buttons":[` + strings.Join(buttons, ",") + `],"images":[` + strings.Join(images, ",") + `]}`
}

func picturedSet() string {
	return archive("manifest.json", `{"root":"r.obf","paths":{"images":{"3":"images//custom/a b.svg"}}}`,
		"images//custom/a b.svg", square(blue), "bad.png", square(red)[:40], "../out.png", square(red),
		"r.obf", pictured(`"data":"`+uriOf(square(red))+`"`, `"url":"`+uriOf(square(red))+`"`,
			`"path":"/custom/a b.svg"`, `"path":""`, `"url":"http://127.0.0.1:9/a.png"`, `"path":"bad.png"`,
			`"path":"../out.png"`))
}

func TestPicturesAreFoundAndStoredOnce(t *testing.T) {
	layout, notices := read(t, picturedSet(), board.Options{})
	for i, want := range []color.RGBA{red, red, blue, blue, {}, {}, {}} {
		if got := colourOf(labelled(t, layout, fmt.Sprint(i))); got != want {
			t.Errorf("picture %d is %v, want %v", i, got, want)
		}
	}
	if n := strings.Count(string(layout.XML()), "data:image"); n != 2 {
		t.Errorf("the layout holds %d pictures", n)
	}
	for _, want := range []string{"fetched, so they show their labels: “4”", "damaged", "labels: “6”"} {
		if !strings.Contains(notices, want) {
			t.Errorf("%s is not in\n%s", want, notices)
		}
	}
}

func TestNoPathLeavesABoardsFolder(t *testing.T) {
	outer := t.TempDir()
	folder, outside := filepath.Join(outer, "boards"), filepath.Join(outer, "out.png")
	_ = os.Mkdir(folder, 0o700)
	_ = os.Symlink(outside, filepath.Join(folder, "link.png")) // Windows may not allow it
	for name, content := range map[string]string{
		"out.png": square(red), "boards/in.png": square(blue),
		"boards/r.obf": pictured(`"path":"in.png"`, `"path":"../out.png"`, `"path":"..\\out.png"`,
			fmt.Sprintf(`"path":%q`, outside), `"path":"link.png"`, `"path":"%2e%2e/out.png"`),
	} {
		if err := os.WriteFile(filepath.Join(outer, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	layout, _, err := board.Open(t.Context(), filepath.Join(folder, "r.obf"), board.Options{})
	if err != nil {
		t.Fatal(err)
	}
	if len(layout.Pictures()) != 1 || colourOf(layout.Targets[0]) != blue {
		t.Errorf("it has %d pictures, want only the one inside", len(layout.Pictures()))
	}
}

// hugePNG has only the header of one with 60,000 pixels a side.
func hugePNG() string {
	data := []byte(square(red))
	binary.BigEndian.PutUint32(data[16:], 60000)
	binary.BigEndian.PutUint32(data[20:], 60000)
	binary.BigEndian.PutUint32(data[29:], crc32.ChecksumIEEE(data[12:29]))
	return string(data)
}

func damaged() map[string]string {
	whole := archive("r.obf", `{`+abc+`}`)
	return map[string]string{
		"cut short: export":            `{` + abc,
		"line 2 is not JSON":           "{\n,}",
		"not in the Open Board Format": `[1]`,
		"no button to show":            `{"buttons":[]}`,
		"limit is 10000 places":        `{` + abc + `,"grid":{"rows":1e9,"columns":1e9}}`,
		"damaged or cut short":         whole[:len(whole)/2],
		"checksum error":               strings.Replace(whole, `"a"`, `"z"`, 1),
		"holds no .obf":                archive("notes.txt", "hello"),
		"lacks its first board":        archive("manifest.json", `{"root":"../r.obf"}`, "../r.obf", leaf),
		`in "l.obf"`:                   archive("r.obf", linking(`{"path":"l.obf"}`), "l.obf", "{"),
		"60000 × 60000 pixels":         archive("r.obf", pictured(`"path":"a"`), "a", hugePNG()),
	}
}

func TestDamagedAndOversizedFilesAreRefusedCheaply(t *testing.T) {
	files := damaged()
	files["would unpack to"] = archive("r.obf", strings.Repeat(" ", 16<<20))
	files["limit of 30000 files"] = archive(slices.Repeat([]string{"a", ""}, 30001)...)
	files["limit of 2000000 values"] = `{"buttons":[` + strings.Repeat("{},", 500000) + `{}]}`
	for want, file := range files {
		before := fuzztest.Allocated()
		_, _, err := board.Read(t.Context(), []byte(file), board.Options{})
		if used := fuzztest.Allocated() - before; err == nil || !strings.Contains(err.Error(), want) ||
			used > 32<<20 {
			t.Errorf("after %d MiB it said %v, want %q", used>>20, err, want)
		}
	}
}

func TestALargeBoardIsSplitAndCanBeSplitAnew(t *testing.T) {
	whole, _ := read(t, full(6, 10), board.Options{MostTargets: 64})
	for _, most := range []int{4, 8, 13, 40} {
		layout, _ := read(t, full(6, 10), board.Options{MostTargets: most})
		var shown []string
		for _, page := range layout.AllPages() {
			shown = append(shown,
				strings.Fields(strings.NewReplacer("/", "", " .", "").Replace(drawn(page)))...)
		}
		if want := strings.Fields(strings.ReplaceAll(drawn(whole), "/", "")); !slices.Equal(shown, want) ||
			len(want) != 60 {
			t.Errorf("with %d on a page it shows %q", most, shown)
		}
		if again, err := board.Split(layout, 64); err != nil || !reflect.DeepEqual(again, whole) {
			t.Errorf("from %d on a page it does not become whole again: %v", most, err)
		}
		if second := drawn(layout.PageAt(1)); most == 40 && !strings.Contains(second, "3.9 / 4.0 4.1") {
			t.Errorf("its rows are not kept: %s", second)
		}
	}
}

func TestColoursKeepTheirHueAndAddNoFlash(t *testing.T) {
	layout, _ := read(t, `{"buttons":[{"label":"plain","background_color":"rgba(0, 0, 0, 0.1)"},
		{"label":"0","background_color":"rgb( 255, 0,  0) "},{"label":"1","background_color":"#0F0"},
		{"label":"2","background_color":"rgba(0,0,255,0.5)"},{"label":"3","background_color":"Crimson"},
		{"label":"4","background_color":"#ccffaa"}]}`, board.Options{})
	plain := labelled(t, layout, "plain")
	for i := range 5 {
		b := labelled(t, layout, fmt.Sprint(i))
		channels := []uint8{b.Light.R, b.Light.G, b.Light.B}
		step := paradigm.Luminance(b.Light) - paradigm.Luminance(b.Dark)
		if slices.Max(channels) != channels[i%3] || b.Light == plain.Light ||
			math.Abs(step/(paradigm.Luminance(plain.Light)-paradigm.Luminance(plain.Dark))-1) > 0.1 {
			t.Errorf("button %d goes from %v to %v", i, b.Dark, b.Light)
		}
	}
	viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
	if layout.Rate(viewing).Red || layout.Subdued().Rate(viewing).Exceeds() {
		t.Errorf("it is %v, and in faint form %v", layout.Rate(viewing), layout.Subdued().Rate(viewing))
	}
}

func FuzzRead(f *testing.F) {
	seeds := []string{actions, translated, picturedSet(), sets()["an id"], full(3, 4)}
	for _, c := range grids {
		seeds = append(seeds, c.file)
	}
	for _, file := range damaged() {
		seeds = append(seeds, file)
	}
	for _, seed := range seeds {
		f.Add([]byte(seed), false)
	}
	f.Add([]byte(leaf), true)
	f.Fuzz(func(t *testing.T, data []byte, isLinked bool) {
		if isLinked { // a changed archive seldom gets past its checksums
			data = []byte(archive("r.obf", linking(`{"path":"l.obf"}`), "l.obf", string(data)))
		}
		layout, _, err := board.Read(t.Context(), data, board.Options{MostTargets: 8, Language: "es"})
		if err == nil {
			checkPromises(t, layout, 8)
		} else if strings.Contains(err.Error(), "<target>") || strings.Contains(err.Error(), "<page>") {
			t.Errorf("it made a layout that cannot be read: %v", err)
		}
	})
}
