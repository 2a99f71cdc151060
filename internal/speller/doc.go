// Package speller turns chosen targets into text.
//
// A [Speller] edits the text, labels the keys and says how likely each is to come next, from a
// [Vocabulary] that learns. A [Journal] keeps the text, and a [Typist] stands in for the person.
// A speller and its vocabulary belong to one goroutine.
package speller
