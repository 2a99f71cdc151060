// Package ring holds buffers that a stream can use without allocating.
package ring
