// Package pipeline takes a run's frames and samples to its recording and through the decoder, and the
// decisions on to the gate. [Events] adds alarms and notes to whichever recording is open.
package pipeline
