package assets

import "embed"

// Shaders holds the GLSL sources, as shaders/NAME.vert and shaders/NAME.frag.
//
//go:embed shaders
var Shaders embed.FS
