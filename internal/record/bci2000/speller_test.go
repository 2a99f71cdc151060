package bci2000_test

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fovea/internal/record"
	"fovea/paradigm"
)

const speller = `App intlist NumMatrixRows= 1 2 6 0 %
App intlist NumMatrixColumns= 1 3 6 1 %
App int NumberOfSequences= 1
App matrix TargetDefinitions= 6 { Display Enter } A A B B _ %20 a A Idle idle Back <BS> // targets
`

// spelling flashes the two rows and three columns once for each target, 100 ms apart, after 0.5 s.
func spelling(hasTypes, hasPhases bool, targets ...int) (samples []sample) {
	for _, k := range targets {
		samples = append(samples, make([]sample, 50)...)
		for _, code := range []int{4, 1, 3, 5, 2} {
			var lit, dark sample
			if lit.code = code; hasTypes && (code == 1+k/3 || code == 3+k%3) {
				lit.kind = 1
			}
			if hasPhases {
				lit.phase, dark.phase = 2, 2
			}
			samples = slices.Concat(samples, slices.Repeat([]sample{lit}, 4),
				slices.Repeat([]sample{dark}, 6))
		}
	}
	return append(samples, make([]sample, 100)...)
}

func watched(r *record.Recording) string {
	var ids []string
	for _, trial := range paradigm.Trials(r.Frames) {
		ids = append(ids, trial.Watched)
	}
	return strings.Join(ids, ",")
}

func TestASpellerDescribesItsStimulus(t *testing.T) {
	r := mustOpen(t, encode("", states+signal+speller, spelling(true, true, 1, 5)))
	if err := r.LoadStimulus(nil); err != nil {
		t.Fatal(err)
	}
	want(t, "ids", r.Layout.IDs(), "[A B space A-2 idle-2 <BS>]")
	last := r.Layout.Targets[5]
	want(t, "last target", []any{last.Row, last.Column, last.Key, last.Label}, "[2 3 backspace Back]")
	want(t, "layout", []any{r.Layout.Paradigm, r.Layout.BitRate, r.Layout.FlashFrames}, "[p300 10 2]")
	want(t, "first event", r.Events[0], "{500ms stimulus 4}")
	var spans, frames []string
	trials := paradigm.Trials(r.Frames)
	for _, trial := range trials {
		spans = append(spans, fmt.Sprint(trial.Onset, trial.End))
	}
	want(t, "trials, of which the second cuts the first short", spans, "[500ms 1.5s 1.5s 2.7s]")
	for _, f := range trials[0].Frames[:3] {
		frames = append(frames, fmt.Sprintf("%v %.1f %v", f.Time, f.Bit, f.Levels))
	}
	want(t, "frames", frames, "[500ms 0.0 [0 1 0 0 1 0] 540ms 0.4 [0 0 0 0 0 0] 600ms 1.0 [1 1 1 0 0 0]]")
}

func TestWhatWasWatched(t *testing.T) {
	const text = "App string TextToSpell= "
	for _, c := range []struct {
		name, parameters    string
		hasTypes, hasPhases bool
		want, warning       string
	}{
		{"types before text", text + "AA\n", true, true, "B,<BS>", ""},
		{"text", text + "B<BS>A\n", false, true, "B,<BS>", ""},
		{"text, begun earlier", text + "AB%20\nApp string TextResult= A\n", false, true, "B,space", ""},
		{"no phases", text + "BA\n", false, false, "B,A", ""},
		{"only pauses", "App int NumberOfSequences= 9\n", true, false, "B,<BS>", ""},
		{"blank", text + "% // text\n", false, true, ",", ""},
		{"free spelling", text + "AB\nApp int InterpretMode= 1\n", false, true, ",", ""},
		{"too short a text", text + "B\n", false, true, ",", "1 of the 2"},
	} {
		r := mustOpen(t,
			encode("", states+signal+speller+c.parameters, spelling(c.hasTypes, c.hasPhases, 1, 5)))
		want(t, c.name, watched(r), c.want)
		wantWarning(t, r, c.warning)
	}
}

func TestOtherSpellersStillGiveTheirSignal(t *testing.T) {
	for _, c := range []struct {
		old, new, warning string
		code              int
	}{
		{"Rows= 1 2", "Rows= 2 2", "not one menu", 1},
		{"A A B B", "{ matrix 1 1 A }", "not one menu", 1},
		{"Rows= 1 2", "Rows= 1 9999999999", "limit of 1024", 1},
		{"", "", "StimulusCode is 6 at 0.00 s", 6},
	} {
		samples := append([]sample{{code: c.code}}, spelling(true, true, 0)...)
		r := mustOpen(t, encode("", states+signal+strings.Replace(speller, c.old, c.new, 1), samples))
		wantWarning(t, r, c.warning)
		want(t, "layout and samples", []any{r.Layout, r.Samples}, "[<nil> 201]")
	}
}

func publicFile(t *testing.T, name string) []byte {
	data, err := os.ReadFile(filepath.Join("../../../../shared/data/formats", name))
	if err != nil {
		t.Skipf("the public recordings are not beside the checkout: %v", err)
	}
	return data
}

func TestPublicSpellers(t *testing.T) {
	for name, text := range map[string]string{
		"eeg3_1.dat": "T,3,O,F", "eeg3_2.dat": "6,M,K,?", "P3SpellerS001R01.dat": "S,P,E,L,L",
	} {
		r := mustOpen(t, publicFile(t, name))
		want(t, name, watched(r), text)
		wantWarning(t, r, "")
	}
}

func TestBlankingTheAnswersLeavesTheFlashes(t *testing.T) {
	const header, sampleBytes, typeByte = 27803, 52, 18
	data := publicFile(t, "eeg3_2.dat")
	frames := mustOpen(t, data).Frames
	for at := header + typeByte; at < len(data); at += sampleBytes {
		data[at] &^= 1
	}
	want(t, "by the text alone", watched(mustOpen(t, data)), "6,M,K,?")
	blanked := mustOpen(t,
		bytes.Replace(data, []byte("TextToSpell= 6MK?"), []byte("TextToSpell= %   "), 1))
	want(t, "with neither", watched(blanked), ",,,")
	for i := range frames {
		frames[i].Watched = ""
	}
	if !reflect.DeepEqual(blanked.Frames, frames) {
		t.Error("the frames differ in more than what was watched")
	}
}
