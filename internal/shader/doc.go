// Package shader compiles the built-in GLSL programs in the current OpenGL context.
package shader
