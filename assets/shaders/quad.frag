#version 330 core
// Paints a premultiplied colour through a mask in the atlas, one texel to a pixel.
// Plain rectangles point at a texel that is fully covered.

uniform sampler2D atlas;

in vec2 texel;
flat in vec4 colour;

out vec4 pixel;

void main() {
	pixel = colour * texelFetch(atlas, ivec2(texel), 0).r;
}
