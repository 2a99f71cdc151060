package video

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
)

// forms ends the message about a spec that was not understood.
const forms = "give a video file, camera, camera:N, /dev/videoN, or an rtsp://, http:// or https:// URL"

// Source is a file, a camera or a network stream, checked but not yet playing.
type Source struct {
	input
	ffmpeg   program
	patience patience
}

// input is where pictures come from, in ffmpeg's terms.
type input struct {
	name     string   // for messages: free of secrets
	address  string   // for ffmpeg alone
	options  []string // what ffmpeg must know to open the address
	password string
	paced    bool // it would deliver pictures faster than they are meant to be seen
}

// Open checks that spec names a video and that ffmpeg is installed. The spec is one of
//
//	a file's name                    looped, at its own pace
//	camera, camera:N, /dev/videoN    a Video4Linux camera
//	rtsp://, http:// or https://...  a network stream, which is not contacted until [Source.Run]
func Open(spec string) (*Source, error) {
	in, err := parseSpec(spec)
	if err != nil {
		return nil, err
	}
	ffmpeg, err := findFFmpeg()
	if err != nil {
		return nil, fmt.Errorf("video %s: %w", in.name, err)
	}
	return &Source{input: in, ffmpeg: ffmpeg, patience: defaultPatience()}, nil
}

// String names the source, without a URL's user, password or parameters.
func (s Source) String() string { return s.name }

func parseSpec(spec string) (input, error) {
	switch {
	case spec == "":
		return input{}, errors.New("no video is named: " + forms)
	case spec == "camera":
		return cameraInput("/dev/video0")
	case strings.HasPrefix(spec, "/dev/video"), strings.HasPrefix(spec, "/dev/v4l/"):
		return cameraInput(spec)
	case isStream(spec):
		return streamInput(spec)
	}
	if number, found := strings.CutPrefix(spec, "camera:"); found {
		if n, err := strconv.ParseUint(number, 10, 16); err == nil {
			return cameraInput(fmt.Sprintf("/dev/video%d", n))
		}
	}
	return fileInput(spec)
}

func cameraInput(device string) (input, error) {
	if runtime.GOOS != "linux" {
		return input{}, errors.New("cameras are read only on Linux: serve this one as an RTSP stream")
	}
	file, err := os.OpenFile(device, os.O_RDWR, 0)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return input{}, fmt.Errorf("no camera at %s: plug it in, or choose another with camera:N "+
			"(ls /dev/video* lists them)", device)
	case errors.Is(err, fs.ErrPermission):
		return input{}, fmt.Errorf("no permission to use the camera at %s: join the group \"video\" "+
			"(sudo usermod -aG video $USER) and log in again", device)
	case err != nil:
		return input{}, fmt.Errorf("opening the camera: %w", err)
	}
	defer file.Close()
	return input{name: device, address: device, options: []string{"-f", "v4l2"}}, nil
}

func fileInput(name string) (input, error) {
	info, err := os.Stat(name)
	// What is not a file may be a mistyped URL, so its name is not repeated in full.
	switch scheme := anyScheme.FindString(name); {
	case err != nil && scheme != "":
		return input{}, fmt.Errorf("a video's URL cannot start with %q: %s", scheme, forms)
	case err != nil:
		return input{}, fmt.Errorf("video %q: %w: %s", withoutSecrets(name), errors.Unwrap(err), forms)
	case !info.Mode().IsRegular():
		return input{}, fmt.Errorf("video %q is not an ordinary file: %s", name, forms)
	case info.Size() == 0:
		return input{}, fmt.Errorf("video %q is empty: was it copied completely?", name)
	}
	file, err := os.Open(name)
	if err != nil {
		return input{}, fmt.Errorf("video %q: %w: make the file readable", name, errors.Unwrap(err))
	}
	defer file.Close()
	path, err := filepath.Abs(name)
	if err != nil {
		return input{}, fmt.Errorf("video %q: %w", name, err)
	}
	// With the prefix, ffmpeg takes no name for an option or a protocol. Only files are looped: a
	// camera's snapshot, repeated, would pass for live video.
	loop := []string{"-stream_loop", "-1"}
	return input{name: name, address: "file:" + path, options: loop, paced: true}, nil
}
