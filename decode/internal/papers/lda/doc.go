// Package lda is the classifier of Kapeller et al. 2013 and 2014, for templates and for minimum energy.
package lda
