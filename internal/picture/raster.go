package picture

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	_ "image/gif" // its first frame

	_ "golang.org/x/image/bmp" // for image.Decode
	"golang.org/x/image/draw"
	"golang.org/x/image/math/f64"
	_ "golang.org/x/image/webp" // unless it is animated
)

func decodeRaster(data []byte) (decoded image.Image, err error) {
	decoded, format, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("it is damaged (%w)", err)
	}
	if decoded.Bounds().Empty() {
		return nil, fmt.Errorf("it is an empty %s", format)
	}
	return decoded, nil
}

// orientation returns a JPEG's Exif tag of that name, by which a camera says how it was held, or else
// 1.
func orientation(data []byte) int {
	const tag, entryBytes = 0x0112, 12
	_, tiff, _ := bytes.Cut(data[:min(len(data), 1<<16)], []byte("Exif\x00\x00"))
	if !bytes.HasPrefix(data, []byte{0xff, 0xd8}) || len(tiff) < 8 {
		return 1
	}
	var order binary.ByteOrder = binary.BigEndian
	if tiff[0] == 'I' {
		order = binary.LittleEndian
	}
	entries := tiff[min(int64(order.Uint32(tiff[4:])), int64(len(tiff)-2)):]
	count, entries := order.Uint16(entries), entries[2:]
	for ; count > 0 && len(entries) >= entryBytes; count, entries = count-1, entries[entryBytes:] {
		if order.Uint16(entries) == tag {
			return int(order.Uint16(entries[8:]))
		}
	}
	return 1
}

// upright undoes an Exif orientation, on a copy of a thumbnail's size.
func upright(from image.Image, orientation int) image.Image {
	if orientation < 2 || orientation > 8 {
		return from
	}
	small := scaled(from, image.Pt(MaxSidePx, MaxSidePx))
	size := small.Rect.Size()
	w, h := float64(size.X), float64(size.Y)
	turn := [...]f64.Aff3{
		2: {-1, 0, w, 0, 1, 0}, 3: {-1, 0, w, 0, -1, h}, 4: {1, 0, 0, 0, -1, h}, 5: {0, 1, 0, 1, 0, 0},
		6: {0, -1, h, 1, 0, 0}, 7: {0, -1, h, -1, 0, w}, 8: {0, 1, 0, -1, 0, w},
	}[orientation]
	if turn[0] == 0 {
		size.X, size.Y = size.Y, size.X
	}
	turned := image.NewRGBA(image.Rectangle{Max: size})
	draw.NearestNeighbor.Transform(turned, turn, small, small.Rect, draw.Src, nil)
	return turned
}
