// Package ssvep is the method whitened for SSVEP. It tracks each harmonic of unknown phase with a
// Kalman filter, or scores by package phaselock where cross-validation shows that the response keeps to
// the frame log. It also finds the trials and frequencies for any SSVEP method.
package ssvep
