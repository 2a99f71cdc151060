#version 330 core
// Copies the video picture. Mesa's software renderer has a fast path for exactly this.

uniform sampler2D picture;

in vec2 place;

out vec4 pixel;

void main() {
	pixel = texture(picture, place);
}
