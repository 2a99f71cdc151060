// Package monotonic measures time finely enough to stamp frames and samples, on every system.
package monotonic
