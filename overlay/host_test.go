package overlay_test

import (
	"testing"

	"github.com/go-gl/gl/v3.3-core/gl"

	"fovea/internal/shader"
	"fovea/overlay"
)

var awkwardCapabilities = []uint32{
	gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.CULL_FACE, gl.RASTERIZER_DISCARD,
	gl.FRAMEBUFFER_SRGB, gl.COLOR_LOGIC_OP, gl.CLIP_DISTANCE0, gl.DITHER,
}

// makeAwkward leaves the context as a game engine might.
func makeAwkward(t *testing.T) {
	program, err := shader.Link("picture", "picture")
	check(t, err)
	gl.UseProgram(program)
	var array, sampler uint32
	var buffers, textures [2]uint32
	gl.GenVertexArrays(1, &array)
	gl.BindVertexArray(array)
	gl.GenBuffers(2, &buffers[0])
	gl.BindBuffer(gl.ARRAY_BUFFER, buffers[0])
	gl.BindBuffer(gl.PIXEL_UNPACK_BUFFER, buffers[1])
	gl.GenSamplers(1, &sampler)
	gl.BindSampler(0, sampler)
	gl.GenTextures(2, &textures[0])
	gl.BindTexture(gl.TEXTURE_2D, textures[0])
	gl.ActiveTexture(gl.TEXTURE3)
	gl.BindTexture(gl.TEXTURE_2D, textures[1])
	gl.PixelStorei(gl.UNPACK_ROW_LENGTH, 7)
	gl.PixelStorei(gl.UNPACK_SKIP_PIXELS, 2)
	gl.PixelStorei(gl.UNPACK_ALIGNMENT, 8)
	gl.Viewport(1, 2, 3, 4)
	gl.Scissor(0, 0, 1, 1)
	gl.CullFace(gl.FRONT_AND_BACK)
	gl.LogicOp(gl.XOR)
	gl.PolygonMode(gl.FRONT_AND_BACK, gl.LINE)
	gl.ColorMask(false, true, false, true)
	gl.BlendFuncSeparate(gl.DST_COLOR, gl.SRC_COLOR, gl.ZERO, gl.DST_ALPHA)
	gl.BlendEquationSeparate(gl.MAX, gl.FUNC_SUBTRACT)
	for _, capability := range awkwardCapabilities {
		gl.Enable(capability)
	}
}

// settings reads the context's state, keyed by texture unit and name.
func settings() map[[2]uint32][4]int32 {
	found := map[[2]uint32][4]int32{}
	note := func(unit uint32, names ...uint32) {
		for _, name := range names {
			var value [4]int32
			gl.GetIntegerv(name, &value[0])
			found[[2]uint32{unit, name}] = value
		}
	}
	note(0, awkwardCapabilities...)
	note(0, gl.CURRENT_PROGRAM, gl.VERTEX_ARRAY_BINDING, gl.ARRAY_BUFFER_BINDING, gl.ACTIVE_TEXTURE,
		gl.PIXEL_UNPACK_BUFFER_BINDING, gl.DRAW_FRAMEBUFFER_BINDING, gl.VIEWPORT, gl.SCISSOR_BOX,
		gl.UNPACK_ROW_LENGTH, gl.UNPACK_SKIP_PIXELS, gl.UNPACK_ALIGNMENT, gl.POLYGON_MODE,
		gl.COLOR_WRITEMASK, gl.BLEND, gl.BLEND_SRC_RGB, gl.BLEND_DST_RGB, gl.BLEND_SRC_ALPHA,
		gl.BLEND_DST_ALPHA, gl.BLEND_EQUATION_RGB, gl.BLEND_EQUATION_ALPHA)
	for _, unit := range []uint32{gl.TEXTURE0, gl.TEXTURE3} {
		gl.ActiveTexture(unit)
		note(unit, gl.TEXTURE_BINDING_2D, gl.SAMPLER_BINDING)
	}
	return found
}

func TestHostStateIsKeptAndChangesNoPixel(t *testing.T) {
	withCanvas(t, drive(t), 640, 360, func(c *canvas) {
		scene := busyScene()
		want := c.shoot(scene)
		c.clear()
		makeAwkward(t)
		before := settings()

		guest, err := overlay.New(drive(t))
		check(t, err)
		guest.Draw(&scene, 640, 360, c.viewing)
		guest.Close()

		for key, value := range settings() {
			if value != before[key] {
				t.Errorf("setting %#x went from %v to %v", key, before[key], value)
			}
		}
		if _, count := changed(want, c.read()); count > 0 {
			t.Errorf("the host's state changed %d pixels", count)
		}
	})
}
