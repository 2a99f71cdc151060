package display

import (
	"image"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"fovea/paradigm"
)

// Status is what the render loop last showed.
type Status struct {
	Time      time.Duration
	Viewing   paradigm.Viewing
	RefreshHz float64
	HasVsync  bool
	NoVsync   error // why a timer paces the frames; nil also with no window
	// Timing and RejectedTiming are as [blank.Pacer.Timing] gives them.
	Timing, RejectedTiming string
	Alone, Cue, Text       string
	Page                   int
	IsHidden               bool // as when the screen has blanked
	Flickering             bool
	Progress               float64
	// Frames and LateFrames count from the start of the last run.
	Frames, LateFrames int
}

// board is where the render loop posts for other goroutines. It skips a posting rather than wait.
type board struct {
	mutex  sync.Mutex
	status Status

	pictureMutex  sync.Mutex
	picture       image.RGBA
	pictureWanted atomic.Bool
}

func (b *board) post(status *Status) {
	if b.mutex.TryLock() {
		b.status = *status
		b.mutex.Unlock()
	}
}

// postPicture copies the video's picture, if one has been asked for. Only a larger one allocates.
func (b *board) postPicture(picture *image.RGBA) {
	if picture != nil && b.pictureWanted.Load() && b.pictureMutex.TryLock() {
		b.picture = image.RGBA{
			Pix: append(b.picture.Pix[:0], picture.Pix...), Stride: picture.Stride, Rect: picture.Rect,
		}
		b.pictureWanted.Store(false)
		b.pictureMutex.Unlock()
	}
}

// Shown returns the status, for the render loop itself.
func (d *Display) Shown() Status { return d.shown }

// Status returns it for any goroutine, and may be a frame behind.
func (d *Display) Status() Status {
	d.posted.mutex.Lock()
	defer d.posted.mutex.Unlock()
	return d.posted.status
}

// Picture returns a copy of the video behind the targets, or nil. Any goroutine may call it.
func (d *Display) Picture() *image.RGBA {
	const patience = 100 * time.Millisecond
	b := &d.posted
	b.pictureWanted.Store(true)
	for until := time.Now().Add(patience); b.pictureWanted.Load() && time.Now().Before(until); {
		time.Sleep(patience / 10)
	}
	b.pictureMutex.Lock()
	defer b.pictureMutex.Unlock()
	if picture := b.picture; len(picture.Pix) > 0 {
		picture.Pix = slices.Clone(picture.Pix)
		return &picture
	}
	return nil
}
