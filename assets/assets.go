package assets

import "embed"

// Layouts holds the built-in layouts, as layouts/NAME.xml.
//
//go:embed layouts
var Layouts embed.FS
