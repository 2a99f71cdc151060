// Package control takes the operator's orders on any goroutine, runs tasks on the main thread, and says
// at any time where things stand. The page, --protocol and the demos all go through [Controller.Run].
package control
