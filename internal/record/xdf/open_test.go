package xdf

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fovea/internal/record/foreign"
	"fovea/internal/record/recordtest"
	"fovea/internal/testutil/slow"
)

// chunk follows the specification, and shares nothing with the package's writer.
func chunk(tag uint16, parts ...any) string {
	var content []byte
	for _, part := range append([]any{tag}, parts...) {
		if text, ok := part.(string); ok {
			part = []byte(text)
		}
		var err error
		if content, err = binary.Append(content, binary.LittleEndian, part); err != nil {
			panic(err)
		}
	}
	return string(binary.LittleEndian.AppendUint64([]byte{8}, uint64(len(content)))) + string(content)
}

func streamHeader(id uint32, kind string, channels int, rateHz float64, format string) string {
	return chunk(2, id, fmt.Sprintf("<info><name>s%d</name><type>%s</type><channel_count>%d"+
		"</channel_count><nominal_srate>%g</nominal_srate><channel_format>%s</channel_format><desc>"+
		"<channels><channel><label>Oz</label><unit>\xb5V</unit></channel></channels></desc></info>",
		id, kind, channels, rateHz, format))
}

// second is ten samples of one int16 channel that count on from 10 * n. Only the first has a stamp.
func second(n int) string {
	parts := []any{uint32(1), "\x01\x0a\x08", 100 + float64(n), int16(10 * n)}
	for i := 1; i < 10; i++ {
		parts = append(parts, "\x00", int16(10*n+i))
	}
	return chunk(3, parts...)
}

var (
	fileStart = "XDF:" + chunk(1, "<info><datetime>2024-02-29T13:14:15+0100</datetime></info>")
	resync    = chunk(5, "\x43\xa5\x46\xdc\xcb\xf5\x41\x0f\xb3\x0e\xd5\x46\x73\x83\xcb\xe4")
	tenHertz  = fileStart + streamHeader(1, "EEG", 1, 10, "int16")
)

func open(t *testing.T, data string) (*foreign.File, []float64, error) {
	path := filepath.Join(t.TempDir(), "x.xdf")
	if err := os.WriteFile(path, []byte(data), 0o600); err != nil {
		t.Fatal(err)
	}
	file, err := Open(path)
	if err != nil {
		return nil, nil, err
	}
	return file, recordtest.Values(t, file.Values), nil
}

func TestNumberFormats(t *testing.T) {
	for format, stored := range map[string]any{
		"int8": []int8{-3, 100}, "int16": []int16{-3, 100}, "int32": []int32{-3, 100},
		"int64": []int64{-3, 100}, "float32": []float32{-3, 100}, "double64": []float64{-3, 100},
	} {
		_, got, err := open(t, fileStart+streamHeader(1, "EEG", 2, 10, format)+
			chunk(3, uint32(1), "\x01\x01\x08", 5.0, stored))
		if err != nil || !slices.Equal(got, []float64{-3, 100}) {
			t.Errorf("%s: got %v, %v", format, got, err)
		}
	}
}

func TestSeveralStreamsOnTheirOwnClocks(t *testing.T) {
	file, values, err := open(t, fileStart+
		streamHeader(7, "Audio", 40, 1000, "int8")+chunk(3, uint32(7), "\x01\x01\x00", [40]int8{})+
		streamHeader(2, "Markers", 1, 0, "string")+streamHeader(3, "Markers", 1, 0, "int32")+
		streamHeader(1, "EEG", 1, 10, "int16")+chunk(99, "private")+second(0)+
		chunk(3, uint32(2), "\x01\x01\x08", 5000.25, "\x01\x02go")+
		chunk(3, uint32(3), "\x01\x01\x08", 80.5, int32(42))+
		chunk(4, uint32(1), 100.0, -20.0)+chunk(4, uint32(2), 5000.0, -4920.0))
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(file.Started.UTC(), file.Channels, values, file.Warnings)
	want := `2024-02-29 12:14:15 +0000 UTC [{Oz µV  false}] [0 1 2 3 4 5 6 7 8 9] ` +
		`[stream "s7" is left out: "s1" is taken as the signal]`
	for _, marker := range file.Markers {
		got += fmt.Sprintf(" %.6f %s %s", marker.Time, marker.Kind, marker.Text)
	}
	if want += " 0.250000 s2 go 0.500000 s3 42"; got != want {
		t.Errorf("\n got %s\nwant %s", got, want)
	}
}

func TestCutAtAnyByte(t *testing.T) {
	data, size := tenHertz+second(0)+second(1)+second(2), len(second(0))
	for cut := range len(data) {
		file, values, err := open(t, data[:cut])
		whole, spare := (cut-len(tenHertz))/size, (cut-len(tenHertz))%size
		switch {
		case whole < 1 && err == nil:
			t.Errorf("cut at %d: opens with no samples", cut)
		case whole >= 1 && (err != nil || len(values) != 10*whole || len(file.Warnings) != min(spare, 1)):
			t.Errorf("cut at %d: got %d samples, %v", cut, len(values), err)
		}
	}
}

func TestReadingResumesAfterZeros(t *testing.T) {
	// The zeros start among samples with no stamps, where they look like more samples.
	data := []byte(tenHertz + second(0) + second(1) + second(2) + resync + second(3))
	clear(data[len(tenHertz+second(0))+40:][:40])
	file, values, err := open(t, string(data))
	if err != nil {
		t.Fatal(err)
	}
	if len(values) != 20 || values[9] != 9 || values[10] != 30 || file.Spans[1].Lost != 20 ||
		!strings.Contains(file.Warnings[0], "damaged") {
		t.Errorf("got %v, %+v, %q", values, file.Spans, file.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	for want, data := range map[string]string{
		"outside the limit of 1 to 4096": fileStart + streamHeader(1, "EEG", 1e9, 10, "int16"),
		"a rate of 1e+12 Hz":             fileStart + streamHeader(1, "EEG", 1, 1e12, "int16"),
		`unknown channel_format "int24"`: fileStart + streamHeader(1, "EEG", 1, 10, "int24"),
		"limit of 4 MiB":                 "XDF:" + chunk(1, strings.Repeat("<a>", maxXMLBytes/2)),
		"the amplifier's stream":         fileStart + streamHeader(1, "Markers", 1, 0, "string"),
		"are damaged":                    tenHertz + chunk(3, uint32(1), "\x08", uint64(1e18)),
		"cut short":                      tenHertz + "\x08\xff\xff\xff\xff\xff\xff\xff\xff\x03\x00",
	} {
		if _, _, err := open(t, data); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestRandomDamageNeverBreaksTheTimeline(t *testing.T) {
	slow.Test(t)
	random := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		data := []byte(tenHertz + second(0) + chunk(4, uint32(1), 100.0, 1.0) +
			second(1) + resync + second(2))
		for range 3 {
			data[len(tenHertz)+random.IntN(len(data)-len(tenHertz))] = byte(random.Uint32())
		}
		file, values, err := open(t, string(data))
		if err != nil {
			continue
		}
		previous, times := math.Inf(-1), timesOf(file)
		for _, at := range times {
			if isRising := at > previous; !isRising || len(times) != len(values) {
				t.Fatalf("%q gives %d values at %v", data, len(values), times)
			}
			previous = at
		}
	}
}
