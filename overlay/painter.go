package overlay

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"slices"
	"unsafe"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/internal/shader"
)

// vertex is one corner of a quad, as quad.vert reads it.
type vertex struct {
	x, y, texelX, texelY float32
	colour, swing        color.RGBA
}

const verticesAQuad = 6

// set writes in place, which is several times as fast as copying a vertex there.
func (v *vertex) set(x, y, texelX, texelY int, q *quad) {
	v.x, v.y, v.texelX, v.texelY = float32(x), float32(y), float32(texelX), float32(texelY)
	v.colour, v.swing = q.colour, q.swing
}

// frame is what to paint, from the back to the front.
type frame struct {
	background color.RGBA // or the zero value, to leave what is there
	quads      []quad
	// Those from patternsFrom up to patternsTo are textures. They have a program of their own, so that in
	// software no other pixel pays for its arithmetic.
	patternsFrom, patternsTo int
	// Those from there up to picturesTo are painted from the sheet, in place of the atlas.
	picturesTo int
	sheet      *image.RGBA
}

type program struct {
	name     uint32
	windowPx int32 // a uniform's location
}

func newProgram(fragment string) (program, error) {
	name, err := shader.Link("quad", fragment)
	if err != nil {
		return program{}, err
	}
	return program{name, gl.GetUniformLocation(name, gl.Str("windowPx\x00"))}, nil
}

// draw paints the quads from one position up to another.
func (p program) draw(from, to int, window image.Point) {
	if from < to {
		gl.UseProgram(p.name)
		gl.Uniform2f(p.windowPx, float32(window.X), float32(window.Y))
		gl.DrawArrays(gl.TRIANGLES, int32(verticesAQuad*from), int32(verticesAQuad*(to-from)))
	}
}

// painter owns the OpenGL objects, and paints a frame in one call, or with textures in three.
type painter struct {
	plain, pattern         program
	array, buffer, texture uint32
	background             [4]float32 // kept, since a local one handed to OpenGL would be allocated
	vertices               []vertex
	host                   hostState
	pictures               picturePainter
}

func newPainter() (*painter, error) {
	if err := gl.Init(); err != nil {
		return nil, fmt.Errorf("OpenGL 3.3 is needed, but %w is missing: update the graphics driver", err)
	}
	if err := checkContext(); err != nil {
		return nil, err
	}
	plain, err := newProgram("quad")
	if err != nil {
		return nil, err
	}
	pattern, err := newProgram("pattern")
	if err != nil {
		gl.DeleteProgram(plain.name)
		return nil, err
	}
	p := &painter{plain: plain, pattern: pattern}
	if err := p.pictures.prepare(); err != nil {
		p.close()
		return nil, err
	}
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
	gl.VertexAttribPointerWithOffset(3, 4, gl.UNSIGNED_BYTE, true, stride, unsafe.Offsetof(v.swing))
	for attribute := range uint32(4) {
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
	gl.BindVertexArray(p.array)
	gl.BindBuffer(gl.ARRAY_BUFFER, p.buffer)
	gl.BindTexture(gl.TEXTURE_2D, p.texture)
}

func (p *painter) paint(f *frame, window image.Point, masks *atlas) {
	p.host.borrow()
	defer p.host.restore()
	p.bind()
	upload(masks)
	if c := f.background; c.A != 0 {
		p.background = [4]float32{float32(c.R) / 255, float32(c.G) / 255, float32(c.B) / 255, 1}
		gl.ClearBufferfv(gl.COLOR, 0, &p.background[0])
	}
	if len(f.quads) == 0 {
		return
	}
	p.vertices = appendVertices(p.vertices[:0], f.quads)
	gl.Viewport(0, 0, int32(window.X), int32(window.Y))
	gl.BufferData(gl.ARRAY_BUFFER, len(p.vertices)*int(unsafe.Sizeof(vertex{})),
		unsafe.Pointer(&p.vertices[0]), gl.STREAM_DRAW)
	p.plain.draw(0, f.patternsFrom, window)
	p.pattern.draw(f.patternsFrom, f.patternsTo, window)
	p.pictures.draw(f, window, p.texture)
	p.plain.draw(f.picturesTo, len(f.quads), window)
}

// appendVertices appends two triangles for each quad.
func appendVertices(vertices []vertex, quads []quad) []vertex {
	for i := range quads {
		q := &quads[i]
		b, m := &q.bounds, &q.mask
		vertices = slices.Grow(vertices, verticesAQuad)[:len(vertices)+verticesAQuad]
		v := vertices[len(vertices)-verticesAQuad:]
		v[0].set(b.Min.X, b.Min.Y, m.Min.X, m.Min.Y, q)
		v[1].set(b.Max.X, b.Min.Y, m.Max.X, m.Min.Y, q)
		v[2].set(b.Min.X, b.Max.Y, m.Min.X, m.Max.Y, q)
		v[3].set(b.Min.X, b.Max.Y, m.Min.X, m.Max.Y, q)
		v[4].set(b.Max.X, b.Min.Y, m.Max.X, m.Min.Y, q)
		v[5].set(b.Max.X, b.Max.Y, m.Max.X, m.Max.Y, q)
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
	p.pictures.close()
	gl.DeleteProgram(p.plain.name)
	gl.DeleteProgram(p.pattern.name)
	gl.DeleteVertexArrays(1, &p.array)
	gl.DeleteBuffers(1, &p.buffer)
	gl.DeleteTextures(1, &p.texture)
	// The host may be given these names next.
	p.plain, p.pattern, p.array, p.buffer, p.texture = program{}, program{}, 0, 0, 0
}
