// Package picture turns the picture of a target, in any common format, into the thumbnail that a layout
// holds: a small PNG or JPEG as a data URI. It bounds the time and memory that a file can cost.
package picture
