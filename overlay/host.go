package overlay

import "github.com/go-gl/gl/v3.3-core/gl"

// switchedOff lists what a host may have enabled that would hide a target or change its colour.
var switchedOff = [...]uint32{
	gl.DEPTH_TEST, gl.STENCIL_TEST, gl.SCISSOR_TEST, gl.CULL_FACE, gl.RASTERIZER_DISCARD,
	gl.FRAMEBUFFER_SRGB, gl.DITHER, gl.COLOR_LOGIC_OP, gl.POLYGON_SMOOTH,
	gl.SAMPLE_ALPHA_TO_COVERAGE, gl.SAMPLE_ALPHA_TO_ONE, gl.SAMPLE_COVERAGE, gl.SAMPLE_MASK,
	gl.CLIP_DISTANCE0, gl.CLIP_DISTANCE1, gl.CLIP_DISTANCE2, gl.CLIP_DISTANCE3,
	gl.CLIP_DISTANCE4, gl.CLIP_DISTANCE5, gl.CLIP_DISTANCE6, gl.CLIP_DISTANCE7,
	alphaTest, polygonStipple,
}

// These end the list, since only a compatibility context has them.
const (
	alphaTest, polygonStipple = 0x0BC0, 0x0B42
	legacyCapabilities        = 2
)

// zeroed lists the settings that would garble the atlas on its way to the texture. The alignment is
// not among them, as the atlas's width suits any.
var zeroed = [...]uint32{gl.UNPACK_ROW_LENGTH, gl.UNPACK_SKIP_ROWS, gl.UNPACK_SKIP_PIXELS}

// hostState is all of the context's state that the overlay changes. It is kept between frames
// because a local variable handed to OpenGL would be allocated each time.
type hostState struct {
	isLegacy     bool // a compatibility context
	capabilities []uint32

	program, array, buffer, unpackBuffer int32
	activeTexture, texture, sampler      int32
	viewport                             [4]int32
	polygonMode                          [2]int32
	colourMask                           [4]bool
	enabled                              [len(switchedOff)]bool
	unpack                               [len(zeroed)]int32

	blend                             bool
	sourceRGB, destRGB, modeRGB       int32
	sourceAlpha, destAlpha, modeAlpha int32
}

// identify finds out which kind of context this is.
func (h *hostState) identify() {
	var profile int32
	gl.GetIntegerv(gl.CONTEXT_PROFILE_MASK, &profile)
	h.isLegacy, h.capabilities = profile&gl.CONTEXT_COMPATIBILITY_PROFILE_BIT != 0, switchedOff[:]
	if !h.isLegacy {
		h.capabilities = switchedOff[:len(switchedOff)-legacyCapabilities]
	}
}

// borrow notes the host's state, then sets the context up for blending in two dimensions.
func (h *hostState) borrow() {
	gl.GetIntegerv(gl.CURRENT_PROGRAM, &h.program)
	gl.GetIntegerv(gl.VERTEX_ARRAY_BINDING, &h.array)
	gl.GetIntegerv(gl.ARRAY_BUFFER_BINDING, &h.buffer)
	gl.GetIntegerv(gl.VIEWPORT, &h.viewport[0])

	gl.GetIntegerv(gl.ACTIVE_TEXTURE, &h.activeTexture)
	gl.ActiveTexture(gl.TEXTURE0)
	gl.GetIntegerv(gl.TEXTURE_BINDING_2D, &h.texture)
	gl.GetIntegerv(gl.SAMPLER_BINDING, &h.sampler)
	gl.BindSampler(0, 0)

	gl.GetIntegerv(gl.PIXEL_UNPACK_BUFFER_BINDING, &h.unpackBuffer)
	gl.BindBuffer(gl.PIXEL_UNPACK_BUFFER, 0)
	for i, setting := range zeroed {
		gl.GetIntegerv(setting, &h.unpack[i])
		gl.PixelStorei(setting, 0)
	}
	for i, capability := range h.capabilities {
		h.enabled[i] = gl.IsEnabled(capability)
		if h.enabled[i] {
			gl.Disable(capability)
		}
	}
	gl.GetIntegerv(gl.POLYGON_MODE, &h.polygonMode[0])
	gl.PolygonMode(gl.FRONT_AND_BACK, gl.FILL)
	gl.GetBooleanv(gl.COLOR_WRITEMASK, &h.colourMask[0])
	gl.ColorMaski(0, true, true, true, true)

	h.blend = gl.IsEnabledi(gl.BLEND, 0)
	gl.GetIntegerv(gl.BLEND_SRC_RGB, &h.sourceRGB)
	gl.GetIntegerv(gl.BLEND_DST_RGB, &h.destRGB)
	gl.GetIntegerv(gl.BLEND_SRC_ALPHA, &h.sourceAlpha)
	gl.GetIntegerv(gl.BLEND_DST_ALPHA, &h.destAlpha)
	gl.GetIntegerv(gl.BLEND_EQUATION_RGB, &h.modeRGB)
	gl.GetIntegerv(gl.BLEND_EQUATION_ALPHA, &h.modeAlpha)
	gl.Enablei(gl.BLEND, 0)
	gl.BlendFunc(gl.ONE, gl.ONE_MINUS_SRC_ALPHA)
	gl.BlendEquation(gl.FUNC_ADD)
}

// restore puts back what borrow noted.
func (h *hostState) restore() {
	gl.UseProgram(uint32(h.program))
	gl.BindVertexArray(uint32(h.array))
	gl.BindBuffer(gl.ARRAY_BUFFER, uint32(h.buffer))
	gl.Viewport(h.viewport[0], h.viewport[1], h.viewport[2], h.viewport[3])

	gl.BindTexture(gl.TEXTURE_2D, uint32(h.texture))
	gl.BindSampler(0, uint32(h.sampler))
	gl.ActiveTexture(uint32(h.activeTexture))

	gl.BindBuffer(gl.PIXEL_UNPACK_BUFFER, uint32(h.unpackBuffer))
	for i, setting := range zeroed {
		gl.PixelStorei(setting, h.unpack[i])
	}
	for i, capability := range h.capabilities {
		if h.enabled[i] {
			gl.Enable(capability)
		}
	}
	gl.PolygonMode(gl.FRONT_AND_BACK, uint32(h.polygonMode[0]))
	if h.isLegacy {
		gl.PolygonMode(gl.BACK, uint32(h.polygonMode[1]))
	}
	gl.ColorMaski(0, h.colourMask[0], h.colourMask[1], h.colourMask[2], h.colourMask[3])

	if !h.blend {
		gl.Disablei(gl.BLEND, 0)
	}
	gl.BlendFuncSeparate(uint32(h.sourceRGB), uint32(h.destRGB),
		uint32(h.sourceAlpha), uint32(h.destAlpha))
	gl.BlendEquationSeparate(uint32(h.modeRGB), uint32(h.modeAlpha))
}
