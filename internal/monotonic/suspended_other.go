//go:build !linux && !windows

package monotonic

import "time"

// suspended is not known here.
func suspended() time.Duration { return 0 }
