// Package template is the c-VEP method of Kapeller et al. 2014: cycles averaged to a template, CCA
// filters, a correlation for each shift, a moving average and LDA.
package template
