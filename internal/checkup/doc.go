// Package checkup turns measurements of a set-up into findings, each with a verdict and a remedy.
package checkup
