// Package typeset turns text in any script into glyphs: it finds a font for each character, shapes
// with HarfBuzz's algorithms, orders by UAX #9, breaks lines by UAX #14, and rasterises.
//
// The bundled Go fonts come first, and the system's are looked at only for what those lack. Anything
// here may then read the disk, so none of it belongs in a frame loop.
package typeset
