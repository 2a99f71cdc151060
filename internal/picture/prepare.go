package picture

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

const (
	// MaxBytes is the size of the largest file.
	MaxBytes = 24 << 20
	// budgetBytes is the room for all thumbnails of a layout, which every recording holds.
	budgetBytes = 8 << 20
	// maxPixels lets a phone's photograph through. Those above largePixels are decoded one at a time.
	maxPixels, largePixels = 50e6, 4e6
	maxTime                = 2 * time.Minute
)

// ErrOversized is in the error of a picture that is not even tried.
var ErrOversized = errors.New("make it smaller")

// Check looks at a file's header only.
func Check(data []byte) error {
	if len(data) > MaxBytes {
		return fmt.Errorf("it is over the limit of %d MiB: %w", MaxBytes>>20, ErrOversized)
	}
	header, _, err := image.DecodeConfig(bytes.NewReader(data))
	switch {
	case float64(header.Width)*float64(header.Height) > maxPixels:
		return fmt.Errorf("it has %d × %d pixels, and the limit is %g million: %w", header.Width,
			header.Height, maxPixels/1e6, ErrOversized)
	case errors.Is(err, image.ErrFormat) && isSVG(data):
	case errors.Is(err, image.ErrFormat):
		return errors.New("it is no PNG, JPEG, GIF, WebP, BMP or SVG")
	case err != nil:
		return fmt.Errorf("it is damaged (%w)", err)
	}
	return nil
}

// Result is a thumbnail, or why there is none.
type Result struct {
	URI string
	Err error
}

// Prepare makes a thumbnail of each file. The more there are, the smaller each is, and the first have
// first claim to the room and the time.
func Prepare(ctx context.Context, files [][]byte) []Result {
	ctx, cancel := context.WithTimeout(ctx, maxTime)
	defer cancel()
	results, share := make([]Result, len(files)), budgetBytes/max(1, len(files))
	var next atomic.Int64
	var large sync.Mutex
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), 8, len(files)) {
		workers.Go(func() {
			for i := next.Add(1) - 1; i < int64(len(files)); i = next.Add(1) - 1 {
				results[i].URI, results[i].Err = prepare(ctx, files[i], share, &large)
			}
		})
	}
	workers.Wait()
	total := 0
	for i := range results {
		if total += len(results[i].URI); total > budgetBytes && results[i].Err == nil {
			results[i] = Result{Err: fmt.Errorf("the pictures before it fill the %d MiB that a layout has "+
				"for them", budgetBytes>>20)}
		}
	}
	return results
}

func prepare(ctx context.Context, data []byte, shareBytes int, large *sync.Mutex) (string, error) {
	const leastSidePx = 64 // below which a symbol is hard to know
	if err := Check(data); err != nil {
		return "", err
	}
	header, _, notRaster := image.DecodeConfig(bytes.NewReader(data))
	if header.Width*header.Height > largePixels {
		large.Lock()
		defer large.Unlock()
	}
	if ctx.Err() != nil {
		return "", errors.New("the pictures before it took all the time")
	}
	var decoded image.Image
	var err error
	if notRaster != nil {
		decoded, err = drawSVG(ctx, data, MaxSidePx)
	} else {
		decoded, err = decodeRaster(data)
	}
	if err != nil {
		return "", err
	}
	decoded = upright(decoded, orientation(data))
	// A symbol takes about a byte for four pixels, so there is no use in trying a larger size.
	sidePx := MaxSidePx
	for sidePx > leastSidePx && sidePx*sidePx/5 > shareBytes {
		sidePx = max(sidePx*7/8, leastSidePx)
	}
	for ; ; sidePx = max(sidePx*3/4, leastSidePx) {
		if uri := thumbnail(decoded, sidePx); len(uri) <= shareBytes || sidePx == leastSidePx {
			return uri, nil
		}
	}
}
