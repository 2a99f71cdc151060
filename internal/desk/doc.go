// Package desk is the operator's side of a session as a state machine: it takes orders from any
// goroutine, carries them out on the main thread, and says at any time where things stand.
package desk
