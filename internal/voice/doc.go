// Package voice speaks for the participant, through a synthesiser that is installed.
//
// A [Choice] lists the voices for a language, and puts them in the order in which they are tried: the
// operator's, Piper's, and then the system's. A [Speaker] says texts with the first that works.
package voice
