// Package paradigm describes what the participant is asked to do: flicker codes, layouts of
// targets, their flash rating, and runs as state machines driven by the vertical-blank count.
//
// It draws nothing and reads no clock. A [Player] turns a [Run] into the [Scene] to draw for a
// blank, and into the [Frame] that logs what was really shown.
package paradigm
