// Package zerotrain decodes c-VEP with no calibration (as Thielen et al. 2021 do, by other means). A
// [Search] finds the response in free flicker by expectation-maximisation, tests it against surrogates
// on unseen signal, and returns an ordinary model. [NewTrialScorer] labels whole trials by beam search.
package zerotrain
