// Package rig turns what the operator has chosen, by flags or on the page, into a session with its
// window, amplifier, video and outputs.
package rig
