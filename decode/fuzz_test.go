package decode

import (
	"encoding/json"
	"maps"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/ssvep"
	"fovea/internal/testutil/fuzztest"
	"fovea/paradigm"
)

func storedModels() (files [][]byte) {
	for _, path := range must(filepath.Glob("testdata/*-v[12].json")) {
		files = append(files, must(os.ReadFile(path)))
	}
	return files
}

func FuzzAModelThatParsesDecodes(f *testing.F) {
	for _, file := range storedModels() {
		f.Add(file)
	}
	for _, c := range []struct{ method, field, value string }{
		{"correlation", "bit_rate", "1e19"},
		{"template", "bit_rate", "1e19"},
		{"template", "spatial", "[1e300"},
		{"correlation", "template", "[1e300"},
		{"whitened", "gain", "1e300"},
		{"whitened", "response", "[1e300"},
		{"whitened-p300", "spread", "1e-300"},
	} {
		field := regexp.MustCompile(`("` + c.field + `": ?)\[?[-+.e\d]+`)
		f.Add(field.ReplaceAll(must(os.ReadFile("testdata/"+c.method+"-v1.json")),
			[]byte("${1}"+c.value)))
	}
	f.Fuzz(checkModel)
}

// Changed bytes seldom leave JSON whole, so this changes two of a stored model's values.
func FuzzAModelWithChangedValuesIsRefusedOrDecodes(f *testing.F) {
	files := storedModels()
	f.Add(byte(0), uint16(0), int16(0), uint16(1), int16(1))
	f.Fuzz(func(t *testing.T, file byte, first uint16, a int16, second uint16, b int16) {
		var model map[string]any
		if err := json.Unmarshal(files[int(file)%len(files)], &model); err != nil {
			t.Fatal(err)
		}
		places := settersIn(model)
		places[int(first)%len(places)](oddValue(a))
		places[int(second)%len(places)](oddValue(b))
		checkModel(t, must(json.Marshal(model)))
	})
}

func oddValue(n int16) any {
	values := []any{nil, true, false, "", "1", "p300", "cvep", []any{}, 0, 1, -1, 2, 0.5, 9.9, 1000}
	if i := int(uint16(n)) % (3 * len(values)); i < len(values) {
		return values[i]
	}
	exponent := int(n/8) % 40
	if n%4 == 0 {
		exponent *= 7
	}
	return json.Number([]string{"1e", "1e", "1e", "-1e"}[n/2&3] + strconv.Itoa(exponent))
}

// settersIn returns a way to replace each field, and the first item of each list.
func settersIn(value any) (setters []func(any)) {
	switch v := value.(type) {
	case map[string]any:
		for _, key := range slices.Sorted(maps.Keys(v)) {
			setters = append(append(setters, func(to any) { v[key] = to }), settersIn(v[key])...)
		}
	case []any:
		setters = append(settersIn(v[0]), func(to any) { v[0] = to })
	}
	return setters
}

func checkModel(t *testing.T, data []byte) {
	fuzztest.LimitMemory(t, 256)
	model, err := ParseModel(data)
	if err != nil {
		return
	}
	written := must(json.Marshal(model))
	if again := must(json.Marshal(must(ParseModel(written)))); !slices.Equal(again, written) {
		t.Fatal("it changes when it is saved")
	}
	weights := model.Weights()
	response, _ := model.Response()
	if !(math.Abs(floats.Sum(weights)-1) < 1e-6) || floats.Min(weights) < 0 ||
		math.IsNaN(0*floats.Sum(response)) {
		t.Fatalf("its weights are %v and its response %v", weights, response)
	}
	w := worldFor(model)
	for _, rule := range []Rule{
		{Mode: Continuous, Adapt: true}, {Mode: Select}, {Mode: Window, Window: 3e8, Step: 3e8},
	} {
		decoder, err := NewDecoder(model, w.info, w.layout, rule)
		if err != nil {
			continue
		}
		for _, d := range w.stream(decoder, 32, 0) {
			if !(d.Confidence >= 0 && d.Confidence <= 1) || d.Time < 0 || d.Time > 4*time.Second {
				t.Fatalf("in the mode %s it decides %+v", rule.Mode, d)
			}
		}
	}
}

// worldFor returns three seconds of a model's paradigm, in which one of its channels goes flat.
func worldFor(model *Model) *world {
	w := newWorld(1, 1, look("forward")).spoil(1.3, 3, func(row []float32, _ float64) { row[1] = 0 })
	for c, name := range model.Channels()[:min(testChannels, len(model.Channels()))] {
		w.info.Channels[c].Name = name
	}
	if model.Paradigm() != paradigm.CVEP {
		w.layout = must(paradigm.BuiltIn(model.Paradigm()))
	}
	for k := 0; ssvep.IsPhaseLocked(model.weights) && k < len(w.layout.Targets); k++ {
		t, own := &w.layout.Targets[k], sharedFrequencies()[k]
		t.Frequency, t.PhaseDegrees = own[0], own[1]
	}
	player := must(paradigm.NewPlayer(w.layout, paradigm.FreeRun(paradigm.Timing{}, 0), 60))
	for blank, frame := range w.frames {
		player.Scene(int64(blank), "")
		w.frames[blank] = player.Shown(paradigm.Frame{Time: frame.Time, Blank: int64(blank)})
		w.frames[blank].Levels = slices.Clone(w.frames[blank].Levels)
	}
	return w
}
