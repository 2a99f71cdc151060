package video

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"
)

func writeFile(t *testing.T, name, content string) {
	t.Helper()
	if err := os.WriteFile(name, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestOpenRefuses(t *testing.T) {
	t.Chdir(t.TempDir())
	t.Setenv("PATH", "")
	writeFile(t, "empty.mp4", "")
	writeFile(t, "film.mp4", "x")
	cases := map[string]string{
		"":            "give a video file",
		"missing.mp4": `"missing.mp4": no such file`,
		".":           "not an ordinary file",
		"empty.mp4":   "is empty",
		"camera:left": "camera:N",
		"rtsp://":     "malformed",
		"film.mp4":    "apt-get install ffmpeg",
	}
	if runtime.GOOS == "linux" {
		cases["camera:9999"] = "no camera at /dev/video9999"
		cases["/dev/video9999"] = "no camera at /dev/video9999"
	}
	for spec, want := range cases {
		if _, err := Open(spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("Open(%q) = %v, want an error with %q", spec, err, want)
		}
	}
}

func TestNamesAndErrorsHoldNoPassword(t *testing.T) {
	// An empty name means that the spec is refused. None of them is contacted.
	for spec, name := range map[string]string{
		"rtsp://127.0.0.1:554/live":                     "rtsp://127.0.0.1:554/live",
		"RTSP://ann:hunter2@127.0.0.1/live":             "rtsp://127.0.0.1/live",
		"rtsp://ann:hunter@hunter@127.0.0.1/live":       "rtsp://127.0.0.1/live",
		"rtsp://ann:hunter=hunter@127.0.0.1/live":       "rtsp://127.0.0.1/live",
		"https://hunter2@[::1]/live":                    "https://[::1]/live",
		"http://127.0.0.1/cgi?user=ann&pwd=hunter2":     "http://127.0.0.1/cgi…",
		"rtsp://127.0.0.1/user=ann&password=hunter2":    "rtsp://127.0.0.1/user…",
		"rtsp://ann:12/hunter2@127.0.0.1/live":          "",
		"rtsp://ann:hunter#hunter@127.0.0.1/live":       "",
		"rtsp://ann:hunter%hunter@127.0.0.1/live":       "",
		"rtsp://ann:hunter2/live":                       "",
		"http://127.0.0.1/cgi?pwd=hunter@hunter":        "",
		"rstp://ann:hunter2@127.0.0.1/live":             "",
		"rstp://ann:hunter2/live":                       "",
		"rtsp:/ann:hunter2@127.0.0.1/live":              "",
		" rtsp://ann:hunter2@127.0.0.1/live":            "",
		"ann:hunter2@127.0.0.1/live":                    "",
		"127.0.0.1/cgi?user=ann&password=hunter@hunter": "",
	} {
		in, err := parseSpec(spec)
		if in.name != name || (err != nil) != (name == "") {
			t.Errorf("%q is named %q, with error %v; want %q", spec, in.name, err, name)
		}
		source := &Source{input: in}
		if shown := fmt.Sprintf("%v %v %+v", err, source, *source); strings.Contains(shown, "hunter") {
			t.Errorf("%q is shown as %q", spec, shown)
		}
	}
}

func TestLogYieldsLastErrorWithoutSecrets(t *testing.T) {
	in, err := parseSpec("http://ann:hunter2@127.0.0.1/a?key=open sesame")
	if err != nil {
		t.Fatal(err)
	}
	for text, want := range map[string]string{
		"[error] " + in.address + ": Connection refused\n":        "Connection refused",
		"[fatal] Error opening " + in.address + "\n":              "Error opening http://127.0.0.1/a…",
		"[http @ 0x1] [error] to http://b:c@127.0.0.1/d failed\n": "to http://127.0.0.1/d failed",
		"[error] first\n[error] hunter2 is wrong\n[info] bye\n":   "… is wrong",
		"[error] " + strings.Repeat("x", maxLogLine) + "\n":       "",
	} {
		var log logReader
		for piece := range slices.Chunk([]byte(text), 5) {
			_, _ = log.Write(piece)
		}
		if got := in.redact(log.lastError); got != want {
			t.Errorf("the log %.80q yields %q, want %q", text, got, want)
		}
	}
}

func TestReadPicture(t *testing.T) {
	const rest = "\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"
	const pixel = " \n\r\t" // a pixel that looks like white space belongs to the picture
	for text, want := range map[string]error{
		"P7\nWIDTH 1\nHEIGHT 1" + rest + pixel: nil,
		"":                                     io.EOF,
		"P7\nWIDTH 2\nHEIGHT 1" + rest + pixel: io.ErrUnexpectedEOF,
		"P7\nWIDTH 1000000000\nHEIGHT 1" + rest + pixel: errNotPicture,
		"P7\nWIDTH 1\nHEIGHT -1" + rest + pixel:         errNotPicture,
		"P6\n1 1\n255\nabc":                             errNotPicture,
	} {
		var feed Feed
		err := readPicture(bufio.NewReader(strings.NewReader(text)), &feed)
		if !errors.Is(err, want) || (err == nil && string(feed.Canvas(1, 1).Pix) != pixel) {
			t.Errorf("%q gives error %v, want %v, or the wrong pixel", text, err, want)
		}
	}
}

func TestPauseDoublesUntilTheSourceWorks(t *testing.T) {
	p := patience{shortestPause: 1, longestPause: 6}
	var pause time.Duration
	var got []time.Duration
	for _, worked := range []time.Duration{0, 0, 5, 0, 0, 6, 0} {
		pause = p.pause(pause, worked)
		got = append(got, pause)
	}
	if want := []time.Duration{1, 2, 4, 6, 6, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("pauses are %d, want %d", got, want)
	}
}
