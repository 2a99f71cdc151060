// Package table reads a table of text as people and spreadsheets save it: in any common encoding,
// with any common separator, decimal points or commas, and title, comment or blank rows.
//
// What could be read in two ways is an error, and every error names the file and the line.
package table
