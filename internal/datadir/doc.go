// Package datadir is the data folder: the name of every file in it, the models, the last set-up, saved
// layouts, notes and the diagnostic log. docs/files.md describes the formats.
package datadir
