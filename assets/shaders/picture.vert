#version 330 core
// Makes a strip of two triangles that fills the viewport, with the picture's first row at the top.

out vec2 place;

void main() {
	place = vec2(gl_VertexID & 1, gl_VertexID >> 1);
	gl_Position = vec4(place.x * 2.0 - 1.0, 1.0 - place.y * 2.0, 0.0, 1.0);
}
