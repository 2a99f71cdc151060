package decode

import (
	"encoding/json"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"fovea/decode/internal/preprocess"
)

func TestAModelDecidesTheSameAfterSaving(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		read := must(ParseModel(must(json.Marshal(model))))
		w := fourTrials().spoil(14, 100, badChannels()[preprocess.Flat])
		if !slices.Equal(w.decode(read, windows()), w.decode(model, windows())) {
			t.Error("the decisions differ")
		}
	})
}

func TestVersion1ModelsStillDecode(t *testing.T) {
	for _, method := range []Method{Whitened, Template} {
		model, w := must(ParseModel(must(os.ReadFile("testdata/"+string(method)+"-v1.json")))), fourTrials()
		if got := w.accuracy(w.decode(model, windows())); got < 0.95 || model.Method() != method {
			t.Errorf("%s: accuracy %.2f", method, got)
		}
	}
}

func TestAModelSavedAgainByNotepadIsTheSame(t *testing.T) {
	model := must(ParseModel(must(os.ReadFile("testdata/template-v1.json"))))
	model.header.Channels[0] = "Ö1"
	text := strings.ReplaceAll(string(must(json.MarshalIndent(model, "", "\t"))), "\n", "\r\n")
	for _, as := range []encoding.Encoding{
		unicode.UTF8BOM, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), charmap.Windows1252,
	} {
		got, err := ParseModel(must(as.NewEncoder().Bytes([]byte(text))))
		if !reflect.DeepEqual(got, model) {
			t.Errorf("in %v it differs (%v)", as, err)
		}
	}
}

func TestChannelsAreMatchedByName(t *testing.T) {
	eachMethod(t, func(t *testing.T, model *Model) {
		w := fourTrials().spoil(0, 100, func(row []float32, _ float64) { slices.Reverse(row) })
		slices.Reverse(w.info.Channels)
		if !slices.Equal(w.decode(model, windows()), fourTrials().decode(model, windows())) {
			t.Error("the decisions depend on the channels' order")
		}
	})
}

func TestAModelThatDoesNotFitIsRefusedWithTheDifference(t *testing.T) {
	for want, change := range map[string]func(*world){
		"lacks O1":      func(w *world) { w.info.Channels[0].Name = "T7" },
		`for "ssvep"`:   func(w *world) { w.layout.Paradigm = "ssvep" },
		"64 samples":    func(w *world) { w.info.RateHz = 64 },
		"[0 15 30 45])": func(w *world) { w.layout.Targets[1].Shift = 16 },
	} {
		w := fourTrials()
		change(w)
		_, err := NewDecoder(models()[Template], w.info, w.layout, continuous())
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAWrongModelFileIsRefused(t *testing.T) {
	whitened, template := must(json.Marshal(models()[Whitened])), must(json.Marshal(models()[Template]))
	for _, c := range []struct {
		data           []byte
		old, new, want string
	}{
		{whitened, `"version":2`, `"version":3`, "format version 3"},
		{whitened, `fovea-model`, `other`, "not a Fovea model"},
		{whitened, `"past":`, `"past":1`, "moments do not fit"},
		{whitened, `"signal":[`, `"signal":[1,`, "component does not fit"},
		{whitened, `"channels":[`, `"channels":["T7",`, "one size for each"},
		{whitened, `"rate":`, "\n\"rate\"", "line 2"},
		{whitened, `"components":[`, `"components":[` + strings.Repeat("{},", 1e5), "limit of 100000"},
		{template, `"spatial":[`, `"spatial":[1,`, "does not fit"},
		{template, `"offsets":[`, `"offsets":[1,`, "classifier does not fit"},
	} {
		_, err := ParseModel([]byte(strings.Replace(string(c.data), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", c.new, err, c.want)
		}
	}
}
