// Package assets holds the files that are built into the program. The layouts' names stay from release
// to release; the page's files and the shaders may change in any way.
package assets
