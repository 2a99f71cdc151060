// Package analysis takes recordings through training, decoding and evaluation, and puts the results
// into words.
package analysis
