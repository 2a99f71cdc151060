#version 330 core
// Paints a target's picture from its page's sheet, one texel to a pixel. The colour's red scales what is
// white or grey, and its green what is coloured, so that no saturated colour ever flashes.

uniform sampler2D sheet;

in vec2 texel;
flat in vec4 colour;

out vec4 pixel;

void main() {
	vec4 own = texelFetch(sheet, ivec2(texel), 0);
	float most = max(own.r, max(own.g, own.b));
	float saturation = 1.0 - min(own.r, min(own.g, own.b)) / max(most, 0.004);
	float scale = mix(colour.r, colour.g, smoothstep(0.15, 0.4, saturation));
	pixel = vec4(own.rgb * scale, own.a * colour.a);
}
