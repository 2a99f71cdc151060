package video

import (
	"image"
	"sync/atomic"
	"time"
)

// Feed passes pictures from one producer to one reader. The newest picture wins, and neither side
// ever waits for the other. The zero Feed is empty and ready to use; it must not be copied.
//
// It is a triple buffer: the producer and the reader each own a picture, and swap theirs with the
// spare one in a single atomic step.
type Feed struct {
	pictures [3]*image.RGBA
	drawing  uint32        // the producer's index
	spare    atomic.Uint32 // the spare's index ^ spareKey, with the unread flag
	showing  uint32        // the reader's index ^ showingKey

	updated   atomic.Int64
	published atomic.Bool
}

// The keys make the three indices differ in the zero Feed.
const (
	spareKey   = 1
	showingKey = 2
	unread     = 4
)

// Canvas returns the picture to draw next. It holds some older picture, so every pixel must be
// drawn; its rows follow each other with no padding. Only the producer may call it.
func (f *Feed) Canvas(width, height int) *image.RGBA {
	bounds := image.Rect(0, 0, width, height)
	if canvas := f.pictures[f.drawing]; canvas == nil || canvas.Rect != bounds {
		f.pictures[f.drawing] = image.NewRGBA(bounds)
	}
	return f.pictures[f.drawing]
}

// Publish makes the last canvas the newest picture, as of the given time. Only the producer may
// call it, once for each canvas, and must then leave that canvas alone.
func (f *Feed) Publish(at time.Duration) {
	f.drawing = (f.spare.Swap((f.drawing^spareKey)|unread) &^ unread) ^ spareKey
	f.updated.Store(int64(at))
	f.published.Store(true)
}

// Newest returns the picture last published, or nil before the first, and whether this is the
// first call to return it. The picture is valid until the next call. Only the reader may call it;
// it neither blocks nor allocates.
func (f *Feed) Newest() (picture *image.RGBA, fresh bool) {
	fresh = f.spare.Load()&unread != 0
	if fresh {
		taken := f.spare.Swap(f.showing^showingKey^spareKey) &^ unread
		f.showing = taken ^ spareKey ^ showingKey
	}
	return f.pictures[f.showing^showingKey], fresh
}

// Updated returns the time of the newest picture, and false before the first. Any goroutine may
// call it.
func (f *Feed) Updated() (time.Duration, bool) {
	if !f.published.Load() {
		return 0, false
	}
	return time.Duration(f.updated.Load()), true
}
