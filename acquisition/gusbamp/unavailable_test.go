//go:build !cgo || windows

package gusbamp

import "testing"

func TestWithoutLibusbTheOtherRouteIsNamed(t *testing.T) {
	_, err := Open(t.Context(), Options{}, nil)
	mustSay(t, err, "not available in this build", "LSL")
}
