// Package survey looks through a c-VEP calibration at every lag, before any model is fitted: for the
// screen's own light leaking into the leads, and for a response that comes much later than usual.
package survey
