// Package textfile turns the bytes of a file that a person saved into clean text.
package textfile
