// Package evaluation scores a decoder's decisions against the cues of an evaluation run.
package evaluation
