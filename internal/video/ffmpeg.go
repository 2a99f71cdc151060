package video

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"time"
)

// No picture is larger than this, which bounds the render loop's time to upload one.
const maxWidth, maxHeight = 1280, 720

// program is the installed ffmpeg.
type program struct {
	path       string
	syncOption string // -vsync became -fps_mode in version 5.1
}

func findFFmpeg() (program, error) {
	path, err := exec.LookPath("ffmpeg")
	if err != nil {
		return program{}, errors.New("the ffmpeg program is needed and is not on the PATH: install it " +
			"(on Debian or Ubuntu, sudo apt-get install ffmpeg)")
	}
	ctx, cancel := context.WithTimeout(context.Background(), 30*time.Second)
	defer cancel()
	help, err := exec.CommandContext(ctx, path, "-hide_banner", "-h", "long").Output()
	if err != nil {
		return program{}, fmt.Errorf("%s does not run (%w): reinstall it", path, err)
	}
	if bytes.Contains(help, []byte("\n-fps_mode")) {
		return program{path, "-fps_mode"}, nil
	}
	return program{path, "-vsync"}, nil
}

// arguments makes ffmpeg write the input's pictures to its standard output, as PAM images. It
// turns rotated video upright by itself.
func (p program) arguments(in input) []string {
	args := []string{"-nostdin", "-hide_banner", "-nostats", "-loglevel", "repeat+level+info"}
	if in.paced {
		args = append(args, "-re")
	} else {
		// A live input is never paced, so that a backlog drains at once. Decoding on several threads
		// would hold back a picture for each.
		args = append(args, "-analyzeduration", "500000", "-fpsprobesize", "0", "-thread_type", "slice")
	}
	args = append(args, in.options...)

	// Pixels become square (sar is their shape), and the detour through rgb0 makes them opaque.
	shrink := fmt.Sprintf("min(1,min(%d/(iw*sar),%d/ih))", maxWidth, maxHeight)
	filter := fmt.Sprintf("scale=w='max(1,round(iw*sar*%[1]s))':h='max(1,round(ih*%[1]s))'"+
		":flags=bilinear,format=rgb0", shrink)
	return append(args, "-i", in.address, "-map", "0:v:0", "-vf", filter,
		p.syncOption, "passthrough", // a repeated picture would hide a stall from the watchdog
		"-threads", "1", "-c:v", "pam", "-pix_fmt", "rgba",
		"-flush_packets", "1", "-f", "image2pipe", "pipe:1")
}

var (
	errorLine = regexp.MustCompile(`^(?:\[[^\]]*\] )*\[(?:error|fatal|panic)\] +(.*\S)`)
	// An input that lasts a second or more is a file, and HLS arrives as a series of them. Some live
	// formats claim the length of their first picture.
	recordedLine = regexp.MustCompile(`^\[info\] +(Duration: [0:]*[1-9]|Input #0, hls,)`)
)

// maxLogLine is the longest line of ffmpeg's log that is read. A longer one is dropped whole, since
// half a URL could not be recognised and redacted.
const maxLogLine = 8 << 10

// logReader picks what matters out of ffmpeg's standard error.
type logReader struct {
	onRecorded func() // called when the input turns out not to be live
	lastError  string
	line       []byte
}

func (l *logReader) Write(text []byte) (int, error) {
	for _, char := range text {
		switch {
		case char == '\n':
			l.endLine()
		case len(l.line) <= maxLogLine:
			l.line = append(l.line, char)
		}
	}
	return len(text), nil
}

func (l *logReader) endLine() {
	line := l.line
	l.line = l.line[:0]
	if len(line) > maxLogLine {
		return
	}
	if match := errorLine.FindSubmatch(line); match != nil {
		l.lastError = string(match[1])
	} else if recordedLine.Match(line) {
		l.onRecorded()
	}
}
