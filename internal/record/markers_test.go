package record

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"fovea/internal/record/foreign"
	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

// marked is ten seconds of signal with markers, each given as "onset duration kind text".
func marked(t *testing.T, markers string, beside map[string]string) *Recording {
	r, err := Open(writeForeign(t, "x", 10, beside))
	check(t, err)
	var all []foreign.Marker
	for text := range strings.SplitSeq(markers, ", ") {
		var m foreign.Marker
		_, err := fmt.Sscan(text, &m.Time, &m.Duration, &m.Kind)
		check(t, err)
		m.Text = strings.SplitN(text, " ", 4)[3]
		all = append(all, m)
	}
	r.adoptMarkers(all)
	r.Warnings = nil // about its channels
	return r
}

func trialsOf(r *Recording) string {
	var parts []string
	for _, trial := range paradigm.Trials(r.Frames) {
		parts = append(parts,
			fmt.Sprintf("%g-%g:%s", trial.Onset.Seconds(), trial.End.Seconds(), trial.Watched))
	}
	return strings.Join(parts, " ")
}

func TestPeriodsFromMarkers(t *testing.T) {
	const lab = "1 0.01 S S 11, 3 0 S S  9, 4 0.01 S S 12, 5 0 R S 11, 6 0 S S  9"
	for _, c := range []struct {
		name, markers string
		by            MarkerMap
		want, warning string
	}{
		{name: "Fovea's own", want: "1-2:b 3-4:idle 5-6:",
			markers: "0.5 0 c flicker/stop, 1 0 c flicker/start/b, 2 0 c flicker/stop, 2.5 0 c cue, " +
				"3 0 c flicker/start/idle, 4 0 c flicker/stop, 5 1 c flicker/start/unknown"},
		{name: "joined, in either order", want: "1-2:a 2-3:b 3-4:a",
			markers: "1 0 c flicker/start/a, 2 0 c flicker/start/b, 2 0 c flicker/stop, " +
				"3 0 c flicker/stop, 3 0 c flicker/start/a, 4 0 c flicker/stop"},
		{name: "in two streams", want: "1-2:a",
			markers: "1 0 c flicker/start/a, 1.001 0 d flicker/start/a, " +
				"2 0 c flicker/stop, 2 0 d flicker/stop"},
		{name: "never stopped", markers: "1 0 c flicker/start/a, 4 0 c flicker/start/b",
			want: "1-4:a 4-10:b", warning: "from 1.00 s has not stopped"},
		{name: "a stop", markers: lab, by: MarkerMap{Starts: []string{"S/S11=a", "S 12=B"}, Stop: "S9"},
			want: "1-3:a 4-6:b"},
		{name: "a length", markers: lab, by: MarkerMap{Starts: []string{"S 11=a", "S 13=b"}, Seconds: 2},
			want: "1-3:a 5-7:a", warning: `no marker "S 13"`},
		{name: "too long", markers: lab, by: MarkerMap{Starts: []string{"S 11=a"}, Seconds: 6},
			want: "1-5:a 5-10:a", warning: "such periods: 1"},
		{name: "their own lengths", markers: "1 2 c cue=1, 4 1.5 c cue=0",
			by: MarkerMap{Starts: []string{"cue=1=b", "cue=0=n/a"}}, want: "1-3:b 4-5.5:"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := marked(t, c.markers, nil)
			check(t, r.LoadMarked(newLayout(t, "a", "b"), c.by))
			wantEqual(t, "trials", trialsOf(r), c.want)
			wantEqual(t, "warnings", len(r.Warnings), min(1, len(c.warning)))
			wantWarning(t, r, c.warning)
		})
	}
}

func TestAMapBeatsTheTableWhichBeatsFoveasMarkers(t *testing.T) {
	r := marked(t, "1 1 c flicker/start/a, 5 1 c 7",
		map[string]string{"x_events.tsv": eventsHeader + "3\t1\tflicker\tb"})
	check(t, r.LoadStimulus(newLayout(t, "a", "b")))
	wantEqual(t, "with no map", trialsOf(r), "3-4:b")
	check(t, r.LoadMarked(nil, MarkerMap{Starts: []string{"7=idle"}}))
	wantEqual(t, "with a map", trialsOf(r), "5-6:idle")
}

func TestWrongMapsAreRefused(t *testing.T) {
	const found = `the recording's markers are "7" ×2, "8" ×1`
	for _, c := range []struct {
		by   MarkerMap
		want []string
	}{
		{MarkerMap{}, []string{"pass --marker", found, "x_events.tsv"}},
		{MarkerMap{Starts: []string{"9=a"}}, []string{`no marker "9"`, found}},
		{MarkerMap{Starts: []string{"7=a"}, Stop: "9"}, []string{`no marker "9"`, found}},
		{MarkerMap{Starts: []string{"7=a"}}, []string{"at 1.000 s", "--marker-seconds or", found}},
		{MarkerMap{Starts: []string{"7=c"}, Seconds: 1}, []string{`"c" is not`, "a, b"}},
		{MarkerMap{Starts: []string{"7=a", "8=b"}, Seconds: 1}, []string{`both "a" and "b" at 3.000 s`}},
		{MarkerMap{Starts: []string{"7"}}, []string{"not MARKER=TARGET"}},
		{MarkerMap{Starts: []string{""}}, []string{"not MARKER=TARGET"}},
		{MarkerMap{Starts: []string{"7=a"}, Stop: "7"}, []string{"given twice"}},
		{MarkerMap{Starts: []string{"7=a"}, Stop: "8", Seconds: 1}, []string{"in one way"}},
		{MarkerMap{Stop: "8"}, []string{"which markers start"}},
	} {
		r := marked(t, "1 0.01 c 7, 3 0 c 7, 3 0 c 8", nil)
		errtest.Says(t, r.LoadMarked(newLayout(t, "a", "b"), c.by), c.want...)
	}
}

func valuesOf(values ...float64) func(func([]float64, error) bool) {
	return func(yield func([]float64, error) bool) { yield(values, nil) }
}

func TestTriggerChannelsGiveMarkers(t *testing.T) {
	noise := make([]float64, maxCodes+1)
	for i := range noise {
		noise[i] = float64(i + 1)
	}
	var r Recording
	check(t, r.adopt(&foreign.File{
		RateHz: 10, Channels: []foreign.Channel{{Name: "Oz"}, {Name: "TRIG"}},
		Spans:  []foreign.Span{{Samples: 3, Period: 0.1}, {Samples: 3, Start: 5, Period: 0.1, Lost: 47}},
		Values: valuesOf(9, 0, 9, 10.9997, 9, 0, 9, 4, 9, 4, 9, 4),
		Asides: []foreign.Aside{
			{Channel: foreign.Channel{Name: "Marker"}, Place: 2, RateHz: 20, Values: valuesOf(0, 0, 0, 2)},
			{Channel: foreign.Channel{Name: "Stim"}, Place: 3, RateHz: 1e4, Values: valuesOf(noise...)},
		},
	}))
	const ms = time.Millisecond
	wantEqual(t, "events", r.Events, []Event{
		{100 * ms, "TRIG", "11"}, {150 * ms, "Marker", "2"},
		{5000 * ms, "TRIG", "4"}, {5300 * ms, "TRIG/end", "4"},
	})
	wantEqual(t, "signal", r.Info.Names(), []string{"Oz"})
	wantWarning(t, &r, `"Stim" is left out: it changes too much`)
}
