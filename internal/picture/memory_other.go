//go:build !linux && !windows

package picture

// limitMemory cannot here, so only the time is limited.
func limitMemory(int, uint64) (release func(), _ error) { return func() {}, nil }
