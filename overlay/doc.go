// Package overlay draws one frame of targets, keys, textures, cues, feedback and words into any current
// OpenGL 3.3 context, over whatever the framebuffer already holds.
//
// It opens no window. An [Overlay] keeps no time either: the host says what to show with a
// [paradigm.Scene]. A [Remote] follows the vertical blank itself, and takes orders over the network.
// Every call must come from the thread on which the context is current, and leaves the context's state
// as it was found.
package overlay
