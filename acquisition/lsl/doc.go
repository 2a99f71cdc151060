// Package lsl speaks the Lab Streaming Layer's protocol 1.10 over IPv4, without liblsl.
//
// [List] finds streams, [Open] reads a signal as an amplifier, and an [Outlet] publishes markers or a
// signal. The protocol has no authentication and no encryption, so all three stay on this computer
// unless their [Network] says otherwise.
//
// Each takes the time from a function now, which several goroutines call.
package lsl
