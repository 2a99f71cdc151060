// Package language puts Fovea's own words into the participant's language.
//
// A [Catalogue] is read from a plain file, and finds a translation by its English. It is for the
// participant's window alone: the operator's page, alarms, recorded events and reports stay English.
package language
