// Package filter designs causal second-order filters and runs them over many channels.
package filter
