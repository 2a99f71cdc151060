// Package setup is what the operator has chosen, by flags or on the page: amplifier, screen, layout
// and outputs. It opens nothing.
package setup
