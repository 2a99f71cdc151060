package picture

import (
	"bytes"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/gif"
	"image/jpeg"
	"image/png"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/bmp"
	"golang.org/x/image/draw"
)

var red, blue, white = color.RGBA{
	255, 0, 0, 255,
}, color.RGBA{0, 0, 255, 255}, color.RGBA{255, 255, 255, 255}

// halves is twice as wide as high.
func halves(left, right color.RGBA) image.Image {
	pixels := image.NewRGBA(image.Rect(0, 0, 400, 200))
	draw.Draw(pixels, pixels.Rect, image.NewUniform(right), image.Point{}, draw.Src)
	draw.Draw(pixels, image.Rect(0, 0, 200, 200), image.NewUniform(left), image.Point{}, draw.Src)
	return pixels
}

func encoded(encode func(io.Writer, image.Image) error, pixels image.Image) []byte {
	var out bytes.Buffer
	_ = encode(&out, pixels)
	return out.Bytes()
}

func asJPEG(w io.Writer, m image.Image) error { return jpeg.Encode(w, m, nil) }

func svg(content string) []byte {
	return []byte(`<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" ` +
		`viewBox="0 0 400 200">` + content + `</svg>`)
}

func needSVG(t *testing.T) {
	if _, err := exec.LookPath(svgProgram); err != nil {
		t.Skip(svgProgram + " is not installed")
	}
}

// wantHalves looks at a quarter and three quarters of the diagonal.
func wantHalves(t *testing.T, name string, file []byte, size image.Point, first, second color.RGBA) {
	t.Helper()
	result := Prepare(t.Context(), [][]byte{file})[0]
	pixels, err := Draw(result.URI, image.Pt(40, 40))
	if err != nil {
		t.Fatalf("%s: %v", name, errors.Join(result.Err, err))
	}
	isNear := func(quarters int, want color.RGBA) bool {
		got := pixels.RGBAAt(size.X*quarters/4, size.Y*quarters/4)
		apart := func(a, b uint8) uint8 { return max(a, b) - min(a, b) }
		return max(apart(got.R, want.R), apart(got.G, want.G), apart(got.B, want.B)) < 12
	}
	if pixels.Rect.Size() != size || !isNear(1, first) || !isNear(3, second) {
		t.Errorf("%s is of %v, and not %v and %v", name, pixels.Rect.Size(), first, second)
	}
}

func TestEachFormatIsRead(t *testing.T) {
	wide := image.Pt(40, 20)
	webp, _ := base64.StdEncoding.DecodeString(
		"UklGRigAAABXRUJQVlA4TBsAAAAvJ8AEAA8Q87//8x8OBAKEA/+1BgRE9D9K2AMA")
	for name, file := range map[string][]byte{
		"PNG": encoded(png.Encode, halves(red, blue)), "BMP": encoded(bmp.Encode, halves(red, blue)),
		"JPEG": encoded(asJPEG, halves(red, blue)), "WebP": webp,
		"GIF": encoded(func(w io.Writer, m image.Image) error { return gif.Encode(w, m, nil) },
			halves(red, blue)),
	} {
		wantHalves(t, name, file, wide, red, blue)
	}
	black, none := color.RGBA{A: 255}, color.RGBA{}
	wantHalves(t, "a dark symbol", encoded(png.Encode, halves(black, none)), wide, black, white)
	wantHalves(t, "a light one", encoded(png.Encode, halves(white, none)), wide, white,
		color.RGBA{32, 32, 32, 255})

	const turnedRight = "\xff\xd8\xff\xe1\x00\x22Exif\x00\x00MM\x00\x2a\x00\x00\x00\x08" +
		"\x00\x01\x01\x12\x00\x03\x00\x00\x00\x01\x00\x06\x00\x00\x00\x00\x00\x00"
	photograph := append([]byte(turnedRight), encoded(asJPEG, halves(red, blue))[2:]...)
	wantHalves(t, "a turned photograph", photograph, image.Pt(20, 40), red, blue)
}

func TestAnSVGIsDrawnAndFetchesNothing(t *testing.T) {
	needSVG(t)
	secret := encoded(png.Encode, halves(blue, blue))
	server := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("it fetched a URL")
	}))
	defer server.Close()
	t.Chdir(t.TempDir())
	path, _ := filepath.Abs("secret.png")
	if err := os.WriteFile(path, secret, 0o600); err != nil {
		t.Fatal(err)
	}
	for link, want := range map[string]color.RGBA{
		toURI("png", secret): blue, server.URL: white, "secret.png": white, "file://" + path: white,
	} {
		wantHalves(t, link, svg(`<style>.a{fill:red}</style><rect class="a" width="200" height="200"/>`+
			`<image x="200" width="400" height="200" xlink:href="`+link+`"/>`), image.Pt(40, 20), red, want)
	}
}

func TestAnSVGCannotHangOrFillTheMemory(t *testing.T) {
	needSVG(t)
	slow := svg(`<filter id="f"><feTurbulence baseFrequency="1" numOctaves="9"/></filter>` +
		strings.Repeat(`<rect width="400" height="200" filter="url(#f)"/>`, 5000))
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	if _, err := drawSVG(ctx, slow, MaxSidePx); err == nil || !strings.Contains(err.Error(), "too long") {
		t.Errorf("a slow one gave %v", err)
	}
	// A surface of this size takes 576 MB.
	if _, err := drawSVG(t.Context(), []byte(
		`<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1 1"/>`,
	),
		12000); err == nil || !strings.Contains(err.Error(), "too complex") {
		t.Errorf("a large one gave %v", err)
	}
}

func TestAMissingProgramIsNamed(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := Prepare(t.Context(), [][]byte{svg("")})[0].Err; !errors.Is(err, errNoSVGProgram) {
		t.Error(err)
	}
}

func TestManyPicturesShareTheRoom(t *testing.T) {
	noise := image.NewGray(image.Rect(0, 0, 256, 256))
	_, _ = rand.NewChaCha8([32]byte{}).Read(noise.Pix)
	file := encoded(png.Encode, noise)
	alone := Prepare(t.Context(), [][]byte{file})[0].URI
	// The empty ones cost nothing but their share.
	amongMany := Prepare(t.Context(), slices.Insert(make([][]byte, 1999), 0, file))[0].URI
	if share := budgetBytes / 2000; len(
		alone,
	) <= share || len(amongMany) > share || !IsThumbnail(amongMany) {
		t.Errorf("alone it takes %d bytes, and among many %d", len(alone), len(amongMany))
	}
}

func TestDataURIsAreReadAsProgramsWriteThem(t *testing.T) {
	for uri, want := range map[string]string{
		"data:image/svg+xml;utf8,%3Csvg a='1+1'/%3E": "<svg a='1+1'/>", "data:,50% wide": "50% wide",
		"DATA:image/png;charset=x;base64,YW\n I%3D": "ab", "data:;base64,YWI": "ab",
	} {
		if got, err := FromURI(uri); string(got) != want {
			t.Errorf("%q gave %q, %v", uri, got, err)
		}
	}
}

func FuzzPrepare(f *testing.F) {
	small := scaled(halves(red, blue), image.Pt(8, 8))
	for _, encode := range []func(io.Writer, image.Image) error{png.Encode, bmp.Encode, asJPEG} {
		f.Add(encoded(encode, small))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		orientation(fmt.Appendf(nil, "\xff\xd8Exif\x00\x00%s", data))
		if r := Prepare(t.Context(), [][]byte{data})[0]; r.Err == nil && !IsThumbnail(r.URI) {
			t.Errorf("it made %.60q", r.URI)
		}
	})
}
