// Package input supplies a run with its frames and samples: from a live source, from the virtual
// participant in simulated time, or from a recording. What lies downstream cannot tell which.
package input
