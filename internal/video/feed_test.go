package video

import (
	"bytes"
	"image"
	"sync"
	"testing"
	"time"

	"pgregory.net/rapid"
)

func publishGrey(f *Feed, width int, level byte, at time.Duration) {
	pixels := f.Canvas(width, 2).Pix
	for i := range pixels {
		pixels[i] = level
	}
	f.Publish(at)
}

func isGrey(picture *image.RGBA, level byte) bool {
	return bytes.Count(picture.Pix, []byte{level}) == len(picture.Pix)
}

func TestFeedIsEmptyUntilPublished(t *testing.T) {
	var feed Feed
	feed.Canvas(4, 4)
	if picture, fresh := feed.Newest(); picture != nil || fresh {
		t.Errorf("Newest = %v, %v before any picture was published", picture, fresh)
	}
	if _, ok := feed.Updated(); ok {
		t.Error("Updated reports a picture before any was published")
	}
	feed.Publish(0)
	if at, ok := feed.Updated(); at != 0 || !ok {
		t.Errorf("Updated = %v, %v after a picture at time 0", at, ok)
	}
}

func TestFeedGivesNewestAndLeavesItAlone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var feed Feed
		var published, read byte
		var width int
		var held *image.RGBA
		for _, step := range rapid.SliceOfN(rapid.IntRange(0, 3), 1, 200).Draw(t, "0 reads, else width") {
			if step > 0 {
				published, width = published+1, step
				publishGrey(&feed, width, published, time.Duration(published))
				if at, _ := feed.Updated(); at != time.Duration(published) {
					t.Fatalf("Updated = %d, want %d", at, published)
				}
			} else {
				var fresh bool
				held, fresh = feed.Newest()
				if fresh != (published != read) || (published > 0 && held.Rect.Dx() != width) {
					t.Fatalf("fresh = %v for picture %d after %d, or its width is wrong", fresh, published, read)
				}
				read = published
			}
			if read > 0 && !isGrey(held, read) {
				t.Fatalf("the reader holds %v, want picture %d", held.Pix, read)
			}
		}
	})
}

func TestFeedNeverTearsOrGoesBack(t *testing.T) {
	const last = 20000
	var feed Feed
	var producer sync.WaitGroup
	defer producer.Wait()
	producer.Go(func() {
		for n := 1; n <= last; n++ {
			publishGrey(&feed, 1+n/256, byte(n), 0) // the width holds the number's high byte
		}
	})
	for seen := 0; seen < last; {
		if picture, fresh := feed.Newest(); fresh {
			n := (picture.Rect.Dx()-1)*256 + int(picture.Pix[0])
			if n <= seen || !isGrey(picture, byte(n)) {
				t.Fatalf("picture %d, after %d, is torn or stale", n, seen)
			}
			seen = n
		}
	}
}

func TestFeedDoesNotAllocate(t *testing.T) {
	var feed Feed
	allocations := testing.AllocsPerRun(5, func() {
		for range 3 {
			publishGrey(&feed, 64, 1, 0)
			feed.Newest()
		}
	})
	if allocations != 0 {
		t.Errorf("%g allocations for three pictures", allocations)
	}
}
