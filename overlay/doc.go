// Package overlay draws one frame of targets, cues, feedback and instructions into any current
// OpenGL 3.3 context, over whatever the framebuffer already holds.
//
// It opens no window and keeps no time: the host says what to show with a [paradigm.Scene]. Every
// call must come from the thread on which the context is current, and leaves the context's state as
// it was found.
package overlay
