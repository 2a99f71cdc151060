// Package acquisition defines what every amplifier gives Fovea: blocks of samples in microvolts,
// each sample stamped on the session's clock.
//
// A [Source] is an amplifier, or something that stands in for one. A [Clock] turns a device's
// sample counter and the arrival times of its packets into the times of its samples.
package acquisition
