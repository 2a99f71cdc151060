package assets

import "embed"

// Operator holds the operator's page, as operator/index.html and the files that it loads.
//
//go:embed operator
var Operator embed.FS
