package overlay

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/internal/shader"
)

// vertex is one corner of a quad, as quad.vert reads it.
type vertex struct {
	x, y, texelX, texelY float32
	colour               color.RGBA
}

// painter owns the OpenGL objects, and paints a frame's quads in one call.
type painter struct {
	program, array, buffer, texture uint32
	windowPx                        int32 // a uniform's location
	vertices                        []vertex
	host                            hostState
}

func newPainter() (*painter, error) {
	if err := gl.Init(); err != nil {
		return nil, fmt.Errorf("OpenGL 3.3 is needed, but %w is missing: update the graphics driver", err)
	}
	if err := checkContext(); err != nil {
		return nil, err
	}
	program, err := shader.Link("quad")
	if err != nil {
		return nil, err
	}
	p := &painter{program: program}
	p.windowPx = gl.GetUniformLocation(p.program, gl.Str("windowPx\x00"))
	gl.GenVertexArrays(1, &p.array)
	gl.GenBuffers(1, &p.buffer)
	gl.GenTextures(1, &p.texture)

	p.host.identify()
	p.host.borrow()
	defer p.host.restore()
	p.bind()
	var v vertex
	stride := int32(unsafe.Sizeof(v))
	gl.VertexAttribPointerWithOffset(0, 2, gl.FLOAT, false, stride, unsafe.Offsetof(v.x))
	gl.VertexAttribPointerWithOffset(1, 2, gl.FLOAT, false, stride, unsafe.Offsetof(v.texelX))
	gl.VertexAttribPointerWithOffset(2, 4, gl.UNSIGNED_BYTE, true, stride, unsafe.Offsetof(v.colour))
	for attribute := range uint32(3) {
		gl.EnableVertexAttribArray(attribute)
	}
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST)
	gl.TexParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST)
	return p, nil
}

func checkContext() error {
	if gl.GetString(gl.VERSION) == nil {
		return errors.New("no OpenGL context is current: make one current on this thread first")
	}
	return nil
}

func (p *painter) bind() {
	gl.UseProgram(p.program)
	gl.BindVertexArray(p.array)
	gl.BindBuffer(gl.ARRAY_BUFFER, p.buffer)
	gl.BindTexture(gl.TEXTURE_2D, p.texture)
}

func (p *painter) paint(quads []quad, window image.Point, masks *atlas) {
	p.host.borrow()
	defer p.host.restore()
	p.bind()
	upload(masks)
	if len(quads) == 0 {
		return
	}
	p.vertices = appendVertices(p.vertices[:0], quads)
	gl.Viewport(0, 0, int32(window.X), int32(window.Y))
	gl.Uniform2f(p.windowPx, float32(window.X), float32(window.Y))
	gl.BufferData(gl.ARRAY_BUFFER, len(p.vertices)*int(unsafe.Sizeof(vertex{})),
		unsafe.Pointer(&p.vertices[0]), gl.STREAM_DRAW)
	gl.DrawArrays(gl.TRIANGLES, 0, int32(len(p.vertices)))
}

// appendVertices appends two triangles for each quad.
func appendVertices(vertices []vertex, quads []quad) []vertex {
	for _, q := range quads {
		corner := func(x, y, texelX, texelY int) vertex {
			return vertex{float32(x), float32(y), float32(texelX), float32(texelY), q.colour}
		}
		b, m := q.bounds, q.mask
		topRight := corner(b.Max.X, b.Min.Y, m.Max.X, m.Min.Y)
		bottomLeft := corner(b.Min.X, b.Max.Y, m.Min.X, m.Max.Y)
		vertices = append(vertices,
			corner(b.Min.X, b.Min.Y, m.Min.X, m.Min.Y), topRight, bottomLeft,
			bottomLeft, topRight, corner(b.Max.X, b.Max.Y, m.Max.X, m.Max.Y))
	}
	return vertices
}

// upload brings the bound texture up to date with the atlas.
func upload(a *atlas) {
	if a.changed.Empty() {
		return
	}
	top, rows := a.changed.Min.Y, int32(a.changed.Dy())
	pixels := unsafe.Pointer(&a.pixels.Pix[top*atlasWidthPx])
	if a.changed == a.pixels.Rect {
		gl.TexImage2D(gl.TEXTURE_2D, 0, gl.R8, atlasWidthPx, rows, 0, gl.RED, gl.UNSIGNED_BYTE, pixels)
	} else {
		gl.TexSubImage2D(gl.TEXTURE_2D, 0, 0, int32(top), atlasWidthPx, rows,
			gl.RED, gl.UNSIGNED_BYTE, pixels)
	}
	a.changed = image.Rectangle{}
}

func (p *painter) close() {
	gl.DeleteProgram(p.program)
	gl.DeleteVertexArrays(1, &p.array)
	gl.DeleteBuffers(1, &p.buffer)
	gl.DeleteTextures(1, &p.texture)
	p.program, p.array, p.buffer, p.texture = 0, 0, 0, 0 // the host may be given these names next
}
