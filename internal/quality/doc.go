// Package quality judges a signal as it comes: how it is delivered, and what is on each channel.
package quality
