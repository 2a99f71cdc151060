// Package output tells other programs and devices of the commands and of the flicker's timing.
package output
