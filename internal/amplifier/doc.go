// Package amplifier opens the amplifier that the operator names, and keeps it connected.
package amplifier
