// Package display is the render loop. It plays scripts in a window, in another program's overlay or
// nowhere, paced by the vertical blank, behind the flash guard and the STOP latch.
//
// The goroutine that calls a [Display] is the render loop, and with a window it must be the main
// thread. It waits only for the blank. Methods that any goroutine may call say so.
package display
