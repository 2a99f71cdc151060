// Package browsertest tests the operator's page in real Chromium, against the real program on loopback.
// It has only tests, and they skip where there is no Chromium.
package browsertest
