package video

import (
	"image"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

// halves is ffmpeg's input for a video that is red on the left and blue on the right.
func halves(size string) string {
	return "-f lavfi -i color=blue:d=0.1:s=" + size + ",drawbox=w=iw/2:c=red:t=fill "
}

// redThenBlue is ffmpeg's input for half a second of red, then as much of blue.
const redThenBlue = "-f lavfi -i color=red:d=1:r=20:s=32x16,drawbox=c=blue:t=fill:enable='gte(t,0.5)' "

func TestPicturesKeepTheirShape(t *testing.T) {
	for name, c := range map[string]struct {
		arguments string
		want      image.Point
	}{
		"small.mp4":       {halves("320x240"), image.Pt(320, 240)},
		"full-hd.mp4":     {halves("1920x1080"), image.Pt(1280, 720)},
		"tall.mp4":        {halves("720x1440"), image.Pt(360, 720)},
		"wide.mp4":        {halves("2560x160"), image.Pt(1280, 80)},
		"anamorphic.mp4":  {halves("720x576") + "-aspect 16:9", image.Pt(1024, 576)},
		"transparent.png": {halves("64x32") + "-vf format=rgba,lut=a=100 -frames 1", image.Pt(64, 32)},
		"odd.png":         {halves("64x32") + "-vf scale=33:17,setsar=1 -frames 1", image.Pt(33, 17)},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			file := filepath.Join(t.TempDir(), name)
			ffmpeg(t, c.arguments, file)
			picture := start(t, open(t, file)).picture()
			if size := picture.Rect.Size(); size != c.want {
				t.Fatalf("the picture is %v, want %v", size, c.want)
			}
			left, right := colourAt(picture, 0, 0), colourAt(picture, c.want.X-1, c.want.Y-1)
			if left != "red" || right != "blue" {
				t.Errorf("the corners are %s and %s, want opaque red and blue", left, right)
			}
		})
	}
}

func TestRotatedFileIsUpright(t *testing.T) {
	file := filepath.Join(t.TempDir(), "phone.mp4")
	ffmpeg(t, halves("64x32"), file)
	film, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	// ffmpeg's option for this differs between versions, so the track header's matrix is set by hand
	// to a quarter turn clockwise (ISO/IEC 14496-12), which takes the left half to the top.
	const zero, one, minusOne = "\x00\x00\x00\x00", "\x00\x01\x00\x00", "\xff\xff\x00\x00"
	copy(film[strings.LastIndex(string(film), "tkhd")+44:], zero+one+zero+minusOne+zero)
	writeFile(t, file, string(film))

	picture := start(t, open(t, file)).picture()
	size, top, bottom := picture.Rect.Size(), colourAt(picture, 31, 0), colourAt(picture, 0, 63)
	if size != image.Pt(32, 64) || top != "red" || bottom != "blue" {
		t.Errorf("the picture is %v, %s above %s; want (32,64), red above blue", size, top, bottom)
	}
}

func TestFileLoopsAtItsOwnPace(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	file := filepath.Join(t.TempDir(), "loop.mp4")
	ffmpeg(t, redThenBlue, file)
	p := start(t, open(t, file))
	p.await("red")
	first, _ := p.feed.Updated()
	for _, colour := range []string{"blue", "red", "blue", "red", "blue"} {
		p.await(colour)
	}
	// A slow machine can only make the pictures later.
	if last, _ := p.feed.Updated(); last < 1500*time.Millisecond || last <= first {
		p.Errorf("2.5 s of video played from %v to %v", first, last)
	}
	p.expectNoMessage()
}

func TestFileThatCannotBeRewoundLoopsQuietly(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	file := filepath.Join(t.TempDir(), "bare.h264")
	ffmpeg(t, redThenBlue, file)
	p := start(t, open(t, file))
	for _, colour := range []string{"red", "blue", "red"} {
		p.await(colour)
	}
	p.expectNoMessage()
}

func TestAwkwardFileNamesStayFileNames(t *testing.T) {
	slow.Test(t)
	t.Chdir(t.TempDir())
	ffmpeg(t, halves("64x32"), "plain.mp4")
	names := []string{"-version", "concat:a|b.mp4", "camera:front.mp4", "12:30 100%d 'é'.mp4"}
	for _, name := range names {
		if err := os.Link("plain.mp4", name); err != nil {
			t.Fatal(err)
		}
		p := start(t, open(t, name))
		p.await("red")
		p.stop()
	}
}

func TestFileWithoutVideoIsReported(t *testing.T) {
	t.Chdir(t.TempDir())
	ffmpeg(t, "-f lavfi -i sine=d=0.1", "sound.wav")
	writeFile(t, "notes.mp4", "not a video")
	for _, name := range []string{"sound.wav", "notes.mp4"} {
		p := start(t, open(t, name))
		p.expectMessage("video " + name + ": ffmpeg says")
		p.stop()
		if _, ok := p.feed.Updated(); ok {
			t.Errorf("%s gave a picture", name)
		}
	}
}
