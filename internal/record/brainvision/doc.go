// Package brainvision reads BrainVision recordings: a header (.vhdr), markers (.vmrk) and binary
// samples (.eeg), in the Core 1.0 format and in the older layouts that are still met.
package brainvision
