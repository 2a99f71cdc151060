package assets

import "embed"

// Layouts holds the built-in layouts, as layouts/NAME.xml.
//
//go:embed layouts
var Layouts embed.FS

// Operator holds the operator's page, as operator/index.html and the files that it loads.
//
//go:embed operator
var Operator embed.FS

// Shaders holds the GLSL sources, as shaders/NAME.vert and shaders/NAME.frag.
//
//go:embed shaders
var Shaders embed.FS

// Languages holds the window's own words in other languages, as languages/TAG.txt.
//
//go:embed languages
var Languages embed.FS
