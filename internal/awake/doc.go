// Package awake keeps the screen and the computer from going to sleep, as they would for a participant
// who touches no key. It changes no setting: each request ends with the process, however that ends.
package awake
