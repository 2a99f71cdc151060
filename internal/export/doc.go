// Package export writes a recording as EDF+, as BrainVision, or into a BIDS data set.
//
// These formats know only evenly spaced samples. So the samples are kept as they are, gaps are filled
// and marked, and every frame and event is moved to its place among the samples. A supplement lets
// Fovea undo both. The signal is read twice, and never held in memory.
package export
