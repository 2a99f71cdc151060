// Package dataset turns recordings into labelled runs, and cuts those into segments for training.
package dataset
