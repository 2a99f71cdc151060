// Package linalg holds the maths that the methods share: CCA, whitening, linear prediction and lagged
// covariances. The works cited under decode are listed in docs/methods.md.
package linalg
