#version 330 core
// Places one corner of a rectangle that is given in whole pixels from the top left.

uniform vec2 windowPx;

layout(location = 0) in vec2 corner;
layout(location = 1) in vec2 cornerTexel;
layout(location = 2) in vec4 cornerColour;
layout(location = 3) in vec4 cornerSwing;

out vec2 texel;
flat out vec4 colour;
flat out vec4 swing;

void main() {
	gl_Position = vec4((corner / windowPx * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
	texel = cornerTexel;
	colour = cornerColour;
	swing = cornerSwing;
}
