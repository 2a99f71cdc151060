// Package minenergy is the SSVEP method of Kapeller et al. 2013: the minimum energy combination of
// Friman et al. 2007 at each frequency, and LDA on their signal-to-noise ratios.
package minenergy
