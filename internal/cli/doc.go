// Package cli is the command line: it reads flags, calls control or task, and prints the results.
package cli
