package render

import (
	"image"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"
)

// picture is the video texture. It is copied to the window by a blit, which needs no shader.
type picture struct {
	texture, framebuffer uint32
	size                 image.Point // of the texture
	shown                bool
}

func (p *picture) set(from *image.RGBA) {
	if p.shown = from != nil && !from.Rect.Empty(); !p.shown {
		return
	}
	if p.texture == 0 {
		gl.GenTextures(1, &p.texture)
		gl.GenFramebuffers(1, &p.framebuffer)
	}
	width, height := int32(from.Rect.Dx()), int32(from.Rect.Dy())
	gl.BindTexture(gl.TEXTURE_2D, p.texture)
	if p.size != from.Rect.Size() {
		p.size = from.Rect.Size()
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.RGBA8, width, height, 0, gl.RGBA, gl.UNSIGNED_BYTE, nil)
		gl.BindFramebuffer(gl.READ_FRAMEBUFFER, p.framebuffer)
		gl.FramebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, p.texture, 0)
		gl.BindFramebuffer(gl.READ_FRAMEBUFFER, 0)
	}
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, int32(from.Stride/4))
	gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE,
		unsafe.Pointer(&from.Pix[0]))
}

// draw fills the window with the picture, and with black where there is none.
func (p *picture) draw(window image.Point) {
	gl.ClearColor(0, 0, 0, 1)
	if !p.shown {
		gl.Clear(gl.COLOR_BUFFER_BIT)
		return
	}
	to := letterbox(p.size, window)
	if to.Size() != window {
		gl.Clear(gl.COLOR_BUFFER_BIT)
	}
	filter := uint32(gl.LINEAR)
	if to.Size() == p.size {
		filter = gl.NEAREST
	}
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, p.framebuffer)
	gl.BlitFramebuffer(0, 0, int32(p.size.X), int32(p.size.Y),
		int32(to.Min.X), int32(window.Y-to.Min.Y), int32(to.Max.X), int32(window.Y-to.Max.Y), // rows go up
		gl.COLOR_BUFFER_BIT, filter)
	gl.BindFramebuffer(gl.READ_FRAMEBUFFER, 0)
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
