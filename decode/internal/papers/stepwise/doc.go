// Package stepwise is the P300 method of Brunner et al. 2011: stepwise regression on the samples that
// follow each flash, summed over a target's flashes.
package stepwise
