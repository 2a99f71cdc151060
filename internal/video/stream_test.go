package video

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/jpeg"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"fovea/internal/testutil/slow"
)

var red, blue = color.RGBA{255, 0, 0, 255}, color.RGBA{0, 0, 255, 255}

// serve starts a loopback server that tells its handler the connection's number, from 1.
func serve(t *testing.T, handle func(n int32, w http.ResponseWriter, r *http.Request)) string {
	var connections atomic.Int32
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		handle(connections.Add(1), w, r)
	}))
	t.Cleanup(server.Close)
	return server.URL
}

// shot returns one picture as a network camera sends it, in Motion JPEG.
func shot(colour color.Color) []byte {
	picture := image.NewRGBA(image.Rect(0, 0, 160, 120))
	draw.Draw(picture, picture.Rect, image.NewUniform(colour), image.Point{}, draw.Src)
	var packed bytes.Buffer
	_ = jpeg.Encode(&packed, picture, nil)
	return fmt.Appendf(nil, "--next\r\nContent-Type: image/jpeg\r\nContent-Length: %d\r\n\r\n%s\r\n",
		packed.Len(), packed.Bytes())
}

// film sends pictures of one colour for as long as more says.
func film(w http.ResponseWriter, r *http.Request, colour color.Color, more func() bool) {
	w.Header().Set("Content-Type", "multipart/x-mixed-replace;boundary=next")
	for picture := shot(colour); more() && r.Context().Err() == nil; {
		_, _ = w.Write(picture)
		w.(http.Flusher).Flush()
		time.Sleep(10 * time.Millisecond)
	}
}

func always() bool { return true }

func TestBrokenStreamIsRestarted(t *testing.T) {
	for fault, stalls := range map[string]bool{"no pictures arrive": true, "trying again": false} {
		t.Run(fault, func(t *testing.T) {
			t.Parallel()
			var broken atomic.Bool
			source := open(t, serve(t, func(n int32, w http.ResponseWriter, r *http.Request) {
				if n > 1 {
					film(w, r, blue, always)
					return
				}
				film(w, r, red, func() bool { return !broken.Load() })
				if stalls {
					<-r.Context().Done() // the server's Close waits for this, so ffmpeg must have gone
				}
			}))
			source.patience.nextPicture = 1500 * time.Millisecond
			p := start(t, source)
			p.await("red")
			broken.Store(true)
			p.expectMessage(fault)
			p.await("blue")
			p.expectMessage("is back")
			p.stop()
			p.expectNoMessage()
		})
	}
}

func TestServerThatNeverAnswersIsReported(t *testing.T) {
	t.Parallel()
	source := open(t, serve(t, func(_ int32, _ http.ResponseWriter, r *http.Request) {
		<-r.Context().Done()
	}))
	source.patience.firstPicture = 500 * time.Millisecond
	start(t, source).expectMessage("no pictures arrive")
}

func TestEachFaultIsToldOnceAndThePasswordNever(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	address := serve(t, func(n int32, w http.ResponseWriter, r *http.Request) {
		_, password, _ := r.BasicAuth()
		switch {
		case n <= 3:
			w.WriteHeader(http.StatusNotFound)
		case n <= 5:
			w.WriteHeader(http.StatusForbidden)
		case password != "hunter2":
			w.Header().Set("WWW-Authenticate", `Basic realm="camera"`)
			w.WriteHeader(http.StatusUnauthorized)
		default:
			film(w, r, red, always)
		}
	})
	p := start(t, open(t, strings.Replace(address, "//", "//ann:hunter2@", 1)+"/live?pwd=hunter2"))
	p.expectMessage("404 Not Found")
	p.expectMessage("403 Forbidden")
	p.expectMessage("video " + address + "/live… is back")
}

func TestLiveBacklogIsNotPlayedOut(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	p := start(t, open(t, serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		// At the 25 pictures a second that ffmpeg assumes, these would outlast the deadline.
		_, _ = w.Write(bytes.Repeat(shot(red), 2*25*int(deadline.Seconds())))
		film(w, r, blue, always)
	})))
	p.await("blue")
}

func TestRecordingOnAServerKeepsItsPace(t *testing.T) {
	slow.Test(t)
	t.Parallel()
	file := filepath.Join(t.TempDir(), "loop.mp4")
	ffmpeg(t, "-f lavfi -i color=red:d=2:s=32x16", file)
	p := start(t, open(t, serve(t, func(_ int32, w http.ResponseWriter, r *http.Request) {
		http.ServeFile(w, r, file)
	})))
	p.expectMessage("the pictures ended")
	// A slow machine can only make the pictures later.
	if last, _ := p.feed.Updated(); last < 1200*time.Millisecond {
		t.Errorf("2 s of video played in %v", last)
	}
}

func TestSnapshotIsNotRepeated(t *testing.T) {
	t.Parallel()
	address := serve(t, func(_ int32, w http.ResponseWriter, _ *http.Request) {
		_ = jpeg.Encode(w, image.NewGray(image.Rect(0, 0, 32, 16)), nil)
	})
	start(t, open(t, address+"/snapshot.jpg")).expectMessage("the pictures ended")
}

func TestStoppingEndsAStalledFFmpeg(t *testing.T) {
	t.Parallel()
	connected, gone := make(chan struct{}), make(chan struct{})
	p := start(t, open(t, serve(t, func(_ int32, _ http.ResponseWriter, r *http.Request) {
		close(connected)
		<-r.Context().Done()
		close(gone)
	})))
	<-connected
	p.stop()
	select {
	case <-gone:
		p.expectNoMessage()
	case <-time.After(deadline):
		t.Fatal("ffmpeg is still connected after Run returned")
	}
}
