// Package sim is what the virtual participant wants and does: where it looks, how it drives and types.
// Package participant below it makes its signal, and package arena is the built-in robot.
package sim
