#version 330 core
// Paints a texture about its mean colour. The sum is made in linear light, where the mean is to hold.

uniform sampler2D atlas;

in vec2 texel;
flat in vec4 colour; // the mean
flat in vec4 swing;  // from the pattern's darkest to its lightest; in alpha, the mask's mean

out vec4 pixel;

vec3 undoGamma(vec3 stored) {
	return mix(stored / 12.92, pow((stored + 0.055) / 1.055, vec3(2.4)), step(0.04045, stored));
}

vec3 applyGamma(vec3 light) {
	return mix(light * 12.92, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}

void main() {
	float pattern = texelFetch(atlas, ivec2(texel), 0).r - swing.a;
	vec3 light = undoGamma(colour.rgb) + pattern * undoGamma(swing.rgb);
	pixel = vec4(applyGamma(clamp(light, 1e-6, 1.0)), 1.0);
}
