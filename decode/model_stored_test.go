package decode

import (
	"encoding/json"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"fovea/decode/internal/reconvolution"
)

// A key that is no longer read would be missing when the model is written again.
func TestStoredModelsOpenWhole(t *testing.T) {
	paths := must(filepath.Glob("testdata/*-v[0-9].json"))
	if len(paths) < 8 {
		t.Fatalf("only %v are left", paths)
	}
	for _, path := range paths {
		data := must(os.ReadFile(path))
		var stored, again any
		if json.Unmarshal(data, &stored) != nil ||
			json.Unmarshal(must(must(ParseModel(data)).MarshalJSON()), &again) != nil ||
			!holds(again, stored) {
			t.Errorf("%s does not come back whole", path)
		}
	}
}

// holds reports whether JSON has all of a part. It may have further keys.
func holds(whole, part any) bool {
	switch part := part.(type) {
	case map[string]any:
		object, _ := whole.(map[string]any)
		for key, value := range part {
			if !holds(object[key], value) {
				return false
			}
		}
		return true
	case []any:
		list, _ := whole.([]any)
		return slices.EqualFunc(list, part, holds)
	}
	return reflect.DeepEqual(whole, part)
}

func TestAStoredAdaptedModelDecodesAndAdaptsFurther(t *testing.T) {
	const learnt = 36.540676958219564
	model := must(ParseModel(must(os.ReadFile("testdata/whitened-adapted-v1.json"))))
	want := Figures{
		Seconds: 10.25, Accuracy: 1, WindowSeconds: 1, Targets: 4, Significance: 12.908618604719686,
		SelfTaught: true,
	}
	got := model.weights.(*reconvolution.Model).LearntSeconds
	if model.Figures() != want || got != learnt {
		t.Errorf("it has %+v, from %g s", model.Figures(), got)
	}
	if w := fourTrials(); w.accuracy(w.decode(model, windows())) < 0.95 {
		t.Error("it no longer decodes")
	}
	decoder, _ := freeWorld(rounds(3)...).adapt(model, adaptive())
	if learntSeconds(decoder) <= learnt || !decoder.Model().Figures().SelfTaught {
		t.Errorf("adapted, it has %+v, from %g s", decoder.Model().Figures(), learntSeconds(decoder))
	}
}
