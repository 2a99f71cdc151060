package openbci

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/record/foreign"
	"fovea/internal/record/recordtest"
)

// openRows writes 8 s in half-second bursts. Each cell holds the number of its column, but for the
// counter and the stamp. Row 7 is lost.
func openRows(t *testing.T, head, separator string, width, stamp, rateHz int) (*foreign.File, error) {
	text := []byte(head)
	for i := range 8 * rateHz {
		cells := make([]string, width)
		for c := range cells {
			cells[c] = fmt.Sprintf("%d.000000", c)
		}
		cells[0], cells[stamp] = fmt.Sprint(i%256), fmt.Sprintf("%f", 1.7e9+float64(2*i/rateHz)/2)
		if i != 7 {
			text = append(text, strings.Join(cells, separator)+"\n"...)
		}
	}
	path := filepath.Join(t.TempDir(), "x.csv")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return Open(path)
}

func TestBrainFlowsFilesAndWrongRates(t *testing.T) {
	const head = "%OpenBCI Raw EXG Data\n%Number of channels = 8\n%Sample Rate = "
	for name, c := range map[string]struct {
		head, separator                string
		width, stamp, rateHz, channels int
		isWrong                        bool
	}{
		"Cyton":             {"", "\t", 24, 22, 250, 8, false},
		"before markers":    {"", ",", 23, 22, 250, 8, false},
		"Daisy":             {"", "\t", 32, 30, 125, 16, false},
		"Cyton over Wi-Fi":  {"", "\t", 24, 22, 1000, 8, true},
		"a header too slow": {head + "125 Hz\n", ", ", 14, 13, 250, 8, true},
		"a header too fast": {head + "250 Hz\n", ", ", 14, 13, 200, 8, true},
		"a true header":     {head + "250 Hz\n", ", ", 14, 13, 250, 8, false},
	} {
		file, err := openRows(t, c.head, c.separator, c.width, c.stamp, c.rateHz)
		if err != nil {
			t.Fatalf("%s: %v", name, err)
		}
		values := recordtest.Values(t, file.Values)
		if file.RateHz != float64(c.rateHz) || len(values) != c.channels*(8*c.rateHz-1) || values[0] != 1 ||
			values[c.channels-1] != float64(c.channels) || len(file.Spans) != 2 || file.Spans[1].Lost != 1 ||
			strings.Contains(fmt.Sprint(file.Warnings), "stamps give") != c.isWrong {
			t.Errorf("%s: %g Hz, %d values, %v, %q", name, file.RateHz, len(values), file.Spans,
				file.Warnings)
		}
	}
	if _, err := openRows(t, "", "\t", 12, 10,
		250); err == nil || !strings.Contains(err.Error(), "BrainFlow") {
		t.Errorf("got %v", err)
	}
}
