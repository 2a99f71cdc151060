#version 330 core
// Paints a target's picture from its page's sheet, one texel to a pixel, at the colour's opacity.

uniform sampler2D sheet;

in vec2 texel;
flat in vec4 colour;

out vec4 pixel;

void main() {
	pixel = colour.a * texelFetch(sheet, ivec2(texel), 0);
}
