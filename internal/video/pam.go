package video

import (
	"bufio"
	"errors"
	"fmt"
	"io"
)

// pamHeader is how ffmpeg starts each picture. PAM is raw pixels with their size in front, so the
// input need not be opened once more to ask for it.
const pamHeader = "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 4\nMAXVAL 255\nTUPLTYPE RGB_ALPHA\nENDHDR\n"

var errNotPicture = errors.New("ffmpeg wrote something other than a picture")

// readPicture reads one picture into the feed's canvas, without publishing it.
func readPicture(r *bufio.Reader, feed *Feed) error {
	if _, err := r.Peek(1); err != nil {
		return err
	}
	var width, height int
	if _, err := fmt.Fscanf(r, pamHeader, &width, &height); err != nil {
		return fmt.Errorf("%w: %w", errNotPicture, err)
	}
	if width < 1 || width > maxWidth || height < 1 || height > maxHeight {
		return fmt.Errorf("%w of at most %d x %d pixels", errNotPicture, maxWidth, maxHeight)
	}
	_, err := io.ReadFull(r, feed.Canvas(width, height).Pix)
	return err
}
