// Package stimulus pairs each sample with what was really on the screen: the frame log as a read-only
// view and as events, with the delay that a photodiode or a trigger measures.
package stimulus
