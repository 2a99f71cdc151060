// Package xvfbtest gives a package's tests a private X server, and the main thread to open windows on.
//
//	func TestMain(m *testing.M) { xvfbtest.Main(m) }
//
//	func TestWindow(t *testing.T) {
//		xvfbtest.Do(t, func() { ... })
//	}
//
// The screen is 1280 x 720 and has no vertical blank: swaps return at once.
package xvfbtest
