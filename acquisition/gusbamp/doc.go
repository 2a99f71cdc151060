// Package gusbamp reads g.tec g.USBamp amplifiers over raw USB: one, or several joined by their
// synchronisation cable.
//
// g.tec publishes no protocol. This one is known second-hand, from USB captures of one unit of 2009,
// and the driver has been tried only against a replayed device. Run [SelfTest] before trusting its
// scale. The vendor's Lab Streaming Layer connector is the supported route, and the only one on
// Windows and in a build without cgo.
package gusbamp
