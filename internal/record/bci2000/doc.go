// Package bci2000 reads BCI2000's .dat files, versions 1.0 and 1.1. A run of its P3Speller also gives
// the matrix and the flashes. The subject's name is never passed on.
package bci2000
