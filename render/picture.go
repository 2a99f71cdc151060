package render

import (
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/internal/shader"
)

// picture is the video texture. Its OpenGL objects stay bound, as the overlay puts back all that it
// changes, and they go with the window's context.
type picture struct {
	size  image.Point // of the texture
	shown bool
}

func (p *picture) create() error {
	program, err := shader.Link("picture", "picture")
	if err != nil {
		return err
	}
	gl.UseProgram(program)
	var array, texture uint32
	gl.GenVertexArrays(1, &array)
	gl.BindVertexArray(array)
	gl.GenTextures(1, &texture)
	gl.BindTexture(gl.TEXTURE_2D, texture)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.LINEAR)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.LINEAR)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, gl.CLAMP_TO_EDGE)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, gl.CLAMP_TO_EDGE)
	gl.ClearColor(0, 0, 0, 1)
	return nil
}

func (p *picture) set(from *image.RGBA) {
	p.shown = from != nil && !from.Rect.Empty()
	if !p.shown {
		return
	}
	width, height := int32(from.Rect.Dx()), int32(from.Rect.Dy())
	if p.size != from.Rect.Size() {
		p.size = from.Rect.Size()
		// Stored in the window's own byte order, it is drawn twice as fast in software.
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA, width, height, 0, gl.BGRA, gl.UNSIGNED_BYTE, nil)
	}
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(from.Stride/4))
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE,
		unsafe.Pointer(&from.Pix[0]))
}

// draw fills the window with the picture, and with black where there is none.
func (p *picture) draw(window image.Point) {
	gl.Clear(gl.COLOR_BUFFER_BIT)
	if p.shown {
		to := letterbox(p.size, window)
		gl.Viewport(int32(to.Min.X), int32(window.Y-to.Max.Y), int32(to.Dx()), int32(to.Dy()))
		gl.DrawArrays(gl.TRIANGLE_STRIP, 0, 4)
	}
}

// letterbox returns the largest rectangle of the picture's shape in the middle of the window.
func letterbox(picture, window image.Point) image.Rectangle {
	size := window
	if picture.X*window.Y > window.X*picture.Y {
		size.Y = (window.X*picture.Y + picture.X/2) / picture.X
	} else {
		size.X = (window.Y*picture.X + picture.Y/2) / picture.Y
	}
	return image.Rectangle{Max: size}.Add(window.Sub(size).Div(2))
}
