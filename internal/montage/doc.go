// Package montage says what a channel is: its kind, its unit, and which names mean the same electrode.
// Every reader, source, trainer and export asks here.
package montage
