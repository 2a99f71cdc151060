// Libfovea is the overlay as a C library, built with -buildmode=c-shared. Its interface is
// fovea_overlay.h.
package main

func main() {}
