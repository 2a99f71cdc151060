// Package cli is the command line: it reads flags, calls package session and prints the results.
package cli
