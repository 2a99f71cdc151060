// Package ssvep is the method whitened for SSVEP, which tracks each harmonic of unknown phase with a
// Kalman filter. It also finds the trials and frequencies for any SSVEP method.
package ssvep
