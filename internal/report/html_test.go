package report

import (
	"encoding/json"
	"fmt"
	"html/template"
	"maps"
	"math"
	"os"
	"regexp"
	"strings"
	"testing"

	"fovea/internal/analysis/figures"
	"fovea/internal/record"
	"fovea/internal/testutil/slow"
)

func numbered(prefix string, count int) (names []string) {
	for n := range count {
		names = append(names, fmt.Sprint(prefix, n+1))
	}
	return names
}

func TestUsersTextStaysTextAndSimulationIsLabelled(t *testing.T) {
	slow.Test(t)
	const markup = `<q>"'&`
	const note = `</td></svg><script>alert(1)</script>`
	w := newWorld(1, "calibrate,evaluate,free", markup, "O1", "Cz", "Fz")
	w.Layout.Targets[1].ID = markup
	w.Participant, w.Info.Device, w.Info.Warnings = markup, markup, []string{markup}
	w.Info.Simulated = true
	w.Version, w.Settings = markup, must(json.Marshal(map[string]string{markup: markup}))
	w.events = []record.Event{{Time: fromSeconds(2), Kind: "note", Text: note}}
	w.calibrate().evaluate(obedient).flicker(4, -1, 1, false)
	r, page := build(t, figures.Options{Version: markup}, w.save(t, markup))

	escaped := template.HTMLEscapeString(markup)
	says(t, page, template.HTMLEscapeString(note))
	// The channel is on two maps, and the target twice in each of two confusion matrices.
	if got := strings.Count(page, ">"+escaped+"</text>"); got != 6 {
		t.Errorf("the name is whole in %d places of the pictures", got)
	}
	for _, banned := range []string{"<q", "<script", "src=", "href=", "url(", "@import"} {
		if strings.Contains(page, banned) {
			t.Errorf("the page holds %q", banned)
		}
	}
	sections := strings.Split(page, "<section")[1:]
	if len(sections) != 11 {
		t.Errorf("there are %d sections", len(sections))
	}
	for _, section := range sections {
		says(t, section, `<span class="badge">Simulated</span>`)
	}

	manual := string(must(os.ReadFile("../../docs/report.md")))
	r.Recordings[0].Settings = nil
	for _, key := range regexp.MustCompile(`"(\w+)":`).FindAllSubmatch(must(json.Marshal(r)), -1) {
		if !strings.Contains(manual, "`"+string(key[1])+"`") {
			t.Errorf("the manual lacks the key %s", key[1])
		}
	}
}

func TestHeadPlaces(t *testing.T) {
	// Degrees from the nose, and the distance from Cz as a share of that from nasion to inion.
	for name, want := range map[string][2]float64{
		"Cz": {0, 0}, "FZ": {0, 0.2}, "Oz": {180, 0.4}, "Iz": {180, 0.5}, "EEG Fp1-Ref": {-18, 0.4},
		"C4": {90, 0.2}, "T3": {-90, 0.4}, "T6": {126, 0.4}, "po7": {-144, 0.4}, "O2": {162, 0.4},
		"F3": {-39, 0.27}, "TP10": {108, 0.5},
	} {
		got, isKnown := headPlace(name)
		sin, cos := math.Sincos(want[0] * math.Pi / 180)
		if !isKnown || math.Hypot(got.x-2*want[1]*sin, got.y+2*want[1]*cos) > 0.03 {
			t.Errorf("%s lies at %.2f", name, got)
		}
	}
	for _, name := range []string{"E01", "A1", "C11", "Tz", "O5", ""} {
		if _, isKnown := headPlace(name); isKnown {
			t.Errorf("%q is on the head", name)
		}
	}
}

func TestCellsNeverOverlap(t *testing.T) {
	const cap64 = `Fp1 Fpz Fp2 AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FC5 FC3 FC1 FCz FC2
		FC4 FC6 FT8 T7 C5 C3 C1 Cz C2 C4 C6 T8 TP7 CP5 CP3 CP1 CPz CP2 CP4 CP6 TP8 P9 P7 P5 P3 P1 Pz P2
		P4 P6 P8 P10 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz EOG`
	for onHead, names := range map[int][]string{
		64: strings.Fields(cap64), 0: numbered("C", 32),
	} {
		var channels []figures.Channel
		for _, name := range names {
			channels = append(channels, figures.Channel{Name: name})
		}
		m, pic := newMontage(channels), &drawing{Width: fullWidth}
		cells := m.arrange(pic, point{120, 74})
		if len(m.onHead) != onHead || len(cells) != len(names) {
			t.Errorf("%d of %d are on the head, want %d", len(m.onHead), len(cells), onHead)
		}
		for i, a := range cells {
			if a.width < 40 || a.x < 0 || a.y < 0 || a.x+a.width > pic.Width || a.y+a.height > pic.Height {
				t.Errorf("%+v is too small, or outside the picture", a)
			}
			for _, b := range cells[:i] {
				if math.Abs(a.x-b.x) < a.width && math.Abs(a.y-b.y) < a.height {
					t.Errorf("%s overlaps %s", a.Name, b.Name)
				}
			}
		}
	}
}

func TestFewChannelsArePackedInTheirOrderOnTheHead(t *testing.T) {
	var channels []figures.Channel
	for name := range strings.FieldsSeq("O2 PO7 Fz PO3 Oz O1") {
		channels = append(channels, figures.Channel{Name: name})
	}
	m, pic := newMontage(channels), &drawing{Width: 500}
	m.inRows = isSparse(channels)
	want := map[string]point{
		"Fz": {2, 0}, "PO7": {0, 1}, "PO3": {1, 1}, "O1": {1, 2}, "Oz": {2, 2}, "O2": {3, 2},
	}
	got := map[string]point{}
	for _, c := range m.arrange(pic, point{120, 50}) {
		got[c.Name] = point{(c.x - 1) / 100, (c.y - 1) / 50}
	}
	if !maps.Equal(got, want) || pic.Height != 150 {
		t.Errorf("got %v in a height of %g", got, pic.Height)
	}
}

func TestALongTroubledRunMakesASmallPage(t *testing.T) {
	long := figures.Recording{Seconds: 36000, Frames: figures.Frames{Shown: 2e6}}
	for i := range 200_000 {
		at := 0.18 * float64(i)
		long.Frames.Late = append(long.Frames.Late, at)
		long.Events = append(long.Events, figures.Event{Time: at, Kind: "alarm", Text: "x"})
	}
	long.Events = append(long.Events, figures.Event{Time: 36000, Kind: "note", Text: "the last word"})
	r := figures.Report{Recordings: []figures.Recording{long}}
	r.Model.Missing, r.Evaluation.Missing = "none", "none"
	page, err := draw(&r)
	if err != nil || len(page) > 100_000 {
		t.Errorf("got %d bytes and the error %v", len(page), err)
	}
	says(t, string(page), "the last word")
}
