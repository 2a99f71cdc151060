// Package output tells other programs and robots of the commands and of the flicker's timing.
//
// An output that has a connection is a link inside a keeper. The link speaks the protocol; the keeper
// counts its acknowledgements, gives it up when they are late, and dials again. An e-puck's link also
// has a guardian, a process that stops the robot when this one cannot. The output keys is
// package inject's work.
package output
