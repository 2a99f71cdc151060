// Package correlation is the c-VEP method of Bin et al. 2011 and Grigoryan et al. 2019: the largest
// correlation with the shifts of one template.
package correlation
