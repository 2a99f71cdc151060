// Package method is the seam between a decoding method and the rest: what a method provides, the header
// that all models share, and the runner that joins a scorer to a stopping rule.
package method
